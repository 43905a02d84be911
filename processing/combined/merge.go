package combined

import (
	"context"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// merge is section 2.5 with the additions: it turns what the second Niblack
// found with the given k into the result.
func (s *survey) merge(ctx context.Context, niblack *raster.Bitmap, k float64) (ink *raster.Bitmap, err error) {
	if s.exact != nil {
		return s.exact, nil
	}

	// The tests of edges follow the slider, or they would undo what it does.
	strictness := max(1+float64(1.25*(s.k()-k)), 0.25)

	ink = niblack
	if s.possible != nil {
		ink = ink.And(s.possible)
	}
	if !s.crisp {
		if ink, err = s.keepConfirmed(ctx, ink); err != nil {
			return nil, err
		}
	}
	ink = morph.Dilate(ink).And(s.otsu).Or(ink) // Eq. 8
	reclaim(s.normalized)
	if s.broad {
		if ink, err = fillHollows(ctx, ink, s.otsu); err != nil {
			return nil, err
		}
	}
	ink = s.refine(ink)
	reclaim(s.normalized)
	if s.crisp {
		if ink, err = s.trimBlurred(ctx, ink, strictness); err != nil {
			return nil, err
		}
		reclaim(s.normalized)
		if ink, err = s.keepCrisp(ctx, ink, strictness); err != nil {
			return nil, err
		}
	}
	reclaim(s.normalized)
	if s.dots {
		ink = ink.Or(s.refine(s.dotsBeside(ink, strictness)))
	}
	return ink, ctx.Err()
}

// keepConfirmed is Eq. 7: it keeps the components of which the text covers a
// percentage of at least the contrast.
func (s *survey) keepConfirmed(ctx context.Context, ink *raster.Bitmap) (*raster.Bitmap, error) {
	components, err := region.Label(ctx, ink)
	if err != nil {
		return nil, err
	}
	covered, areas := components.Overlap(s.text), components.Overlap(ink)
	return components.Keep(func(i int) bool {
		return covered[i] > 0 && 100*float64(covered[i]) >= s.contrast*float64(areas[i])
	}), nil
}

func (s *survey) refine(ink *raster.Bitmap) *raster.Bitmap {
	if !s.edges {
		return ink
	}
	return s.relief.refine(ink)
}
