package threshold

import (
	"context"
	"maps"
	"math"

	"inklift/processing/internal/stroke"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// job is one run of a method: its input, and its result so far.
type job struct {
	*method.Input
	result  *method.Result
	writing stroke.Writing // known to the local methods only
}

// define gives a method the Run that calls find for its ink.
func define(m method.Method, find func(ctx context.Context, j job) (*raster.Bitmap, error)) *method.Method {
	m.Run = func(ctx context.Context, in *method.Input) (*method.Result, error) {
		result := &method.Result{
			Views:     map[string]func(context.Context) (method.View, error){},
			Estimates: setting.Values{},
		}
		own := *in // views outlive the run, and the caller may reuse its input
		own.Values = maps.Clone(in.Values)
		var err error
		if result.Ink, err = find(ctx, job{Input: &own, result: result}); err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if in.Memo == nil {
			result.Views = nil // and with them the pictures that they hold
		}
		return result, nil
	}
	return &m
}

// draw offers a stage whose picture is computed when it is called for.
func (j job) draw(stage method.Stage, picture func(context.Context) (*raster.Gray, error)) {
	j.result.Views[stage.Name] = func(ctx context.Context) (method.View, error) {
		drawn, err := picture(ctx)
		if err != nil {
			return method.View{}, err
		}
		return method.View{Picture: drawn}, nil
	}
}

// show offers a stage whose picture the method needed anyway.
func (j job) show(stage method.Stage, picture raster.Picture) {
	j.result.Views[stage.Name] = method.Show(picture)
}

// auto reports the estimate of an Auto setting and returns the value to use.
func (j job) auto(s *setting.Setting, estimate float64) float64 {
	j.result.Estimates[s.Key] = s.Nearest(estimate)
	return j.Values.Or(s, estimate)
}

func (j job) histogram() *raster.Histogram {
	h, _ := method.Remember(j.Memo, "threshold.histogram", j.Gray, func() (*raster.Histogram, error) {
		return j.Gray.Histogram(), nil // cannot fail
	})
	return h
}

// windowed is define for a method that fits its settings to the page's writing.
// Unless chosen, the size of its window is so many strokes.
func windowed(m method.Method, strokes float64, find func(ctx context.Context, j job, size int) (*raster.Bitmap, error)) *method.Method {
	// A page of hairlines still has heavier strokes, which a tiny window would hollow out.
	const thinnest = 3
	return define(m, func(ctx context.Context, j job) (ink *raster.Bitmap, err error) {
		j.writing, err = method.Remember(j.Memo, "threshold.writing", j.Gray, func() (stroke.Writing, error) {
			return stroke.Measure(ctx, j.Gray)
		})
		if err != nil {
			return nil, err
		}
		j.result.Facts = []method.Fact{{Name: "stroke", Value: j.writing.Width, Unit: "px"}}
		return find(ctx, j, int(j.auto(windowSize, strokes*max(j.writing.Width, thinnest))))
	})
}

// byContrast returns the value of an Auto setting that says how much darker than
// the paper ink must be. Its default suits ordinary ink, and its distance from
// neutral, where no darkness is needed, follows the contrast of the writing.
func (j job) byContrast(s *setting.Setting, neutral float64) float64 {
	const faintest, ordinary, strongest = 0.08, 0.5, 0.7
	contrast := ordinary
	if j.writing.Contrast > 0 {
		contrast = min(max(j.writing.Contrast, faintest), strongest)
	}
	return j.auto(s, math.Round(1000*(neutral+(s.Default-neutral)*contrast/ordinary))/1000)
}
