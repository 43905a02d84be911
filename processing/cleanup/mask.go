package cleanup

import (
	"image"

	"inklift/processing/internal/morph"
	"inklift/processing/raster"
)

func dilate(b *raster.Bitmap, times int) *raster.Bitmap {
	for range times {
		b = morph.Dilate(b)
	}
	return b
}

// opening returns the parts of b into which a square of the given radius fits.
// The square may overhang the edge.
func opening(b *raster.Bitmap, radius int) *raster.Bitmap {
	return dilate(dilate(b.Invert(), radius).Invert(), radius)
}

// enlarge returns a mask of w by h in which each pixel of small is a square.
func enlarge(small *raster.Bitmap, side, w, h int) *raster.Bitmap {
	out := raster.NewBitmap(w, h)
	for y := range small.H {
		for x := 0; x < small.W; x++ {
			from := x
			for x < small.W && small.At(x, y) {
				x++
			}
			if x > from {
				out.Fill(image.Rect(from*side, y*side, x*side, (y+1)*side), true)
			}
		}
	}
	return out
}

func holdsInk(b *raster.Bitmap, r image.Rectangle) bool {
	return b.Crop(r).Count() > 0
}

func levelsUnder(g *raster.Gray, mask *raster.Bitmap) *raster.Histogram {
	var counts raster.Histogram
	for y := range g.H {
		row := g.Row(y)
		morph.EachSet(mask.Row(y), func(x int) { counts[row[x]]++ })
	}
	return &counts
}
