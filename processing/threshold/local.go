package threshold

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/internal/levels/compare"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var windowSize = &setting.Setting{
	Key: "window", Label: "Window", Help: "Larger keeps thick strokes solid; smaller follows stains more closely.",
	Kind: setting.Odd, Min: 3, Max: 1001, Default: 31, Scaling: setting.Length, Auto: true, Log: true,
	Grid:   []float64{9, 15, 25, 45, 75, 151},
	Useful: setting.Span{Min: 9, Max: 301},
}

// The two ways in which k can act.
const (
	higherKeeps = "Higher keeps fainter ink; lower gives cleaner paper."
	lowerKeeps  = "Lower keeps fainter ink; higher gives cleaner paper."
)

var (
	meanStage      = method.Stage{Name: "mean", Title: "Mean", Help: "The average grey around each pixel."}
	deviationStage = method.Stage{
		Name: "deviation", Title: "Deviation", Help: "How much the grey varies around each pixel; brighter is more.",
	}
	thresholdStage = method.Stage{
		Name: "threshold", Title: "Threshold", Help: "Where the page is darker than this picture, it becomes ink.",
	}
)

// local completes a method whose threshold follows from the mean and deviation
// of a window that is, unless chosen, so many strokes wide.
func local(m method.Method, strokes float64, ruleFor func(ctx context.Context, j job, size int) (window.Rule, error)) *method.Method {
	m.Stages = []method.Stage{meanStage, deviationStage, thresholdStage}
	return windowed(m, strokes, func(ctx context.Context, j job, size int) (*raster.Bitmap, error) {
		rule, err := ruleFor(ctx, j, size)
		if err != nil {
			return nil, err
		}
		return j.binarize(ctx, size, rule)
	})
}

// plain is local for a formula that takes no work to set up.
func plain(m method.Method, strokes float64, formula func(job) window.Formula) *method.Method {
	return local(m, strokes, func(_ context.Context, j job, _ int) (window.Rule, error) { return formula(j), nil })
}

// binarize applies a rule to the page, and offers the stages of a local method.
func (j job) binarize(ctx context.Context, size int, rule window.Rule) (*raster.Bitmap, error) {
	j.draw(meanStage, func(ctx context.Context) (*raster.Gray, error) {
		return surface(ctx, j.Gray, size, window.Formula{Mean: 1})
	})
	j.draw(deviationStage, func(ctx context.Context) (*raster.Gray, error) {
		deviation, err := surface(ctx, j.Gray, size, window.Formula{Deviation: 2}) // it is at most 127.5
		if err != nil {
			return nil, err
		}
		return brighten(deviation), nil
	})
	j.draw(thresholdStage, func(ctx context.Context) (*raster.Gray, error) { return surface(ctx, j.Gray, size, rule) })
	return window.Binarize(ctx, j.Gray, size, rule)
}

// surface draws a rule's thresholds, each as the lightest level that is ink.
func surface(ctx context.Context, g *raster.Gray, size int, rule window.Rule) (*raster.Gray, error) {
	out := raster.NewGray(g.W, g.H)
	return out, window.Scan(ctx, g, size, func(y int, mean, deviation []float32) {
		rule.Thresholds(mean, deviation)
		row := out.Row(y)[:len(mean)]
		for x, level := range mean {
			row[x] = clampLevel(int(level))
		}
	})
}

func clampLevel(level int) uint8 { return uint8(min(max(level, 0), 255)) }

// brighten scales a picture so that its lightest level is white.
func brighten(g *raster.Gray) *raster.Gray {
	lightest := max(1, g.Histogram().Quantile(1))
	var table [256]uint8
	for level := range table {
		table[level] = clampLevel(level * 255 / lightest)
	}
	return g.Map(&table)
}

// below marks the pixels of g that are darker than their limit, and shows the
// limits as the threshold stage. Unlike a threshold, a limit can say "no ink
// here" in a byte.
func (j job) below(g, limits *raster.Gray) *raster.Bitmap {
	j.show(thresholdStage, limits)
	ink := raster.NewBitmap(g.W, g.H)
	parallel.Rows(g.H, func(from, to int) {
		for y := from; y < to; y++ {
			compare.Below(ink.Row(y), g.Row(y), limits.Row(y))
		}
	})
	return ink
}

// pairTable holds a level for each pair of levels.
type pairTable [256][256]uint8

func newPairTable(level func(low, high int) int) *pairTable {
	table := new(pairTable)
	for low := range 256 {
		for high := low; high < 256; high++ {
			table[low][high] = clampLevel(level(low, high))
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
