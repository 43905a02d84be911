// Package combined is Inklift's default method, that of Ntirogiannis, Gatos and
// Pratikakis (2014), with five additions that can each be switched off.
//
// A survey of the page holds everything up to the second Niblack, so that the k
// and window sliders repeat only that and the merge. Equation and section
// numbers are the paper's.
package combined

import (
	"context"
	"runtime"

	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Method evens out the paper, finds the sure ink with one threshold for the
// whole page, and follows it into its faint parts with a local one.
var Method = &method.Method{
	Name:     "combined",
	Title:    "Combined",
	Summary:  "The first choice for most pages: it copes with stains, uneven light, faint strokes and writing that shows through.",
	Citation: "K. Ntirogiannis, B. Gatos and I. Pratikakis, A combined approach for the binarization of handwritten document images, Pattern Recognition Letters 35 (2014)",
	Group:    method.Recommended,
	Settings: []*setting.Setting{
		kSetting, windowSetting,
		edgesSetting, dotsSetting, crispSetting, broadSetting, grainSetting,
		maskKSetting, maskWindowSetting,
	},
	Stages: stages,
	Run:    run,
}

var stages = []method.Stage{
	{Name: "background", Title: "Background", Help: "The paper as it would look without the writing."},
	{Name: "normalized", Title: "Normalized", Help: "The page with its stains and uneven light evened out."},
	{Name: "niblack", Title: "Niblack", Help: "All that is darker than its surroundings: faint strokes, but noise too."},
	{Name: "otsu", Title: "Otsu", Help: "The marks that are dark against the page as a whole."},
	{Name: "mask", Title: "Mask", Help: "What was painted over to find the background.", Extra: true},
	{Name: "text", Title: "Otsu without specks", Help: "The dark marks that are tall enough to be writing.", Extra: true},
	{Name: "skeleton", Title: "Skeleton", Help: "The centre lines on which stroke width and contrast are measured.", Extra: true},
}

func run(ctx context.Context, in *method.Input) (*method.Result, error) {
	p := plan{additions: chosenAdditions(in), maskWindow: int(in.Values[maskWindowSetting.Key]), maskK: in.Values.Real(maskKSetting)}
	s, err := method.Remember(in.Memo, "combined survey", p, func() (*survey, error) {
		return newSurvey(ctx, in.Gray, p, in.Memo != nil)
	})
	if err != nil {
		return nil, err
	}
	k := in.Values.Or(kSetting, s.k())
	niblack, err := window.Niblack(ctx, s.normalized, int(in.Values.Or(windowSetting, s.window())), k)
	if err != nil {
		return nil, err
	}
	ink, err := s.merge(ctx, niblack, k)
	if err != nil {
		return nil, err
	}

	result := &method.Result{
		Ink:       ink,
		Estimates: setting.Values{kSetting.Key: s.k(), windowSetting.Key: s.window(), maskWindowSetting.Key: float64(s.maskWindow)},
		Facts:     []method.Fact{{Name: "stroke", Value: s.strokeWidth, Unit: "px"}, {Name: "contrast", Value: s.contrast}},
	}
	if s.exact != nil {
		result.Hint = "This page is already black and white, so the method leaves it as it is."
	}
	if in.Memo != nil {
		result.Views = map[string]func(context.Context) (method.View, error){
			"background": method.Show(s.background), "normalized": method.Show(s.normalized),
			"niblack": method.Show(niblack), "otsu": method.Show(s.otsu),
			"mask": method.Show(s.mask), "text": method.Show(s.text), "skeleton": method.Show(s.skeleton),
		}
	}
	return result, nil
}

// reclaim frees what a step left behind on a very large page. Left to itself,
// the collector would wait until the heap had doubled.
func reclaim(page *raster.Gray) {
	if isVeryLarge(page) {
		runtime.GC()
	}
}

func isVeryLarge(page *raster.Gray) bool { return len(page.Pix) >= 12<<20 }
