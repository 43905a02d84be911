// Package neural tells ink from paper with a small trained network, whose
// weights are part of the program. docs/model-card.md describes its training.
package neural

import (
	"context"
	"math"

	"inklift/internal/cache"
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
	},
	Run: run,
}

type darkerInput struct {
	page   *raster.Gray
	window int
}

var darkerStage = cache.NewStage(func(ctx context.Context, in darkerInput) (*raster.Bitmap, error) {
	return window.Niblack(ctx, in.page, in.window, darkerBy)
})

var (
	normalized  = likelihood.NewDrawing((*likelihood.Map).Normalized)
	uncertainty = likelihood.NewDrawing(func(m *likelihood.Map) *raster.Gray {
		return likelihood.Shade(m.Odds, func(p float64) float64 { return 1 - math.Abs(2*p-1) })
	})
)

func run(ctx context.Context, in *method.Input) (*method.Result, error) {
	likely, err := likelihood.Estimate(ctx, in)
	if err != nil {
		return nil, err
	}
	darker, err := darkerStage.Run(ctx, in.Cache, darkerInput{in.Gray, 2*int(windowWidths*likely.Width/2) + leastWindow})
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
	result.Views = map[string]func(context.Context) (method.View, error){
		likelihood.Stage.Name: likelihood.ViewOf(*in, likelihood.Picture),
		"normalized":          likelihood.ViewOf(*in, normalized),
		"uncertainty":         likelihood.ViewOf(*in, uncertainty),
	}
	return result, ctx.Err()
}
