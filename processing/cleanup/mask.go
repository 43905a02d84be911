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
