package pageio

import (
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// Orientation is the way from stored pixels to the upright page: first the
// axes are exchanged, then the result is mirrored. The zero value does nothing.
type Orientation struct{ Transpose, MirrorX, MirrorY bool }

// OrientationOf translates the Orientation tag of TIFF and EXIF. Values outside
// 1 to 8 mean nothing, and viewers leave such pages as they are.
func OrientationOf(tag int) Orientation {
	return Orientation{
		Transpose: tag >= 5 && tag <= 8,
		MirrorX:   tag == 2 || tag == 3 || tag == 6 || tag == 7,
		MirrorY:   tag == 3 || tag == 4 || tag == 7 || tag == 8,
	}
}

// Apply turns an image upright, a plane at a time, writing to it.
func (o Orientation) Apply(image *raster.Image) {
	for i, plane := range image.Planes {
		if o.Transpose {
			plane = transpose(plane)
			image.Planes[i] = plane
		}
		if o.MirrorY {
			spare := make([]uint8, plane.W)
			for top, bottom := 0, plane.H-1; top < bottom; top, bottom = top+1, bottom-1 {
				copy(spare, plane.Row(top))
				copy(plane.Row(top), plane.Row(bottom))
				copy(plane.Row(bottom), spare)
			}
		}
		if o.MirrorX {
			for y := range plane.H {
				slices.Reverse(plane.Row(y))
			}
		}
	}
}

func transpose(src *raster.Gray) *raster.Gray {
	const block = 64 // source rows that stay in the cache together
	out := raster.NewGray(src.H, src.W)
	parallel.Rows(out.H, func(from, to int) {
		for left := 0; left < out.W; left += block {
			for y := from; y < to; y++ {
				row, at := out.Row(y)[left:min(left+block, out.W)], left*src.W+y
				for x := range row {
					row[x] = src.Pix[at]
					at += src.W
				}
			}
		}
	})
	return out
}
