package strokewidth

import (
	"context"
	"image"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/internal/rowwise"
	"inklift/processing/method"
	"inklift/processing/raster"
)

const (
	// mostNodes bounds the places where the spline is evaluated.
	mostNodes = 4096

	// nodeBits is the precision of a node. It is far coarser than the rounding
	// in which processors' floating point differs, and all that follows is whole.
	nodeBits = 4
)

// surface holds the darkest level of paper, which is one above the threshold, at
// the nodes of a square grid. It is bilinear between them.
type surface struct {
	size     image.Point
	cellBits int // nodes are 1<<cellBits pixels apart
	nodes    [][]int64
}

// newSurface samples the spline through points, held within the range of their
// levels since it swings far beyond them, and then raised by offset.
func newSurface(ctx context.Context, size image.Point, points []support, offset int) (*surface, error) {
	s := &surface{size: size, cellBits: 3}
	nodesAlong := func(pixels int) int { return (pixels-1)>>s.cellBits + 2 }
	for nodesAlong(size.X)*nodesAlong(size.Y) > mostNodes {
		s.cellBits++
	}
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, p := range points {
		lowest, highest = min(lowest, float64(p.level)), max(highest, float64(p.level))
	}
	curve := newSpline(points, float64(max(size.X, size.Y)))
	s.nodes = make([][]int64, nodesAlong(size.Y))
	return s, parallel.Each(ctx, len(s.nodes), func(row int) {
		scratch := make([]float64, len(curve.weights))
		s.nodes[row] = make([]int64, nodesAlong(size.X))
		for column := range s.nodes[row] {
			level := curve.at(float64(column<<s.cellBits), float64(row<<s.cellBits), scratch)
			level = min(max(level, lowest), highest) + float64(offset)
			s.nodes[row][column] = int64(math.Round(min(max(level+1, 0), 255) * (1 << nodeBits)))
		}
	})
}

// row fills dst with the levels of row y, rounded down.
func (s *surface) row(dst []uint8, y int) {
	cell := 1 << s.cellBits
	upper, lower, down := s.nodes[y>>s.cellBits], s.nodes[y>>s.cellBits+1], int64(y&(cell-1))
	// Heights have 40 bits of fraction, so that the inner loop shifts by a constant.
	height := func(column int) int64 {
		return (upper[column]*(int64(cell)-down) + lower[column]*down) << (40 - nodeBits - s.cellBits)
	}
	for column := 0; len(dst) > 0; column++ {
		span, level := dst[:min(cell, len(dst))], height(column)
		step := (height(column+1) - level) >> s.cellBits
		for x := range span {
			span[x] = uint8(level >> 40)
			level += step
		}
		dst = dst[len(span):]
	}
}

// binarize marks the pixels at or below the threshold.
func (s *surface) binarize(ctx context.Context, page *raster.Gray) (*raster.Bitmap, error) {
	ink := raster.NewBitmap(page.W, page.H)
	return ink, parallel.Bands(ctx, page.H, 64, func(from, to int) {
		limits := make([]uint8, page.W)
		for y := from; y < to; y++ {
			s.row(limits, y)
			rowwise.Below(ink.Row(y), page.Row(y), limits)
		}
	})
}

func (s *surface) view(ctx context.Context) (method.View, error) {
	out := raster.NewGray(s.size.X, s.size.Y)
	return method.View{Picture: out}, parallel.Bands(ctx, out.H, 64, func(from, to int) {
		for y := from; y < to; y++ {
			row := out.Row(y)
			s.row(row, y)
			for x, level := range row {
				row[x] = max(level, 1) - 1
			}
		}
	})
}
