// Package likelihood runs Inklift's network, which says how likely each pixel of
// a page is to be ink, and turns that into ink. docs/model-card.md describes it.
package likelihood

import (
	"cmp"
	"context"
	"slices"

	"inklift/internal/cache"
	"inklift/internal/weights"
	"inklift/processing/internal/unet"
	"inklift/processing/method"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
)

// Map is the likelihood map of a page. It is safe for concurrent use.
type Map struct {
	Odds    *raster.Gray // see Even
	Width   float64      // of a stroke, in pixels; 0 on a blank page
	Bitonal bool         // the page was black and white already, and Odds is the page

	gray  *raster.Gray
	page  *pagemap.Map // nil if Bitonal
	doubt float64
	cache cache.Store
}

// Estimate returns the map of the input's page, from its cache if it is there.
func Estimate(ctx context.Context, in *method.Input) (*Map, error) {
	return mapStage.Run(ctx, in.Cache, mapInput{in.Gray, in.Color, in.Map, cmp.Or(in.Weights, weights.Shipped), in.Draft})
}

type mapInput struct {
	gray    *raster.Gray
	color   *raster.Image
	page    *pagemap.Map
	weights *weights.Set
	draft   bool
}

var mapStage = cache.NewStage(func(ctx context.Context, in mapInput) (*Map, error) {
	m := &Map{Odds: in.gray, gray: in.gray, Bitonal: isBitonal(in.gray)}
	if m.Bitonal {
		m.Width = widthOf(m.Odds.Threshold(Even))
		return m, ctx.Err()
	}
	model, err := unet.Shared(in.weights.Pixel)
	if err != nil {
		return nil, err
	}
	if m.page = in.page; m.page == nil {
		if m.page, err = pagemap.Read(ctx, in.gray, in.weights); err != nil {
			return nil, err
		}
	}
	var color []*raster.Gray
	if in.color != nil && len(in.color.Planes) == 3 {
		color = in.color.Planes
	}
	f := newFeatures(in.gray, color, writingOf(m.page))
	paper := f.pageTone
	if m.Odds, err = acrossScales(ctx, model, f, in.draft); err != nil {
		return nil, err
	}
	ink := m.Odds.Threshold(Even)
	m.Width, m.doubt = widthOf(ink), doubt(m.Odds)
	return m, cmp.Or(m.closeSolids(ctx, ink, paper), ctx.Err())
})

// isBitonal is false for a page that is all black, which holds no writing.
func isBitonal(page *raster.Gray) bool {
	return !slices.ContainsFunc(page.Pix, func(level uint8) bool { return level != 0 && level != 255 }) &&
		slices.Contains(page.Pix, 255)
}
