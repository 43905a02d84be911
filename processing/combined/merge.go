package combined

import (
	"context"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/method"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
	"inklift/processing/reason"
)

// thresholdMerger merges without the network.
type thresholdMerger struct {
	*statistics
	page *pagemap.Map // nil for the method as published
}

// merge is section 2.5.
func (s thresholdMerger) merge(ctx context.Context, niblack *raster.Bitmap, _ float64, _ int) (*method.Result, error) {
	niblack = s.aboveGrain(niblack)
	ink, err := s.keepConfirmed(ctx, niblack)
	if err != nil {
		return nil, err
	}
	ink = morph.Dilate(ink).And(s.otsu).Or(ink) // Eq. 8
	pale, err := s.paleWriting(ctx, niblack)
	if err != nil {
		return nil, err
	}
	if pale != nil {
		ink = ink.Or(pale)
	}
	return &method.Result{Ink: ink, Reasons: reason.Record{
		reason.Difference(reason.Stain, nil, s.otsu, ink), reason.For(reason.Forwards, nil, pale),
	}}, ctx.Err()
}

// paleWriting returns Niblack's marks in the lines that Otsu's threshold misses, such as
// a rubric or a note in pencil beside black ink. It is nil if there are none.
func (s thresholdMerger) paleWriting(ctx context.Context, niblack *raster.Bitmap) (*raster.Bitmap, error) {
	const reach = 4 // cells: the rest of a word, of which the threshold may have caught a letter
	if s.page == nil {
		return nil, nil
	}
	missing := s.page.Missing(s.text)
	if missing.Count() == 0 {
		return nil, nil
	}
	lines := s.page.Pixels(morph.DilateBy(missing, reach).And(s.page.Cells(pagemap.Forwards)))
	return region.Touching(ctx, niblack, s.normalized.Threshold(s.paleLevel).And(lines))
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
