package metric

import (
	"math/bits"

	"inklift/processing/internal/levels"
	"inklift/processing/raster"
)

// nonUniformity returns the share of the source's variance that lies within the ink.
func nonUniformity(ink *raster.Bitmap, source *raster.Gray) float64 {
	var inked raster.Histogram
	for y := range ink.H {
		row := source.Row(y)
		for i, word := range ink.Row(y) {
			for ; word != 0; word &= word - 1 {
				inked[row[i*64+bits.TrailingZeros64(word)]]++
			}
		}
	}
	return ratio(scatter(&inked), scatter(source.Histogram()))
}

// scatter returns the sum of the squared deviations from the mean.
func scatter(h *raster.Histogram) float64 {
	class := levels.Whole(h)
	if class.Count == 0 {
		return 0
	}
	return class.Count * class.Variance()
}
