package threshold

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/raster"
)

// cubic holds the bicubic weights, in 128ths, of five pixels in a line for the
// first and the second half of the middle one.
var cubic = [2][5]int{{-3, 29, 111, -9, 0}, {0, -9, 111, 29, -3}}

// upsample returns ink at twice its size. Along its outline, each quarter of a pixel
// is decided anew: its level is interpolated in g, and compared with the pixel's limit.
func upsample(ctx context.Context, ink *raster.Bitmap, g, limits *raster.Gray) (*raster.Bitmap, error) {
	out, inside := raster.NewBitmap(2*g.W, 2*g.H), morph.Erode(ink)
	outline := morph.Dilate(ink).AndNot(inside)
	return out, parallel.Each(ctx, g.H, func(y int) {
		halves := [2][]uint64{out.Row(2 * y), out.Row(2*y + 1)}
		morph.EachSet(inside.Row(y), func(x int) { halves[0][x/32] |= 3 << (2 * x % 64) })
		copy(halves[1], halves[0])
		var rows [5][]uint8
		for i := range rows {
			rows[i] = g.Row(min(max(y+i-2, 0), g.H-1))
		}
		morph.EachSet(outline.Row(y), func(x int) {
			var quarters [2][2]int
			far, near, next, last := max(x-2, 0), max(x-1, 0), min(x+1, g.W-1), min(x+2, g.W-1)
			for i, row := range rows {
				a, b, c, d, e := int(row[far]), int(row[near]), int(row[x]), int(row[next]), int(row[last])
				left := cubic[0][0]*a + cubic[0][1]*b + cubic[0][2]*c + cubic[0][3]*d
				right := cubic[1][1]*b + cubic[1][2]*c + cubic[1][3]*d + cubic[1][4]*e
				for half := range quarters {
					quarters[half][0] += cubic[half][i] * left
					quarters[half][1] += cubic[half][i] * right
				}
			}
			limit := int(limits.At(x, y))
			for half, pair := range quarters {
				for side, sum := range pair {
					if max((sum+128*64)/(128*128), 0) < limit {
						halves[half][x/32] |= 1 << ((2*x + side) % 64)
					}
				}
			}
		})
	})
}

// downsample returns ink at half its size, in which a pixel is ink if at least half of it was.
func downsample(ink *raster.Bitmap) *raster.Bitmap {
	const even = 0x5555555555555555
	out := raster.NewBitmap(ink.W/2, ink.H/2)
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			lower := ink.Row(2*y + 1)
			for i, upper := range ink.Row(2 * y) {
				both, either := upper&lower[i], upper|lower[i]
				half := (both | both>>1 | either&(either>>1)) & even
				morph.EachSet([]uint64{half}, func(x int) { out.Set(32*i+x/2, y, true) })
			}
		}
	})
	return out
}
