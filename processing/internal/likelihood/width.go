package likelihood

import (
	"inklift/processing/internal/morph"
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
		morph.EachRun(ink.Row(y), func(left, right int) { lengths[min(right-left, longestRun)]++ })
	}
	var sum, runs int
	for length, count := range lengths[:min(solidRuns*lengths.Quantile(0.5), longestRun)+1] {
		sum, runs = sum+length*count, runs+count
	}
	return runToWidth * float64(sum) / float64(max(runs, 1))
}
