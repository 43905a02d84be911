// Package combined is the method of Ntirogiannis, Gatos and Pratikakis.
package combined

import (
	"context"
	"math"

	"inklift/processing/internal/background"
	"inklift/processing/internal/levels"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/internal/skeleton"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var (
	kSetting = &setting.Setting{
		Key: "k", Label: "k", Help: "Higher keeps fainter ink; lower drops more stains and specks.",
		Min: -1.5, Max: 0.5, Default: -0.2, Auto: true, Grid: []float64{-0.8, -0.6, -0.4, -0.2, -0.1},
	}
	windowSetting = &setting.Setting{
		Key: "window", Label: "Window", Help: "About twice the width of a stroke: smaller follows finer detail, larger fills broader strokes.",
		Kind: setting.Odd, Min: 3, Max: 401, Default: 15, Scaling: setting.Length, Auto: true, Grid: []float64{9, 15, 25, 41, 61},
	}
)

// Method evens out the paper, finds the sure ink with one threshold for the
// whole page, and follows it into its faint parts with a local one.
var Method = &method.Method{
	Name:     "combined",
	Title:    "Combined",
	Summary:  "The first choice for most pages: it copes with stains, uneven light, faint strokes and writing that shows through.",
	Citation: "K. Ntirogiannis, B. Gatos and I. Pratikakis, A combined approach for the binarization of handwritten document images, Pattern Recognition Letters 35 (2014)",
	Group:    method.Recommended,
	Settings: []*setting.Setting{kSetting, windowSetting},
	Stages: []method.Stage{
		{Name: "background", Title: "Background", Help: "The paper as it would look without the writing."},
		{Name: "normalized", Title: "Normalized", Help: "The page with stains and uneven light divided out."},
		{Name: "niblack", Title: "Niblack", Help: "All that is darker than its surroundings: faint strokes, and noise too."},
		{Name: "otsu", Title: "Otsu", Help: "The ink that is dark enough to be sure of."},
	},
	Run: run,
}

func run(ctx context.Context, in *method.Input) (*method.Result, error) {
	paper, err := background.Normalize(ctx, in.Gray, 61, -0.2)
	if err != nil {
		return nil, err
	}
	otsu := paper.Normalized.Threshold(levels.Otsu(paper.Normalized.Histogram()))
	components, err := region.Label(ctx, otsu)
	if err != nil {
		return nil, err
	}
	least := leastHeight(components, otsu.H)
	text := components.Keep(func(i int) bool { return components.Box(i).Dy() >= least })
	centres, err := skeleton.Thin(ctx, text)
	if err != nil {
		return nil, err
	}
	width, err := strokeWidth(ctx, text, centres)
	if err != nil {
		return nil, err
	}
	c := contrast(histogramUnder(in.Gray, centres), paper.Paper)
	estimates := setting.Values{kSetting.Key: -(2 + math.Floor(c/10)) / 10, windowSetting.Key: windowSetting.Nearest(2 * width)}
	niblack, err := window.Niblack(ctx, paper.Normalized, int(in.Values.Or(windowSetting, 2*width)), in.Values.Or(kSetting, estimates[kSetting.Key]))
	if err != nil {
		return nil, err
	}
	candidates, err := region.Label(ctx, niblack)
	if err != nil {
		return nil, err
	}
	overlap := candidates.Overlap(text)
	ink := candidates.Keep(func(i int) bool {
		return overlap[i] > 0 && 100*float64(overlap[i]) >= c*float64(candidates.Area(i))
	})
	views := map[string]func(context.Context) (method.View, error){}
	for name, picture := range map[string]raster.Picture{"background": paper.Background, "normalized": paper.Normalized, "niblack": niblack, "otsu": otsu} {
		views[name] = method.Show(picture)
	}
	return &method.Result{
		Ink: ink.Or(morph.Dilate(ink).And(otsu)), Views: views, Estimates: estimates,
		Facts: []method.Fact{{Name: "stroke", Value: width, Unit: "px"}, {Name: "contrast", Value: c}},
	}, nil
}
