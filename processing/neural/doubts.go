package neural

import (
	"context"

	"inklift/processing/internal/likelihood"
	"inklift/processing/method"
	"inklift/processing/raster"
)

// Odds returns the Likelihood that Method gives for a page. The functions below hold
// any method's ink against it, and leave out the rims of strokes, which are always in doubt.
func Odds(ctx context.Context, in *method.Input) (*raster.Gray, error) {
	likely, err := likelihood.Estimate(ctx, in)
	if err != nil {
		return nil, err
	}
	return likely.Odds, nil
}

// Dropped returns the marks that might be writing, and that the ink lacks.
func Dropped(ctx context.Context, odds *raster.Gray, ink *raster.Bitmap) (*raster.Bitmap, error) {
	return likelihood.Dropped(ctx, odds, ink)
}

// Unsure returns what could as well be ink as paper.
func Unsure(odds *raster.Gray) *raster.Bitmap { return likelihood.Unsure(odds) }

// Unlikely returns the ink that the network takes for paper.
func Unlikely(odds *raster.Gray, ink *raster.Bitmap) *raster.Bitmap {
	return likelihood.Unlikely(odds, ink)
}
