// Package toggle binarizes with the self-dual multiscale morphological toggle
// of Dorini and Leite: a pixel is ink when it is nearer to the erosion of the
// page than to its dilation.
package toggle

import (
	"context"

	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

var (
	sigma = &setting.Setting{
		Key: "sigma", Label: "σ",
		Help: "Higher keeps fainter ink and fills wider strokes, but also keeps more of the paper's grain.",
		Min:  0.02, Max: 1, Default: 0.06, Log: true, Scaling: setting.Length,
		Grid: []float64{0.03, 0.045, 0.06, 0.08, 0.12, 0.2},
	}
	iterations = &setting.Setting{
		Key: "iterations", Label: "Iterations",
		Help: "Higher looks further for ink and paper to compare with, which fills broad strokes and clears the paper beside them.",
		Kind: setting.Whole, Min: 1, Max: 100, Default: 10, Scaling: setting.Length,
		Grid: []float64{3, 10, 20},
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
	page, shape := in.Gray, newPyramid(in.Values.Real(sigma), in.Values.Int(iterations))
	ink := raster.NewBitmap(page.W, page.H)
	err := shape.sweep(ctx, page, func(y int, levels []uint8, light, dark []uint16) {
		fastest.decide(ink.Row(y), levels, light, dark)
	})
	if err != nil {
		return nil, err
	}
	ink.ClearPadding()

	// A stage is the page with each level moved by some part of its rise to the
	// dilation or its fall to the erosion.
	stage := func(move func(rise, fall int) int) func(context.Context) (method.View, error) {
		return func(ctx context.Context) (method.View, error) {
			out := raster.NewGray(page.W, page.H)
			err := shape.sweep(ctx, page, func(y int, levels []uint8, light, dark []uint16) {
				row := out.Row(y)
				for x := range row {
					row[x] = uint8((int(levels[x])*unit + move(gaps(levels[x], light[x], dark[x])) + unit/2) / unit)
				}
			})
			return method.View{Picture: out}, err
		}
	}
	return &method.Result{Ink: ink, Views: map[string]func(context.Context) (method.View, error){
		"dilation": stage(func(rise, _ int) int { return rise }),
		"erosion":  stage(func(_, fall int) int { return -fall }),
		"operator": stage(nearer),
	}}, nil
}

// nearer is the paper's Eq. 8: the shorter move, or none in a tie.
func nearer(rise, fall int) int {
	return rise&((rise-fall)>>31) - fall&((fall-rise)>>31) // without a branch, which grain would defeat
}
