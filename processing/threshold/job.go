package threshold

import (
	"context"
	"maps"

	"inklift/processing/internal/stroke"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// job is one run of a method: its input, and its result so far.
type job struct {
	*method.Input
	result *method.Result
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
		if result.Ink, err = find(ctx, job{&own, result}); err != nil {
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
func (j job) auto(s *setting.Setting, estimate float64) int {
	j.result.Estimates[s.Key] = s.Nearest(estimate)
	return int(j.Values.Or(s, estimate))
}

func (j job) histogram() *raster.Histogram {
	h, _ := method.Remember(j.Memo, "threshold.histogram", j.Gray, func() (*raster.Histogram, error) {
		return j.Gray.Histogram(), nil // cannot fail
	})
	return h
}

// window returns the chosen size of the window, or else so many stroke widths.
func (j job) window(ctx context.Context, strokes float64) (int, error) {
	width, err := method.Remember(j.Memo, "threshold.stroke", j.Gray, func() (float64, error) {
		return stroke.Width(ctx, j.Gray)
	})
	if err != nil {
		return 0, err
	}
	j.result.Facts = append(j.result.Facts, method.Fact{Name: "stroke", Value: width, Unit: "px"})
	return j.auto(windowSize, strokes*max(width, thinnestStroke)), nil
}
