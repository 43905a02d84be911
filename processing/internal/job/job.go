// Package job holds what the classic methods share: their common settings and
// stages, and the steps of a run that are not their formula.
package job

import (
	"context"
	"maps"
	"math"

	"inklift/internal/cache"
	"inklift/processing/internal/stroke"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Job is one run of a method: its input, and its result so far.
type Job struct {
	*method.Input
	Result  *method.Result
	Writing stroke.Writing // known to the local methods only
}

// Define gives a method the Run that calls find for its ink.
func Define(m method.Method, find func(ctx context.Context, j Job) (*raster.Bitmap, error)) *method.Method {
	m.Run = func(ctx context.Context, in *method.Input) (*method.Result, error) {
		result := &method.Result{
			Views:     map[string]func(context.Context) (method.View, error){},
			Estimates: setting.Values{},
		}
		own := *in // views outlive the run, and the caller may reuse its input
		own.Values = maps.Clone(in.Values)
		var err error
		if result.Ink, err = find(ctx, Job{Input: &own, Result: result}); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return result, nil
	}
	return &m
}

// Draw offers a stage whose picture is computed when it is called for.
func (j Job) Draw(stage method.Stage, picture func(context.Context) (*raster.Gray, error)) {
	j.Result.Views[stage.Name] = func(ctx context.Context) (method.View, error) {
		drawn, err := picture(ctx)
		if err != nil {
			return method.View{}, err
		}
		return method.View{Picture: drawn}, nil
	}
}

// Show offers a stage whose picture the method needed anyway.
func (j Job) Show(stage method.Stage, picture raster.Picture) {
	j.Result.Views[stage.Name] = method.Show(picture)
}

// Auto reports the estimate of an Auto setting and returns the value to use.
func (j Job) Auto(s *setting.Setting, estimate float64) float64 {
	j.Result.Estimates[s.Key] = s.Nearest(estimate)
	return j.Values.Or(s, estimate)
}

var (
	histograms = cache.NewStage(func(_ context.Context, page *raster.Gray) (*raster.Histogram, error) { return page.Histogram(), nil })
	writing    = cache.NewStage(stroke.Measure)
)

// Histogram returns that of the page.
func (j Job) Histogram() *raster.Histogram {
	h, _ := histograms.Run(context.Background(), j.Cache, j.Gray) // it cannot fail
	return h
}

// Windowed is Define for a method that fits its settings to the page's writing.
// Unless chosen, the size of its window is so many strokes.
func Windowed(m method.Method, strokes float64, find func(ctx context.Context, j Job, size int) (*raster.Bitmap, error)) *method.Method {
	// A page of hairlines still has heavier strokes, which a tiny window would hollow out.
	const thinnest = 3
	return Define(m, func(ctx context.Context, j Job) (ink *raster.Bitmap, err error) {
		j.Writing, err = writing.Run(ctx, j.Cache, j.Gray)
		if err != nil {
			return nil, err
		}
		j.Result.Facts = []method.Fact{{Name: "stroke", Value: j.Writing.Width, Unit: "px"}}
		return find(ctx, j, int(j.Auto(Window, strokes*max(j.Writing.Width, thinnest))))
	})
}

// ByContrast returns the value of an Auto setting that says how much darker than
// the paper ink must be. Its default suits ordinary ink, and its distance from
// neutral, where no darkness is needed, follows the contrast of the writing.
func (j Job) ByContrast(s *setting.Setting, neutral float64) float64 {
	const faintest, ordinary, strongest = 0.08, 0.5, 0.7
	contrast := ordinary
	if j.Writing.Contrast > 0 {
		contrast = min(max(j.Writing.Contrast, faintest), strongest)
	}
	return j.Auto(s, math.Round(1000*(neutral+(s.Default-neutral)*contrast/ordinary))/1000)
}
