package likelihood

import (
	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// enlarge interpolates a picture to twice its size, cut to w by h pixels. It is
// cubic, so that thin strokes stay crisp.
func enlarge(small *raster.Gray, w, h int) *raster.Gray {
	// The value a quarter of the way from b to c, in 256ths.
	between := func(a, b, c, d int32) int32 { return 225*b + 67*c - 27*a - 9*d }
	level := func(sum int32) uint8 { return uint8(min(max((sum+1<<15)>>16, 0), 255)) }
	out := raster.NewGray(w, h)
	parallel.Rows(h, func(from, to int) {
		columns, line := make([]int32, 2+small.W+2), make([]uint8, 2*small.W)
		for y := from; y < to; y++ {
			row := func(steps int) []uint8 { return small.Row(min(max(y/2+steps*(y%2*2-1), 0), small.H-1)) }
			behind, near, next, far := row(-1), row(0), row(1), row(2)
			for x := range near {
				columns[2+x] = between(int32(behind[x]), int32(near[x]), int32(next[x]), int32(far[x]))
			}
			columns[small.W+2], columns[small.W+3] = columns[small.W+1], columns[small.W+1]
			a, b, c, d := columns[2], columns[2], columns[2], columns[3]
			for x, e := range columns[4:] {
				line[2*x], line[2*x+1] = level(between(d, c, b, a)), level(between(b, c, d, e))
				a, b, c, d = b, c, d, e
			}
			copy(out.Row(y), line)
		}
	})
	return out
}
