package likelihood

import (
	"context"

	"inklift/internal/cache"
	"inklift/processing/filter"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// In levels either side of even odds.
const (
	unsure   = 22 // a likelihood from 0.2 to 0.8
	possible = 32 // a likelihood over 0.12
)

const (
	rim       = 2  // pixels around a stroke, which are always in doubt
	leastMark = 20 // pixels; anything smaller may be a speck
)

// Possible returns the pixels that might be ink.
func (m *Map) Possible() *raster.Bitmap { return m.Odds.Threshold(Even + possible) }

// Dropped returns the marks that might be writing, by the odds, and that ink lacks.
func Dropped(ctx context.Context, odds *raster.Gray, ink *raster.Bitmap) (*raster.Bitmap, error) {
	return withoutSpecks(ctx, odds.Threshold(Even+possible).AndNot(morph.DilateBy(ink, rim)))
}

// rejectedStage finds the marks that show on the paper, and that the network is sure are no ink.
var rejectedStage = cache.NewStage(func(ctx context.Context, m *Map) (*raster.Bitmap, error) {
	const lightestMark = 215 // of the normalized page; grain is lighter
	calm, err := filter.Gaussian(ctx, m.Normalized(), grainBlur)
	if err != nil {
		return nil, err
	}
	return withoutSpecks(ctx, Unlikely(m.Odds, calm.Threshold(lightestMark)))
})

func withoutSpecks(ctx context.Context, pixels *raster.Bitmap) (*raster.Bitmap, error) {
	marks, err := region.Label(ctx, pixels)
	if err != nil {
		return nil, err
	}
	return marks.Keep(func(i int) bool { return marks.Area(i) >= leastMark }), nil
}

// Unsure returns the pixels that could as well be ink as paper, without the rims of sure strokes.
func Unsure(odds *raster.Gray) *raster.Bitmap {
	return odds.Threshold(Even + unsure).AndNot(morph.DilateBy(odds.Threshold(Even-unsure), rim))
}

// Unlikely returns the ink that lies beyond the rim of all that might be ink.
func Unlikely(odds *raster.Gray, ink *raster.Bitmap) *raster.Bitmap {
	return ink.AndNot(morph.DilateBy(odds.Threshold(Even+possible), rim))
}

// doubt returns the share of the possible ink that is Unsure.
func doubt(odds *raster.Gray) float64 {
	least := 1 + len(odds.Pix)/500 // so that a few specks on a blank leaf raise no alarm
	return float64(Unsure(odds).Count()) / float64(max(odds.Threshold(Even+unsure).Count(), least))
}
