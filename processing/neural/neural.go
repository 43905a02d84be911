// Package neural tells ink from paper with a small trained network, whose
// weights are part of the program. docs/model-card.md describes its training.
package neural

import (
	"context"
	_ "embed" // for the weights
	"math"
	"sync"

	"inklift/processing/method"
	"inklift/processing/neural/internal/unet"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

//go:embed weights.bin
var weights []byte

var shipped = sync.OnceValues(func() (*unet.Model, error) { return unet.Load(weights) })

var sensitivity = &setting.Setting{
	Key: "sensitivity", Label: "Sensitivity",
	Help: "Higher keeps fainter ink and thickens strokes; lower drops stains and writing from the other side.",
	Kind: setting.Whole, Min: 0, Max: 100, Default: 50,
	Grid: []float64{20, 30, 40, 45, 50, 55, 60, 70, 80},
}

// Method is the trained network.
var Method = &method.Method{
	Name:     "neural",
	Title:    "Neural",
	Summary:  "A trained network that cleans most pages without any tuning, also where writing shows through from the other side.",
	Citation: "Inklift's own network, after Ronneberger, Fischer and Brox, “U-Net: Convolutional Networks for Biomedical Image Segmentation”, 2015",
	Group:    method.Recommended,
	Settings: []*setting.Setting{sensitivity},
	Stages: []method.Stage{
		{Name: "normalized", Title: "Normalized", Help: "The page as the network sees it, with even paper and ink of a standard strength."},
		{Name: "likelihood", Title: "Ink likelihood", Help: "The darker a pixel, the surer the network is that it is ink."},
		{Name: "uncertainty", Title: "Uncertainty", Help: "Dark where the network cannot tell ink from paper, which is where to check the result."},
	},
	Run: func(ctx context.Context, in *method.Input) (*method.Result, error) {
		model, err := shipped()
		if err != nil {
			return nil, err
		}
		return run(ctx, model, in)
	},
}

func run(ctx context.Context, model *unet.Model, in *method.Input) (*method.Result, error) {
	gray := in.Gray
	var color []*raster.Gray
	if in.Color != nil && len(in.Color.Planes) == 3 {
		color = in.Color.Planes
	}
	found, err := method.Remember(in.Memo, "neural odds", model, func() (*verdict, error) {
		seen, err := judge(ctx, model, newFeatures(gray, color), in.Draft)
		if err != nil {
			return nil, err
		}
		return newVerdict(seen), nil
	})
	if err != nil {
		return nil, err
	}
	ink, err := found.inkAt(ctx, in.Values.Int(sensitivity)-int(sensitivity.Default))
	if err != nil {
		return nil, err
	}
	result := &method.Result{Ink: ink, Doubt: found.doubt}
	if found.width > 0 {
		result.Facts = []method.Fact{{Name: "stroke", Value: found.width, Unit: "px"}}
	}
	if in.Memo != nil {
		result.Views = views(in.Memo, gray, found.odds)
	}
	return result, ctx.Err()
}

// views remembers what it draws, as no stage changes with the sensitivity.
func views(memo *method.Memo, gray, odds *raster.Gray) map[string]func(context.Context) (method.View, error) {
	all := map[string]func(context.Context) (method.View, error){}
	for name, draw := range map[string]func() *raster.Gray{
		"normalized":  func() *raster.Gray { return newFeatures(gray, nil).normalized() },
		"likelihood":  func() *raster.Gray { return shade(odds, func(p float64) float64 { return p }) },
		"uncertainty": func() *raster.Gray { return shade(odds, func(p float64) float64 { return 1 - math.Abs(2*p-1) }) },
	} {
		all[name] = func(ctx context.Context) (method.View, error) {
			return method.Remember(memo, "neural "+name, odds, func() (method.View, error) {
				if err := ctx.Err(); err != nil {
					return method.View{}, err
				}
				return method.View{Picture: draw()}, nil
			})
		}
	}
	return all
}
