package threshold

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/internal/job"
	"inklift/processing/internal/rowwise"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
)

var (
	meanStage      = method.Stage{Name: "mean", Title: "Mean", Help: "The average grey around each pixel."}
	deviationStage = method.Stage{
		Name: "deviation", Title: "Deviation", Help: "How much the grey varies around each pixel; brighter is more.",
	}
)

// local completes a method whose threshold follows from the mean and deviation
// of a window that is, unless chosen, so many strokes wide.
func local(m method.Method, strokes float64, ruleFor func(ctx context.Context, j job.Job, size int) (window.Rule, error)) *method.Method {
	m.Stages = []method.Stage{meanStage, deviationStage, job.ThresholdStage}
	return job.Windowed(m, strokes, func(ctx context.Context, j job.Job, size int) (*raster.Bitmap, error) {
		rule, err := ruleFor(ctx, j, size)
		if err != nil {
			return nil, err
		}
		return binarize(ctx, j, size, rule)
	})
}

// plain is local for a formula that takes no work to set up.
func plain(m method.Method, strokes float64, formula func(job.Job) window.Formula) *method.Method {
	return local(m, strokes, func(_ context.Context, j job.Job, _ int) (window.Rule, error) { return formula(j), nil })
}

// binarize applies a rule to the page, and offers the stages of a local method.
func binarize(ctx context.Context, j job.Job, size int, rule window.Rule) (*raster.Bitmap, error) {
	j.Draw(meanStage, func(ctx context.Context) (*raster.Gray, error) {
		return surface(ctx, j.Gray, size, window.Formula{Mean: 1})
	})
	j.Draw(deviationStage, func(ctx context.Context) (*raster.Gray, error) {
		deviation, err := surface(ctx, j.Gray, size, window.Formula{Deviation: 2}) // it is at most 127.5
		if err != nil {
			return nil, err
		}
		return job.Brighten(deviation), nil
	})
	j.Draw(job.ThresholdStage, func(ctx context.Context) (*raster.Gray, error) { return surface(ctx, j.Gray, size, rule) })
	return window.Binarize(ctx, j.Gray, size, rule)
}

// surface draws a rule's thresholds, each as the lightest level that is ink.
func surface(ctx context.Context, g *raster.Gray, size int, rule window.Rule) (*raster.Gray, error) {
	out := raster.NewGray(g.W, g.H)
	return out, window.Scan(ctx, g, size, func(y int, mean, deviation []float32) {
		rule.Thresholds(mean, deviation)
		rowwise.Truncate(out.Row(y), mean)
	})
}

// pairTable holds a level for each pair of levels.
type pairTable [256][256]uint8

func newPairTable(level func(low, high int) int) *pairTable {
	table := new(pairTable)
	for low := range 256 {
		for high := low; high < 256; high++ {
			table[low][high] = job.ClampLevel(level(low, high))
		}
	}
	return table
}

// lookUp returns the table's level for the extremes of each pixel's window.
func (t *pairTable) lookUp(lowest, highest *raster.Gray) *raster.Gray {
	out := raster.NewGray(lowest.W, lowest.H)
	parallel.Rows(out.H, func(from, to int) {
		dst := out.Pix[from*out.W : to*out.W]
		low, high := lowest.Pix[from*out.W:][:len(dst)], highest.Pix[from*out.W:][:len(dst)]
		for i := range dst {
			dst[i] = t[low[i]][high[i]]
		}
	})
	return out
}
