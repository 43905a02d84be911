package strokewidth

import (
	"math"

	"inklift/processing/internal/levels"
	"inklift/processing/raster"
)

// pixelWeight is what a pixel adds to the density at its own level.
const pixelWeight = 1 << 20

// parzen smooths a histogram with Silverman's bandwidth (Eq. 1 and 2).
func parzen(h *raster.Histogram) []int64 {
	all := levels.Whole(h)
	spread := min(math.Sqrt(all.Variance()), float64(h.Quantile(0.75)-h.Quantile(0.25))/1.34)
	// Under one level, every gap between two bars would be a valley.
	bandwidth := max(0.9*spread*math.Pow(all.Count, -0.2), 1)

	// Whole weights make a flat stretch exactly flat, on every processor.
	density := make([]int64, len(h))
	for distance := range len(density) {
		z := float64(distance) / bandwidth
		weight := int64(math.Round(pixelWeight * math.Exp(-z*z/2)))
		if weight == 0 {
			break
		}
		for level := distance; level < len(density); level++ {
			density[level] += weight * int64(h[level-distance])
			if distance > 0 {
				density[level-distance] += weight * int64(h[level])
			}
		}
	}
	return density
}

// valleys returns the minima of a density; of a flat one, its middle.
func valleys(density []int64) []int {
	var found []int
	floor := -1 // where the last descent ended
	for level := 1; level < len(density); level++ {
		if density[level] < density[level-1] {
			floor = level
		} else if density[level] > density[level-1] && floor >= 0 {
			found = append(found, (floor+level-1)/2)
			floor = -1
		}
	}
	return found
}

// dominant reports whether the density climbs clearly on both sides of a valley
// before it falls any lower. Between ink and paper it is low and nearly flat, and
// chance alone dents it; one such dent often fits the word a little better than
// the right threshold does.
func dominant(density []int64, valley int) bool {
	floor := density[valley]
	// Half as high again, and beyond three standard errors of a count.
	rim := floor + floor/2 + int64(3*pixelWeight*math.Sqrt(float64(floor+pixelWeight)/pixelWeight))
	climbs := func(step int) bool {
		for level := valley; level >= 0 && level < len(density) && density[level] >= floor; level += step {
			if density[level] > rim {
				return true
			}
		}
		return false
	}
	return climbs(-1) && climbs(1)
}
