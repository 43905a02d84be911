package neural

import (
	"context"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// In levels of the odds.
const (
	lean            = 8  // towards ink, as losing some is worse than keeping a stain
	shallowestCore  = 16 // beyond even odds: a likelihood of 0.73
	deepestCore     = 56 // and of 0.97
	sensitivityStep = 2
)

// verdict is all that is known of a page before the sensitivity is.
type verdict struct {
	odds  *raster.Gray
	core  int // the level that a mark must reach somewhere
	width float64
	doubt float64
}

// newVerdict asks less of a mark on a page where the network is sure of little,
// or such a page would lose most of its writing.
func newVerdict(seen *opinion) *verdict {
	levels := seen.odds.Histogram()
	clear(levels[evenOdds+1:])
	depth := min(max(2*(evenOdds-levels.Quantile(0.25))/3, shallowestCore), deepestCore)
	return &verdict{odds: seen.odds, core: evenOdds - depth, width: seen.width, doubt: doubt(seen.odds)}
}

// inkAt returns the likely ink, that many steps of sensitivity above the default.
// A mark must have a core of which the network is sure: stray pieces of the
// other side's writing seldom do.
func (v *verdict) inkAt(ctx context.Context, steps int) (*raster.Bitmap, error) {
	shift := steps * sensitivityStep
	return region.Touching(ctx, v.odds.Threshold(evenOdds+lean+shift), v.odds.Threshold(max(v.core+shift, 0)))
}

// doubt returns the share of the possible ink that could as well be paper. The
// rim of a sure stroke is always in doubt, so it does not count.
func doubt(odds *raster.Gray) float64 {
	const unsure = 22 // levels either side of even odds: a likelihood from 0.2 to 0.8
	sure, possible := odds.Threshold(evenOdds-unsure), odds.Threshold(evenOdds+unsure)
	least := 1 + len(odds.Pix)/500 // so that a few specks on a blank leaf raise no alarm
	return float64(possible.AndNot(morph.Dilate(sure)).Count()) / float64(max(possible.Count(), least))
}
