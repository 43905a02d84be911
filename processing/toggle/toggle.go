// Package toggle binarizes with the self-dual multiscale morphological toggle
// of Dorini and Leite: a pixel is ink when it is nearer to the erosion of the
// page than to its dilation.
package toggle

import (
	"context"
	"sync"

	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var (
	sigma = &setting.Setting{
		Key: "sigma", Label: "σ",
		Help: "Higher keeps fainter ink and fills wider strokes, but also keeps more of the paper's grain.",
		Min:  0.02, Max: 1, Default: 0.05, Auto: true, Log: true, Scaling: setting.Length,
		Grid:   []float64{0.025, 0.035, 0.05, 0.07, 0.1, 0.15},
		Useful: setting.Span{Min: 0.02, Max: 0.15},
	}
	iterations = &setting.Setting{
		Key: "iterations", Label: "Iterations",
		Help: "Higher looks further for ink and paper to compare with, which fills broad strokes and clears the paper beside them.",
		Kind: setting.Whole, Min: 1, Max: 100, Default: 10, Scaling: setting.Length,
		Grid:   []float64{3, 10, 20},
		Useful: setting.Span{Min: 1, Max: 10},
	}
)

// Method is the toggle operator.
var Method = &method.Method{
	Name:     "toggle",
	Title:    "Toggle",
	Summary:  "Follows the edges of sharp, narrow strokes through shadows and soft stains.",
	Citation: "L. B. Dorini and N. J. Leite, A multiscale operator for document image binarization, 2009",
	Group:    method.Stained,
	Settings: []*setting.Setting{sigma, iterations},
	Stages: []method.Stage{
		{Name: "dilation", Title: "Dilation", Help: "The lightest paper near each pixel, darkened with its distance."},
		{Name: "erosion", Title: "Erosion", Help: "The darkest ink near each pixel, lightened with its distance."},
		{Name: "operator", Title: "Grey operator", Help: "Each pixel moved to the dilation or the erosion, whichever is nearer."},
	},
	Run: run,
}

func run(ctx context.Context, in *method.Input) (*method.Result, error) {
	page, estimate := in.Gray, estimateSigma(in.Gray)
	shape := newPyramid(in.Values.Or(sigma, estimate), in.Values.Int(iterations))
	ink := raster.NewBitmap(page.W, page.H)
	err := shape.sweep(ctx, page, func(y int, levels []uint8, light, dark []uint16) {
		fastest.decide(ink.Row(y), levels, light, dark)
	})
	if err != nil {
		return nil, err
	}
	ink.ClearPadding()
	return &method.Result{Ink: ink, Views: views(page, shape), Estimates: setting.Values{sigma.Key: estimate}}, nil
}

// views draws all the stages in one sweep, when the first is called for.
func views(page *raster.Gray, shape pyramid) map[string]func(context.Context) (method.View, error) {
	var lock sync.Mutex
	var drawn []*raster.Gray
	stage := func(index int) func(context.Context) (method.View, error) {
		return func(ctx context.Context) (method.View, error) {
			lock.Lock()
			defer lock.Unlock()
			if drawn == nil {
				out := []*raster.Gray{raster.NewGray(page.W, page.H), raster.NewGray(page.W, page.H), raster.NewGray(page.W, page.H)}
				err := shape.sweep(ctx, page, func(y int, levels []uint8, light, dark []uint16) {
					fastest.draw(out[0].Row(y), out[1].Row(y), out[2].Row(y), levels, light, dark)
				})
				if err != nil {
					return method.View{}, err
				}
				drawn = out
			}
			return method.View{Picture: drawn[index]}, nil
		}
	}
	return map[string]func(context.Context) (method.View, error){"dilation": stage(0), "erosion": stage(1), "operator": stage(2)}
}
