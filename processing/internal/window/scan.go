package window

import (
	"context"

	"inklift/processing/raster"
)

// scanner is a slider over a grey page that can give means and variances.
type scanner struct {
	*slider
	widths, perWidths []float64 // of the clipped windows
	blocks            []int32   // where each vector of a row starts; an even number, for AVX-512
	mean, variance    []float32
}

// newScanner returns a scanner whose first step reaches row y.
func newScanner(g *raster.Gray, size, y int) *scanner {
	s := &scanner{
		slider: newSlider(g.W, g.H, size, y, func(y int, _ []uint8) []uint8 { return g.Row(y) }),
		widths: make([]float64, g.W), perWidths: make([]float64, g.W),
		blocks: make([]int32, vectorPart(g.W, 2*lanes)/lanes),
		mean:   make([]float32, g.W), variance: make([]float32, g.W),
	}
	for x := range s.widths {
		s.widths[x] = clipped(x, s.reachX, g.W)
		s.perWidths[x] = 1 / s.widths[x]
	}
	for i := range s.blocks {
		s.blocks[i] = int32(i * lanes)
	}
	return s
}

func (s *scanner) windowHeight() float64 { return clipped(s.y, s.reachY, s.height) }

// Scan calls visit with the mean and the standard deviation of the windows of
// each row. The deviation is 0 only in a flat window. Rows are visited from
// several goroutines, and visit may overwrite the slices but not keep them.
func Scan(ctx context.Context, g *raster.Gray, size int, visit func(y int, mean, deviation []float32)) error {
	return bands(ctx, g.H, size, func(from, to int) {
		s := newScanner(g, size, from)
		for y := from; y < to && ctx.Err() == nil; y++ {
			s.step()
			s.moments(s.blocks)
			roots(s.variance)
			visit(y, s.mean, s.variance)
		}
	})
}
