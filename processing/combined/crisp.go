package combined

import (
	"context"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

const (
	wordArea    = 20  // in squared stroke widths: a mark this large is not there by chance
	attachedBar = 0.7 // the share of the bar that a faint stroke must reach if it joins a firm one
)

// halfContour returns every other pixel of the contour, whichever way it runs.
func halfContour(ink *raster.Bitmap) *raster.Bitmap {
	contour := morph.Contour(ink)
	for y := range contour.H {
		row, pairs := contour.Row(y), uint64(0x3333333333333333)<<(y%2*2)
		for i := range row {
			row[i] &= pairs
		}
	}
	return contour
}

// trimBlurred cuts off the soft-edged parts of marks, such as show-through that
// touches a letter. A hairline is as faint, but sharp for its depth, and stays.
func (s *survey) trimBlurred(ctx context.Context, ink *raster.Bitmap, strictness float64) (*raster.Bitmap, error) {
	firm := morph.Dilate(ink.And(s.relief.firm)).And(ink)
	soft := ink.AndNot(firm)
	parts, err := region.Label(ctx, soft)
	if err != nil {
		return nil, err
	}
	var areas, joints []int32
	parallel.Do(func() { joints = parts.Overlap(morph.Dilate(firm)) }, func() { areas = parts.Overlap(soft) })
	suspects := parts.Keep(func(i int) bool { return joints[i] > 0 && float64(areas[i]) >= s.pen*s.pen })
	outlines := s.relief.outlines(parts, halfContour(ink).And(suspects))
	return ink.AndNot(parts.Keep(func(i int) bool {
		// What borders more on firm ink than on paper is the body of a stroke.
		sticksOut := joints[i] > 0 && joints[i] <= 2*outlines[i].length
		steepness, sharpness := s.relief.judge(outlines[i])
		return sticksOut && steepness*sharpness*sharpness < attachedBar*strictness
	})), nil
}

// keepCrisp takes the place of Eq. 7. It keeps the marks whose edges are steep
// and sharp, and asks more of small ones.
func (s *survey) keepCrisp(ctx context.Context, ink *raster.Bitmap, strictness float64) (*raster.Bitmap, error) {
	marks, err := region.Label(ctx, ink)
	if err != nil {
		return nil, err
	}
	outlines := s.relief.outlines(marks, halfContour(ink), marks.Measure)
	scores := make([]float64, marks.Len())
	for i := range scores {
		size := min(float64(marks.Area(i))/(wordArea*s.pen*s.pen), 1)
		steepness, sharpness := s.relief.judge(outlines[i])
		scores[i] = steepness * sharpness * math.Sqrt(math.Sqrt(math.Sqrt(size)))
	}
	pass := passMark(scores, outlines) * strictness
	return marks.Keep(func(i int) bool { return scores[i] >= pass && marks.Box(i).Dy() >= s.leastHeight }), nil
}

// passMark returns a score near 1 that few marks come close to, so that it falls
// between two kinds of mark and not among one. On clean paper that is below a
// faded line, and on a page with show-through above the show-through.
func passMark(scores []float64, outlines []outline) float64 {
	const (
		lowest, highest, step = 0.6, 1.25, 1.05
		near                  = 0.28 // scores within this share of each other are close
		pull                  = 0.03 // towards 1, as a share of the writing
	)
	var writing, best float64
	for i, score := range scores {
		if best = max(best, score); score >= 1 {
			writing += float64(outlines[i].length)
		}
	}
	if writing == 0 {
		return 1
	}
	apart := func(a, b float64) float64 { return max(a, b)/min(a, b) - 1 }
	choice, least := 1.0, math.Inf(1)
	// It stays well under the best mark, or it could fall above all the writing.
	for mark := lowest; mark <= min(highest, max(1, best/(1+near))); mark *= step {
		crowd := float64(pull * writing * apart(mark, 1))
		for i, score := range scores {
			if score > mark/(1+near) && score < mark*(1+near) {
				crowd += float64(float64(outlines[i].length) * (1 - apart(mark, score)/near))
			}
		}
		if crowd < least {
			choice, least = mark, crowd
		}
	}
	return choice
}
