// Package filter prepares a scan for a method: it turns colour into grey and
// smooths away noise. Beyond the page's edge, every filter sees the nearest
// pixel repeated. All arithmetic on pixels is in integers, so the results are
// the same on every processor.
package filter

import (
	"context"

	"inklift/processing/raster"
	"inklift/processing/setting"
)

// The settings of the filters. Their grids are those of Adamski and Pryzmont,
// and leave out 0, which turns a filter off.
var (
	Sigma = &setting.Setting{
		Key: "filter.sigma", Label: "σ",
		Help: "Higher blurs away more of the paper's grain, and softens fine strokes with it; 0 is off.",
		Max:  10, Scaling: setting.Length,
		Grid:   []float64{0.8, 1.1}, // the usual widths of 3×3 and 5×5 masks
		Useful: setting.Span{Min: 0.3, Max: 2},
	}
	Iterations = &setting.Setting{
		Key: "filter.iterations", Label: "Iterations",
		Help: "Higher smooths the paper more while strokes keep their edges; 0 is off.",
		Kind: setting.Whole, Max: 50, Scaling: setting.Area, // diffusion spreads with the root of time
		Grid: []float64{5, 10},
	}
	K = &setting.Setting{
		Key: "filter.k", Label: "Edge strength (K)",
		Help: "Iterations smooth away differences of fewer grey levels than this, so lower spares fainter strokes.",
		Min:  1, Max: 100, Default: 15, Log: true, Advanced: true,
		Useful: setting.Span{Min: 4, Max: 50},
	}
	Median = &setting.Setting{
		Key: "filter.median", Label: "Median",
		Help: "Higher removes larger specks, but also strokes under half this many pixels wide; 0 is off.",
		Kind: setting.Odd, Max: largestMedian, Scaling: setting.Length, Advanced: true,
		Grid:   []float64{3, 5},
		Useful: setting.Span{Min: 3, Max: 7},
	}
	kuwaharaSize = &setting.Setting{
		Key: "filter.kuwahara", Label: "Kuwahara",
		Help: "Higher flattens more texture and keeps edges sharp, but narrows strokes; 0 is off.",
		Kind: setting.Odd, Max: 15, Scaling: setting.Length, Advanced: true,
		Grid:   []float64{3, 5},
		Useful: setting.Span{Min: 3, Max: 9},
	}
)

// Settings lists the settings that Apply reads.
var Settings = []*setting.Setting{Sigma, Iterations, K, Median, kuwaharaSize}

// Apply runs the filters that are on: median, Gaussian, Perona–Malik, then
// Kuwahara. The median leads because the others would smear or keep the specks
// that it removes. When all are off, Apply returns g itself.
func Apply(ctx context.Context, g *raster.Gray, values setting.Values) (*raster.Gray, error) {
	g, err := median(ctx, g, values.Int(Median))
	if err != nil {
		return nil, err
	}
	if g, err = Gaussian(ctx, g, values.Real(Sigma)); err != nil {
		return nil, err
	}
	if g, err = peronaMalik(ctx, g, values.Int(Iterations), values.Real(K)); err != nil {
		return nil, err
	}
	return kuwahara(ctx, g, values.Int(kuwaharaSize))
}
