package window

import (
	"context"
	"math"

	"inklift/processing/raster"
)

// varianceError bounds the error of a variance that is worked out in float32.
//
// Count in roundings of 2⁻²⁴. A window never shrinks to half its height, so the
// settled and the pending part of a total are each under twice the most that the
// total can be. The mean is then off by at most 9 roundings of 255, the mean
// square by 9 of 255², the squared mean by 19 and the variance by 29: 0.113.
const varianceError = 0.125

// sketcher applies a Formula with vector code, and finds the very ink that Scan
// would. It sketches each row in float32, which is quicker, and works out exactly
// only the blocks in which a pixel is too close to its threshold to be sure.
//
// The sketch needs no square root. A pixel is ink when rest, its level less the
// other terms, is at most weight·√v, where v is the variance or the mean square.
// That is when rest·|rest| − weight·|weight|·v is not positive.
type sketcher struct {
	*scanner
	formula Formula

	// That difference is off by less than slack·|rest| + margin.
	slack, margin float32

	roughSums, roughSquares, roughPerWidths []float32
	doubtful                                []int32
}

func newSketcher(g *raster.Gray, size, y int, f Formula) *sketcher {
	s := &sketcher{
		scanner: newScanner(g, size, y), formula: f,
		roughSums: make([]float32, g.W), roughSquares: make([]float32, g.W), roughPerWidths: make([]float32, g.W),
		doubtful: make([]int32, g.W/lanes),
	}
	narrow(s.roughPerWidths, s.perWidths)

	// All errors but that of v come to about 32 roundings of the largest terms,
	// and count as an error of rest. Twice as much is allowed.
	abs := func(weight float32) float32 { return float32(math.Abs(float64(weight))) }
	weight := abs(f.Deviation) + 256*abs(f.Product) + abs(f.Root)
	restError := (256*(1+abs(f.Mean)+abs(f.Root)) + 128*weight + abs(f.Constant)) / (1 << 18)
	s.slack, s.margin = 2*restError, weight*weight*varianceError+restError*restError
	return s
}

// markNext steps to the next row, and sets the bits of its ink in clear words.
func (s *sketcher) markNext(words []uint64, pixels []uint8) {
	if s.step(); s.pending == 1 {
		narrow(s.roughSums, s.sums)
		narrow(s.roughSquares, s.squares)
	}
	f, done := s.formula, len(s.blocks)*lanes
	vector := sketchVector
	if useWide {
		vector = sketchWide
	}
	doubts := vector(s.doubtful, words, pixels[:done], s.roughSums, s.roughSquares, s.roughPerWidths,
		s.runSums[s.span():], s.runSums, s.runSquares[s.span():], s.runSquares,
		float32(1/s.windowHeight()), varianceError, s.slack, s.margin, f.Mean, f.Deviation, f.Product, f.Root, f.Constant)
	s.moments(s.doubtful[:doubts])
	if doubts > 0 {
		decideVector(s.doubtful[:doubts], words, pixels, s.mean, s.variance, f.Mean, f.Deviation, f.Product, f.Root, f.Constant)
	}
	roots(s.variance[done:])
	f.Thresholds(s.mean[done:], s.variance[done:])
	markFrom(done, words, pixels, s.mean, s.variance)
}

// canSketch reports whether the processor, the page and the formula allow a sketch.
func canSketch(g *raster.Gray, f Formula) bool {
	hasOneRoot := math.Float32bits(f.Root) == 0 || f.Deviation == 0 && f.Product == 0
	return vectorPart(g.W, 2*lanes) > 0 && hasOneRoot
}

func sketch(ctx context.Context, ink *raster.Bitmap, g *raster.Gray, size int, f Formula) error {
	return bands(ctx, g.H, size, func(from, to int) {
		s := newSketcher(g, size, from, f)
		for y := from; y < to && ctx.Err() == nil; y++ {
			s.markNext(ink.Row(y), g.Row(y))
		}
	})
}
