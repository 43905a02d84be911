package main

import (
	"context"
	"image"
	"image/color"
	"math"
	"time"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/ui/internal/view"
)

// redraw shows that drawing costs what is in view, and not what is on the page.
func redraw(ctx context.Context, a4 *raster.Gray) ([]measurement, error) {
	const wide, high = 14_580, 20_620 // 300 megapixels in the shape of A4
	small, err := slowestRedraw(ctx, a4)
	if err != nil {
		return nil, err
	}
	large, err := slowestRedraw(ctx, corpus.Tile(a4, wide, high))
	return []measurement{{"Pan and zoom on 300 megapixels, against A4", float64(large), float64(small)}}, err
}

// slowestRedraw pans one enlarged pane at each zoom, from the whole page to 8:1.
func slowestRedraw(ctx context.Context, page *raster.Gray) (time.Duration, error) {
	const rounds = 5
	scene := view.Scene{Base: view.NewLayer(page, image.Point{}, 0)}
	screen := image.NewRGBA(image.Rect(0, 0, 3*paneSize.X, 2*paneSize.Y))
	var slowest time.Duration
	for v := view.Fit(page.Bounds(), screen.Rect.Size()); v.Zoom <= 8; v.Zoom *= 1.5 {
		best := time.Duration(math.MaxInt64)
		for range rounds {
			start := time.Now()
			v = v.Panned(7, 5)
			scene.Draw(screen, v, color.RGBA{A: 255})
			best = min(best, time.Since(start))
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		slowest = max(slowest, best)
	}
	return slowest, nil
}
