package strokewidth

import (
	"math"

	"inklift/processing/internal/morph"
	"inklift/processing/raster"
)

// deepest bounds the work on a blot: no pen is 128 pixels broad.
const deepest = 64

// widthHistogram returns the shares of the ink at chessboard distance 1, 2, …
// from paper, up to limit. Each erosion peels off the ink of one distance.
func widthHistogram(ink *raster.Bitmap, limit int) []float64 {
	var shares []float64
	total := ink.Count()
	for left := total; left > 0 && len(shares) < limit; {
		ink = morph.Erode(ink)
		inner := ink.Count()
		shares = append(shares, float64(left-inner)/float64(total))
		left = inner
	}
	return shares
}

// bhattacharyya returns 1 for equal histograms and 0 for disjoint ones.
func bhattacharyya(a, b []float64) float64 {
	sum := 0.0
	for i := range min(len(a), len(b)) {
		sum += math.Sqrt(a[i] * b[i])
	}
	return sum
}

// strokeWidth returns the width of a long stroke with the same share of its ink
// on its two edges.
func strokeWidth(shares []float64) float64 { return 2 / shares[0] }
