package neural

import (
	"context"

	"inklift/processing/internal/likelihood"
	"inklift/processing/raster"
)

// Doubts holds the pixels of a page on which the network does not bear out the
// result. The rims of strokes, which are always in doubt, are left out.
type Doubts struct {
	Dropped  *raster.Bitmap // marks that might be writing, and that the ink lacks
	Unsure   *raster.Bitmap // what could as well be ink as paper, whichever it became
	Unlikely *raster.Bitmap // ink that the network takes for paper
}

// Review holds any method's ink against the Likelihood that Method gives for the same page.
func Review(ctx context.Context, likelihoodMap *raster.Gray, ink *raster.Bitmap) (Doubts, error) {
	dropped, err := likelihood.Dropped(ctx, likelihoodMap, ink)
	return Doubts{dropped, likelihood.Unsure(likelihoodMap), likelihood.Unlikely(likelihoodMap, ink)}, err
}
