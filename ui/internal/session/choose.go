package session

import (
	"context"
	"image"

	"inklift/app/tune"
	"inklift/processing/raster"
	"inklift/ui/internal/preview"
	"inklift/ui/internal/view"
)

// Compare returns the task that computes a gallery of the page in view, and
// calls show on the UI thread for each tile as it finishes. It needs a Result.
func (s *Session) Compare(tiles []preview.Tile, region image.Rectangle, show func(i int, scene view.Scene, draft bool)) Task {
	master, last, post := s.page().Master(), s.Result(), s.poster()
	return s.exclusive(func(ctx context.Context, _ Progress) (func(), error) {
		return func() {}, preview.Fill(ctx, master, last, region, tiles, func(i int, scene view.Scene, draft bool) {
			post(func() {
				if ctx.Err() == nil {
					show(i, scene, draft)
				}
			})
		})
	})
}

// Teach returns the task that finds the settings which come nearest to truth,
// the user's corrected copy of an area of the page in view. It needs a Result.
func (s *Session) Teach(area image.Rectangle, truth *raster.Bitmap, found func([]tune.Match)) Task {
	example := tune.Example{Master: s.page().Master(), Base: s.Recipe(), Area: area, Truth: truth}
	return s.exclusive(func(ctx context.Context, progress Progress) (func(), error) {
		matches, err := tune.Search(ctx, example, func(done, total int) { progress(done, total, "Trying methods, filters and settings") })
		return func() { found(matches) }, err
	})
}
