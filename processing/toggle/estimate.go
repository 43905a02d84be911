package toggle

import (
	"math"

	"inklift/processing/internal/levels"
	"inklift/processing/raster"
)

// sampledRows is how many rows of a tall page are enough to judge its edges.
const sampledRows = 128

// estimateSigma makes the pyramid a little less steep than the edges of strokes,
// which Otsu's method tells from the paper, and clearly steeper than the grain,
// which is all that a blank page has.
func estimateSigma(page *raster.Gray) float64 {
	var steps raster.Histogram // the range of each 2×2 square
	for y := 0; y+1 < page.H; y += max(page.H/sampledRows, 1) {
		upper, lower := page.Row(y), page.Row(y+1)
		for x := 1; x < len(upper); x++ {
			a, b, c, d := int(upper[x-1]), int(upper[x]), int(lower[x-1]), int(lower[x])
			steps[max(a, b, c, d)-min(a, b, c, d)]++
		}
	}
	edge, grain := float64(levels.Otsu(&steps)+1), float64(steps.Quantile(0.5))
	slope := max(0.85*edge, 2.5*grain, 3)
	return sigma.Nearest(math.Round(1000/slope) / 1000)
}
