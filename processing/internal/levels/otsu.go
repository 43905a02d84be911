package levels

import "inklift/processing/raster"

// Otsu returns the level that maximizes the variance between the pixels at or
// below it and the rest. It returns -1 for a flat histogram.
func Otsu(h *raster.Histogram) int {
	return Best(h, func(dark, light Class) float64 {
		gap := light.Mean() - dark.Mean()
		return dark.Count * light.Count * gap * gap
	})
}
