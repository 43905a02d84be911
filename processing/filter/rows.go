package filter

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// block is the number of pixels that a vector kernel takes at a time. Working
// rows are rounded up to it, so that kernels need no code for a remainder.
const block = 64

func wholeBlocks(n int) int { return (n + block - 1) / block * block }

// kernels holds the inner loops. Every set of them gives the same results.
type kernels struct {
	widen    func(dst []int16, src []uint8)
	narrow   func(dst []uint8, src []int16)
	convolve func(dst, src []int16, taps []tap)
	flow     func(dst, from, to []int16, law *conduction)
	settle   func(row, across, above, below []int16)
	medians  func(stride, size int) func(dst, ring []uint8)
}

var portable = kernels{widen, narrow, convolve, flow, settle, medians}

// fastest is the best set of kernels that this processor can run.
var fastest = portable

// fractionBits is the precision of a level between passes. It leaves room in
// an int16 for the sum of two levels.
const fractionBits = 6

func widen(dst []int16, src []uint8) {
	dst = dst[:len(src)]
	for x, level := range src {
		dst[x] = int16(level) << fractionBits
	}
}

func narrow(dst []uint8, src []int16) {
	for x, level := range src[:len(dst)] {
		dst[x] = uint8(min(max((int32(level)+1<<(fractionBits-1))>>fractionBits, 0), 255))
	}
}

// one is the scale of the fractions that times multiplies by.
const one = 1 << 15

// times returns value·fraction/one, rounded as the vector instruction does.
func times(value, fraction int16) int16 {
	return int16((int32(value)*int32(fraction) + one/2) >> 15)
}

// nearestRow returns row y of g, or the first or last if y lies outside.
func nearestRow(g *raster.Gray, y int) []uint8 { return g.Row(min(max(y, 0), g.H-1)) }

// repeatEdges fills the margins on both sides of width pixels.
func repeatEdges[T any](line []T, margin, width int) {
	for i := range margin {
		line[i], line[margin+width+i] = line[margin], line[margin+width-1]
	}
}

// inBands returns a picture of g's size whose rows were filled by work, which
// reads up to reach rows beyond its own and returns early when ctx ends.
func inBands(ctx context.Context, g *raster.Gray, reach int, work func(out *raster.Gray, from, to int)) (*raster.Gray, error) {
	if len(g.Pix) == 0 {
		return g, nil
	}
	out := raster.NewGray(g.W, g.H)
	// Tall bands keep the rows that two of them both compute to a small share.
	if err := parallel.Bands(ctx, g.H, 32+24*reach, func(from, to int) { work(out, from, to) }); err != nil {
		return nil, err
	}
	return out, nil
}
