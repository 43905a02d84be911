package threshold

import (
	"context"
	"math/bits"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// characterHeight returns the median height of the marks that are taller than two strokes, or 0.
func characterHeight(ctx context.Context, ink *raster.Bitmap, stroke float64) (int, error) {
	marks, err := region.Label(ctx, ink)
	if err != nil {
		return 0, err
	}
	var heights []int
	for i := range marks.Len() {
		if height := marks.Box(i).Dy(); float64(height) > 2*stroke {
			heights = append(heights, height)
		}
	}
	if len(heights) == 0 {
		return 0, nil
	}
	slices.Sort(heights)
	return heights[len(heights)/2], nil
}

// shrinkAndSwell is the post-processing of Gatos, in squares of an odd side n. It removes
// lone ink, fills the gaps that have ink on all sides, and then the paper that has much ink around it.
func shrinkAndSwell(ctx context.Context, ink *raster.Bitmap, n int) (*raster.Bitmap, error) {
	lone, err := pick(ctx, ink, ink, n, func(s square) bool { return 10*s.count < n*n })
	if err != nil {
		return nil, err
	}
	ink = ink.AndNot(lone)
	for _, fills := range []func(square) bool{
		func(s square) bool { return 20*s.count > n*n && 4*max(s.dx, -s.dx, s.dy, -s.dy) < n*s.count },
		func(s square) bool { return 100*s.count > 35*n*n },
	} {
		filled, err := pick(ctx, ink, morph.DilateBy(ink, n/2).AndNot(ink), n, fills)
		if err != nil {
			return nil, err
		}
		ink = ink.Or(filled)
	}
	return ink, nil
}

// square sums the ink around a pixel: its amount, and its offsets from that pixel.
type square struct{ count, dx, dy int }

// pick returns the candidates whose square of side n passes a test.
func pick(ctx context.Context, ink, candidates *raster.Bitmap, n int, passes func(square) bool) (*raster.Bitmap, error) {
	out, reach := raster.NewBitmap(ink.W, ink.H), n/2
	return out, parallel.Bands(ctx, ink.H, 4*n, func(from, to int) {
		// Each column's ink within reach of the present row, and the sum of its rows. Column x is at x+reach.
		columns := make([]struct{ count, rows int }, ink.W+n)
		word := func(y, i int) uint64 {
			if y < max(from-reach, 0) || y >= ink.H {
				return 0
			}
			return ink.Words[y*ink.Stride+i]
		}
		for y := from - 2*reach; y < to && ctx.Err() == nil; y++ {
			for i := range ink.Stride {
				for rest := word(y+reach, i); rest != 0; rest &= rest - 1 {
					c := &columns[64*i+bits.TrailingZeros64(rest)+reach]
					c.count, c.rows = c.count+1, c.rows+y+reach
				}
				for rest := word(y-reach-1, i); rest != 0; rest &= rest - 1 {
					c := &columns[64*i+bits.TrailingZeros64(rest)+reach]
					c.count, c.rows = c.count-1, c.rows-(y-reach-1)
				}
			}
			if y < from {
				continue
			}
			var first, end, count, xs, ys int // the sums are of columns[first:end]
			morph.EachSet(candidates.Row(y), func(x int) {
				if x >= end {
					first, end, count, xs, ys = x, x, 0, 0, 0
				}
				for ; end < x+n; end++ {
					c := columns[end]
					count, xs, ys = count+c.count, xs+c.count*end, ys+c.rows
				}
				for ; first < x; first++ {
					c := columns[first]
					count, xs, ys = count-c.count, xs-c.count*first, ys-c.rows
				}
				if passes(square{count, xs - count*(x+reach), ys - count*y}) {
					out.Set(x, y, true)
				}
			})
		}
	})
}
