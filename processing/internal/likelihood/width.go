package likelihood

import (
	"math/bits"

	"inklift/processing/raster"
)

const (
	widthRows  = 3    // one row in this many is measured
	longestRun = 255  // pixels; longer runs count as this
	solidRuns  = 3    // a run this many times the median crosses a solid or follows a rule
	runToWidth = 0.76 // strokes slant, so a row crosses them by more than their width
)

// widthOf returns the width of the typical stroke in pixels, and 0 if there is
// no ink. Each crossing of a stroke counts once, so solids and headings, which
// can hold most of the ink, do not decide it.
func widthOf(ink *raster.Bitmap) float64 {
	var lengths raster.Histogram
	for y := 0; y < ink.H; y += widthRows {
		start, last := -1, uint64(0)
		for i, word := range ink.Row(y) {
			for changes := word ^ (word<<1 | last); changes != 0; changes &= changes - 1 {
				x := 64*i + bits.TrailingZeros64(changes)
				if start < 0 {
					start = x
					continue
				}
				lengths[min(x-start, longestRun)]++
				start = -1
			}
			last = word >> 63
		}
	}
	var sum, runs int
	for length, count := range lengths[:min(solidRuns*lengths.Quantile(0.5), longestRun)+1] {
		sum, runs = sum+length*count, runs+count
	}
	return runToWidth * float64(sum) / float64(max(runs, 1))
}
