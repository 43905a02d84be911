package combined

import (
	"context"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/reason"
)

// merge is section 2.5.
func (s *statistics) merge(ctx context.Context, niblack *raster.Bitmap, _ float64, _ int) (*method.Result, error) {
	ink, err := s.keepConfirmed(ctx, s.aboveGrain(niblack))
	if err != nil {
		return nil, err
	}
	ink = morph.Dilate(ink).And(s.otsu).Or(ink) // Eq. 8
	return &method.Result{Ink: ink, Reasons: reason.Record{reason.Difference(reason.Stain, nil, s.otsu, ink)}}, ctx.Err()
}

// aboveGrain returns the part of ink that is darker than the paper's grain, if that is to be ignored.
func (s *statistics) aboveGrain(ink *raster.Bitmap) *raster.Bitmap {
	if s.possible == nil {
		return ink
	}
	return ink.And(s.possible)
}

// keepConfirmed is Eq. 7: it keeps the components of which the text covers a
// percentage of at least the contrast.
func (s *statistics) keepConfirmed(ctx context.Context, ink *raster.Bitmap) (*raster.Bitmap, error) {
	components, err := region.Label(ctx, ink)
	if err != nil {
		return nil, err
	}
	covered, areas := components.Overlap(s.text), components.Overlap(ink)
	return components.Keep(func(i int) bool {
		return covered[i] > 0 && 100*float64(covered[i]) >= s.contrast*float64(areas[i])
	}), nil
}
