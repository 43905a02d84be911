// Package likelihood runs Inklift's network, which says how likely each pixel of
// a page is to be ink, and turns that into ink. docs/model-card.md describes it.
package likelihood

import (
	"context"
	"slices"
	"sync"

	"inklift/internal/weights"
	"inklift/processing/internal/unet"
	"inklift/processing/method"
	"inklift/processing/raster"
)

// Map is the likelihood map of a page. It is safe for concurrent use.
type Map struct {
	Odds    *raster.Gray // see Even
	Width   float64      // of a stroke, in pixels; 0 on a blank page
	Bitonal bool         // the page was black and white already, and Odds is the page

	gray  *raster.Gray
	doubt float64
	memo  method.Memo
}

// Estimate returns the map of the input's page, from its memo if it is there.
func Estimate(ctx context.Context, in *method.Input) (*Map, error) {
	file := weights.From(ctx)
	return method.Remember(in.Memo, "likelihood", file, func() (*Map, error) {
		m := &Map{Odds: in.Gray, gray: in.Gray, Bitonal: isBitonal(in.Gray)}
		if !m.Bitonal {
			model, err := load(file)
			if err != nil {
				return nil, err
			}
			var color []*raster.Gray
			if in.Color != nil && len(in.Color.Planes) == 3 {
				color = in.Color.Planes
			}
			if m.Odds, err = acrossScales(ctx, model, newFeatures(in.Gray, color), in.Draft); err != nil {
				return nil, err
			}
		}
		m.Width, m.doubt = widthOf(m.Odds.Threshold(Even)), doubt(m.Odds)
		return m, ctx.Err()
	})
}

// isBitonal is false for a page that is all black, which holds no writing.
func isBitonal(page *raster.Gray) bool {
	return !slices.ContainsFunc(page.Pix, func(level uint8) bool { return level != 0 && level != 255 }) &&
		slices.Contains(page.Pix, 255)
}

var models sync.Map // by *weights.File, a function that loads it once

func load(file *weights.File) (*unet.Model, error) {
	once, _ := models.LoadOrStore(file, sync.OnceValues(func() (*unet.Model, error) { return unet.Load(file.Data) }))
	return once.(func() (*unet.Model, error))()
}
