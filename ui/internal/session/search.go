package session

import (
	"context"
	"image"

	"inklift/app/tune"
	"inklift/processing/raster"
	"inklift/ui/internal/preview"
	"inklift/ui/internal/view"
)

// Search tries other settings on the page in view, for the user to choose among.
type Search struct {
	pages     *Pages
	viewer    *Viewer
	loader    *loader
	worker    *worker
	exclusive func(Task) Task
}

// Compare returns the task that computes a gallery of the page in view, and
// calls show on the UI thread for each tile as it finishes. It needs a Result.
func (s *Search) Compare(tiles []preview.Tile, region image.Rectangle, show func(i int, scene view.Scene, draft bool)) Task {
	master, last, post := s.loader.current().Master(), s.viewer.Result(), s.worker.post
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
func (s *Search) Teach(area image.Rectangle, truth *raster.Bitmap, found func([]tune.Match)) Task {
	example := tune.Example{Master: s.loader.current().Master(), Base: s.pages.Recipe(), Area: area, Truth: truth}
	return s.exclusive(func(ctx context.Context, progress Progress) (func(), error) {
		matches, err := tune.Search(ctx, example, func(done, total int) { progress(done, total, "Trying methods, filters and settings") })
		return func() { found(matches) }, err
	})
}
