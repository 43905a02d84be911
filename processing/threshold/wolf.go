package threshold

import (
	"context"
	"slices"

	"inklift/internal/cache"
	"inklift/processing/internal/job"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var wolfK = &setting.Setting{
	Key: "k", Label: "k", Help: job.LowerKeeps, Min: 0.01, Max: 1, Default: 0.35,
	Grid:   []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.7},
	Useful: setting.Span{Min: 0.1, Max: 0.8},
}

var wolf = local(method.Method{
	Name: "wolf", Title: "Wolf", Group: method.Faint,
	Summary:  "Sauvola adapted to the page's own contrast, for evenly faded writing; it speckles blank leaves.",
	Citation: "C. Wolf and J.-M. Jolion, Extraction and recognition of artificial text in multimedia documents, 2003",
	Settings: []*setting.Setting{wolfK, job.Window},
}, 8, wolfFormula)

// wolfFormula returns (1−k)·m + k·M + k·(s/R)·(m−M), where M is the page's
// darkest level and R the largest deviation of any window.
func wolfFormula(ctx context.Context, j job.Job, size int) (window.Rule, error) {
	largest, err := largestDeviation.Run(ctx, j.Cache, windows{j.Gray, size})
	if err != nil || largest == 0 {
		return window.Formula{}, err
	}
	k, darkest := j.Values.Real(wolfK), float64(j.Histogram().Quantile(0))
	gain := k / float64(largest)
	return window.Formula{
		Mean: float32(1 - k), Constant: float32(k * darkest), Product: float32(gain), Deviation: float32(-gain * darkest),
	}, nil
}

// windows is the squares of one size on a page.
type windows struct {
	page *raster.Gray
	size int
}

var largestDeviation = cache.NewStage(func(ctx context.Context, in windows) (float32, error) {
	ofRow := make([]float32, in.page.H)
	err := window.Scan(ctx, in.page, in.size, func(y int, _, deviation []float32) {
		var most float32
		for _, s := range deviation {
			if s > most { // the builtin max is far slower, for the sake of NaN
				most = s
			}
		}
		ofRow[y] = most
	})
	return slices.Max(ofRow), err
})
