package metric

import (
	"math"
	"math/bits"

	"inklift/processing/raster"
)

// StrokeWidth returns the mean width of the strokes in pixels: twice the ink's
// area over the length of its outline.
func StrokeWidth(ink *raster.Bitmap) float64 {
	area, joins := ink.Count(), 0
	for y := range ink.H {
		row, below := ink.Row(y), ink.Row(min(y+1, ink.H-1))
		var carry uint64
		for i, word := range row {
			joins += bits.OnesCount64(word & (word<<1 | carry))
			if y+1 < ink.H {
				joins += bits.OnesCount64(word & below[i])
			}
			carry = word >> 63
		}
	}
	// Steps along the grid are 4/π times as long as the curve that they follow.
	return 8 / math.Pi * float64(area) / float64(max(4*area-2*joins, 1))
}
