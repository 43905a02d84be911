package levels

import (
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func TestOtsuOfFewLevels(t *testing.T) {
	for name, c := range map[string]struct {
		h    raster.Histogram
		want int
	}{
		"empty":            {raster.Histogram{}, -1},
		"flat":             {raster.Histogram{90: 7}, -1},
		"black and white":  {raster.Histogram{0: 1, 255: 9}, 0},
		"a tie goes low":   {raster.Histogram{10: 3, 20: 3, 30: 3}, 10},
		"a billion pixels": {raster.Histogram{10: 1e8, 20: 1e8, 250: 8e8}, 20},
	} {
		if got := Otsu(&c.h); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

// The most variance between the classes is the least within them.
func TestOtsuLeavesLeastVarianceWithinClasses(t *testing.T) {
	for seed := range uint64(20) {
		h := corpus.Noise(seed, 9, 7).Histogram()
		within := func(level int) float64 {
			dark, light := Split(h, level)
			return dark.Count*dark.Variance() + light.Count*light.Variance()
		}
		chosen := Otsu(h)
		for level := h.Quantile(0); level < h.Quantile(1); level++ {
			if within(level) < within(chosen)-1e-6 {
				t.Errorf("seed %d: level %d beats %d", seed, level, chosen)
			}
		}
	}
}
