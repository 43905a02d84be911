// Package combined is Inklift's default method: that of Ntirogiannis, Gatos and
// Pratikakis (2014), with Inklift's network deciding which marks are ink.
//
// The page's statistics hold everything up to the second Niblack, so that the k
// and window sliders repeat only that and the merge. Equation and section
// numbers are the paper's.
package combined

import (
	"cmp"
	"context"

	"inklift/internal/memory"
	"inklift/internal/parallel"
	"inklift/processing/internal/likelihood"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Method evens out the paper, finds the sure ink, and follows it into its faint
// parts with a local threshold. As published, the sure ink is what one threshold
// for the whole page finds; by default it is what the network finds.
var Method = &method.Method{
	Name:     "combined",
	Title:    "Combined",
	Summary:  "The first choice for most pages: it keeps pale and coloured writing, and copes with stains, uneven light and writing that shows through.",
	Citation: "K. Ntirogiannis, B. Gatos and I. Pratikakis, A combined approach for the binarization of handwritten document images, Pattern Recognition Letters 35 (2014)",
	Group:    method.Recommended,
	Settings: []*setting.Setting{kSetting, windowSetting, networkSetting, grainSetting, maskKSetting, maskWindowSetting},
	Stages:   stages,
	Run:      run,
}

var stages = []method.Stage{
	{Name: "background", Title: "Background", Help: "The paper as it would look without the writing."},
	{Name: "normalized", Title: "Normalized", Help: "The page with its stains and uneven light evened out."},
	{Name: "niblack", Title: "Niblack", Help: "All that is darker than its surroundings: faint strokes, but noise too."},
	{Name: "otsu", Title: "Otsu", Help: "The marks that are dark against the page as a whole."},
	{Name: "mask", Title: "Mask", Help: "What was painted over to find the background.", Extra: true},
	{Name: "text", Title: "Otsu without specks", Help: "The dark marks that are tall enough to be writing.", Extra: true},
	{Name: "skeleton", Title: "Skeleton", Help: "The centre lines on which stroke width and contrast are measured.", Extra: true},
	likelihood.Stage,
}

func run(ctx context.Context, in *method.Input) (*method.Result, error) {
	s, likely, err := study(ctx, in)
	if err != nil {
		return nil, err
	}
	var merger merger = thresholdMerger{statistics: s}
	if s.ignoreGrain {
		merger = thresholdMerger{s, in.Map}
	}
	if likely != nil {
		if merger, err = withNetwork(ctx, in, s, likely); err != nil {
			return nil, err
		}
	}
	k, size := in.Values.Or(kSetting, merger.k()), int(in.Values.Or(windowSetting, merger.window()))
	niblack, err := window.Niblack(ctx, s.normalized, size, k)
	if err != nil {
		return nil, err
	}
	result, err := merger.merge(ctx, niblack, k, size)
	if err != nil {
		return nil, err
	}

	result.Estimates = setting.Values{kSetting.Key: merger.k(), windowSetting.Key: merger.window(), maskWindowSetting.Key: float64(s.maskWindow)}
	result.Facts = []method.Fact{{Name: "stroke", Value: s.strokeWidth, Unit: "px"}, {Name: "contrast", Value: s.contrast}}
	if in.Shown {
		result.Views = map[string]func(context.Context) (method.View, error){
			"background": method.Show(s.background), "normalized": method.Show(s.normalized),
			"niblack": method.Show(niblack), "otsu": method.Show(s.otsu),
			"mask": method.Show(s.mask), "text": method.Show(s.text), "skeleton": method.Show(s.skeleton),
			likelihood.Stage.Name: likelihood.ViewOf(*in, likelihood.Picture),
		}
	}
	return result, nil
}

// study returns the page's statistics, and its likelihood map if the network is on. Each has
// steps that use one core, so they run side by side, unless the page is very large.
func study(ctx context.Context, in *method.Input) (s *statistics, likely *likelihood.Map, err error) {
	p := parameters{
		page: in.Gray, shown: in.Shown,
		ignoreGrain: isOn(in, grainSetting),
		maskWindow:  int(in.Values[maskWindowSetting.Key]), maskK: in.Values.Real(maskKSetting),
	}
	steps := []func() error{func() (err error) {
		s, err = statisticsStage.Run(ctx, in.Cache, p)
		return err
	}}
	if isOn(in, networkSetting) {
		steps = append(steps, func() (err error) {
			likely, err = likelihood.Estimate(ctx, in)
			return err
		})
	}
	faults := make([]error, len(steps))
	together := 1
	if memory.IsStepwise(in.Gray.Bounds()) {
		together = len(steps)
	}
	err = parallel.Bands(ctx, len(steps), together, func(from, to int) {
		for i := from; i < to; i++ {
			faults[i] = steps[i]()
		}
	})
	return s, likely, cmp.Or(err, cmp.Or(faults...))
}

// A merger turns what the second Niblack found into the result, and estimates
// the settings of that Niblack.
type merger interface {
	k() float64
	window() float64
	merge(ctx context.Context, niblack *raster.Bitmap, k float64, window int) (*method.Result, error)
}
