package cleanup

import (
	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/raster"
)

// Tones returns the cleaned grey page: the ink in its own tones on white. The
// sizes must agree.
func Tones(gray *raster.Gray, ink *raster.Bitmap) *raster.Gray {
	out := ink.Gray()
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			src, dst := gray.Row(y), out.Row(y)
			morph.EachSet(ink.Row(y), func(x int) { dst[x] = src[x] })
		}
	})
	return out
}
