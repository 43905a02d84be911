package main

import (
	"context"
	"image"
	"image/color"
	"time"

	"inklift/internal/app/view"
	"inklift/internal/corpus"
	"inklift/processing/raster"
)

// redraw shows that drawing costs what is in view, and not what is on the page.
func (b *bench) redraw(ctx context.Context) error {
	const wide, high = 14_580, 20_620 // 300 megapixels in the shape of A4
	page, err := slowestRedraw(ctx, b.page)
	if err != nil {
		return err
	}
	wallMap, err := slowestRedraw(ctx, corpus.Tile(b.page, wide, high))
	b.against("Pan and zoom on 300 megapixels, against A4", duration(wallMap)+" against "+duration(page), float64(wallMap)/float64(page), 1.5)
	return err
}

// slowestRedraw pans one enlarged pane at each zoom, from the whole page to 8:1.
func slowestRedraw(ctx context.Context, page *raster.Gray) (time.Duration, error) {
	scene := view.Scene{Base: view.NewLayer(page, image.Point{}, 0)}
	screen := image.NewRGBA(image.Rect(0, 0, 3*paneSize.X, 2*paneSize.Y))
	var slowest time.Duration
	for v := view.Fit(page.Bounds(), screen.Rect.Size()); v.Zoom <= 8; v.Zoom *= 1.5 {
		took, err := best(rounds, func() error {
			v = v.Panned(7, 5)
			scene.Draw(screen, v, color.RGBA{A: 255})
			return ctx.Err()
		})
		if err != nil {
			return 0, err
		}
		slowest = max(slowest, took)
	}
	return slowest, nil
}
