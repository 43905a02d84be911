package window

import (
	"context"

	"inklift/processing/raster"
)

// Rule turns window statistics into thresholds.
type Rule interface {
	// Thresholds replaces each mean with the threshold of its window.
	Thresholds(mean, deviation []float32)
}

// Formula is the Rule that sums these weights times their terms, where m is the
// window's mean and s its standard deviation.
type Formula struct {
	Mean      float32 // m
	Deviation float32 // s
	Product   float32 // m·s
	Root      float32 // √(m² + s²)
	Constant  float32 // 1
}

// Thresholds implements Rule.
func (f Formula) Thresholds(mean, deviation []float32) {
	weigh(mean, deviation, f.Mean, f.Deviation, f.Product, f.Root, f.Constant)
}

// Binarize marks as ink the pixels at or below their window's threshold, except
// that a flat window is paper.
func Binarize(ctx context.Context, g *raster.Gray, size int, rule Rule) (*raster.Bitmap, error) {
	ink := raster.NewBitmap(g.W, g.H)
	var err error
	if formula, ok := rule.(Formula); ok && canSketch(g, formula) {
		err = sketch(ctx, ink, g, size, formula)
	} else {
		err = Scan(ctx, g, size, func(y int, mean, deviation []float32) {
			rule.Thresholds(mean, deviation)
			mark(ink.Row(y), g.Row(y), mean, deviation)
		})
	}
	if err != nil {
		return nil, err
	}
	return ink, nil
}

// NiblackFormula returns the threshold m + k·s.
func NiblackFormula(k float64) Formula { return Formula{Mean: 1, Deviation: float32(k)} }

// Niblack is Binarize with NiblackFormula.
func Niblack(ctx context.Context, g *raster.Gray, size int, k float64) (*raster.Bitmap, error) {
	return Binarize(ctx, g, size, NiblackFormula(k))
}
