// Package neural tells ink from paper with a small trained network, whose
// weights are part of the program. docs/model-card.md describes its training.
package neural

import (
	"context"
	"math"

	"inklift/processing/internal/likelihood"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var sensitivity = &setting.Setting{
	Key: "sensitivity", Label: "Sensitivity",
	Help: "Higher keeps fainter ink and thickens strokes; lower drops stains and writing from the other side.",
	Kind: setting.Whole, Min: 0, Max: 100, Default: 50,
	Grid: []float64{20, 30, 40, 45, 50, 55, 60, 70, 80},
}

// A pixel that is darker than its surroundings, by Niblack's rule, needs a little less
// likelihood. That keeps hairlines without filling the counters of small letters.
const (
	windowWidths, leastWindow = 2, 5 // in stroke widths, and pixels more
	darkerBy                  = -0.6 // deviations
)

// Method is the trained network.
var Method = &method.Method{
	Name:     "neural",
	Title:    "Neural",
	Summary:  "The network of the default method, with one slider.",
	Citation: "Inklift's own network, after Ronneberger, Fischer and Brox, “U-Net: Convolutional Networks for Biomedical Image Segmentation”, 2015",
	Group:    method.Recommended,
	Settings: []*setting.Setting{sensitivity},
	Stages: []method.Stage{
		{Name: "normalized", Title: "Normalized", Help: "The page as the network sees it, with even paper."},
		{Name: likelihood.Stage.Name, Title: likelihood.Stage.Title, Help: likelihood.Stage.Help},
		{Name: "uncertainty", Title: "Uncertainty", Help: "Dark where the network cannot tell ink from paper, which is where to check the result."},
		likelihood.DroppedStage,
	},
	Run: run,
}

func run(ctx context.Context, in *method.Input) (*method.Result, error) {
	likely, err := likelihood.Estimate(ctx, in)
	if err != nil {
		return nil, err
	}
	darker, err := method.Remember(in.Memo, "neural darker", likely, func() (*raster.Bitmap, error) {
		return window.Niblack(ctx, in.Gray, 2*int(windowWidths*likely.Width/2)+leastWindow, darkerBy)
	})
	if err != nil {
		return nil, err
	}
	ink, err := likely.Ink(ctx, in.Values.Real(sensitivity)/sensitivity.Default-1, darker)
	if err != nil {
		return nil, err
	}
	result := likely.Result(ink)
	if likely.Width > 0 {
		result.Facts = []method.Fact{{Name: "stroke", Value: likely.Width, Unit: "px"}}
	}
	if in.Memo != nil {
		result.Views = likelihood.Views(*in, ink)
		result.Views["normalized"] = likelihood.ViewOf(*in, "normalized", func(m *likelihood.Map) raster.Picture { return m.Normalized() })
		result.Views["uncertainty"] = likelihood.ViewOf(*in, "uncertainty", func(m *likelihood.Map) raster.Picture {
			return likelihood.Shade(m.Odds, func(p float64) float64 { return 1 - math.Abs(2*p-1) })
		})
	}
	return result, ctx.Err()
}
