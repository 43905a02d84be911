package combined

import (
	"context"

	"inklift/internal/cache"
	"inklift/processing/internal/likelihood"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/internal/window"
	"inklift/processing/raster"
)

// The network takes soft writing, as on a carbon copy, for show-through. Show-through
// is paler than the writing beside it, and is seldom most of a page's ink.
const (
	darkShare   = 0.8  // of the kept ink's darkness, from which a dropped mark is put back
	mostDropped = 0.6  // of the published method's ink; beyond it all is put back
	leastInk    = 0.01 // of the page; less than this may be the grain of a blank leaf
	keptRim     = 2    // pixels around kept ink that are its own edge
)

type restoredInput struct {
	*statistics
	likely *likelihood.Map
}

// restoredStage finds the ink of the published method that the network must not drop.
var restoredStage = cache.NewStage(func(ctx context.Context, in restoredInput) (*raster.Bitmap, error) {
	niblack, err := window.Niblack(ctx, in.normalized, int(in.window()), in.k())
	if err != nil {
		return nil, err
	}
	published, err := in.merge(ctx, niblack, 0, 0)
	if err != nil {
		return nil, err
	}
	kept, err := in.likely.Ink(ctx, 0, nil)
	if err != nil {
		return nil, err
	}
	return putBack(ctx, in.normalized, published.Ink.Or(in.otsu), kept)
})

// putBack returns the marks of published that kept lacks and that are too dark, or too many, to be show-through.
func putBack(ctx context.Context, page *raster.Gray, published, kept *raster.Bitmap) (*raster.Bitmap, error) {
	dropped := published.AndNot(morph.DilateBy(kept, keptRim))
	if lost := float64(dropped.Count()); lost > mostDropped*float64(published.Count()) && lost > leastInk*float64(len(page.Pix)) {
		return published, nil
	}
	if kept.Count() == 0 {
		return kept, nil
	}
	marks, err := region.Label(ctx, dropped)
	if err != nil {
		return nil, err
	}
	paper, darkness := page.Histogram().Quantile(0.5), make([]int, marks.Len())
	marks.EachPixel(dropped, func(i, x, y int) { darkness[i] += paper - int(page.At(x, y)) })
	least := darkShare * float64(paper-histogramUnder(page, published.And(kept)).Quantile(0.5))
	dark := marks.Keep(func(i int) bool { return float64(darkness[i]) >= least*float64(marks.Area(i)) })
	return morph.DilateBy(dark, keptRim).And(published), nil
}
