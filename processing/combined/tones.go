package combined

import (
	"inklift/processing/internal/levels"
	"inklift/processing/raster"
)

const (
	// Ink lies this many deviations of the grain below the paper: for certain,
	// and at the least.
	sureSpreads, faintSpreads = 5.5, 2

	faintShare = 0.2 // of the way from the paper to Otsu's threshold, nothing is ink
)

// tones holds the landmarks among the levels of the normalized page.
type tones struct {
	paper int
	faint int // the lightest that may be ink
	sure  int // Otsu's threshold
}

// findTones uses up counts, in which one level of the scan makes gain levels.
// With little ink on rough paper, Otsu's method splits
// the paper itself; belowGrain prevents that.
func findTones(counts *raster.Histogram, gain float64, belowGrain bool) tones {
	t := tones{sure: levels.Otsu(counts)}
	belowGrain = belowGrain && !splitsCleanly(counts, t.sure)

	clear(counts[:t.sure+1])
	t.paper = counts.Quantile(0.5)
	spread := max(float64(counts.Quantile(0.84)-t.paper), gain, 1)
	if belowGrain {
		t.sure = min(t.sure, t.paper-int(sureSpreads*spread))
	}
	t.faint = max(t.sure, t.paper-int(max(faintSpreads*spread, faintShare*float64(t.paper-t.sure))))
	return t
}

// splitsCleanly reports whether level parts two real classes. Cutting through
// grain alone leaves a third of the variance inside the two halves.
func splitsCleanly(counts *raster.Histogram, level int) bool {
	if level < 0 {
		return false
	}
	whole := levels.Whole(counts)
	dark, light := levels.Split(counts, level)
	within := float64(dark.Count*dark.Variance()) + float64(light.Count*light.Variance())
	return 4*within < whole.Count*whole.Variance()
}
