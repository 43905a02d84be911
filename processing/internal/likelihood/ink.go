package likelihood

import (
	"bytes"
	"context"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/internal/region"
	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
)

// In levels of the odds.
const (
	inkBias        = 4  // towards ink, as losing some is worse than keeping a stain
	agreementBonus = 3  // where a second method finds ink too
	sureCore       = 16 // beyond even odds, which a speck must reach somewhere to stay

	// What the ends of the sensitivity add.
	firmestShift  = -24
	faintestShift = 40
	faintestTrace = 48 // to the agreementBonus
)

const (
	firmestShare = 0.8  // of the firmest ink's darkness, below which the lowest sensitivity keeps nothing
	speckArea    = 0.49 // in squares of the stroke width; a smaller mark is a speck
)

// Ink returns the page's ink. Sensitivity runs from -1, for the firmest ink
// only, to 1 for the faintest trace, and raising it never takes ink away.
// Pixels that a second method took for ink, in agreed, need less likelihood;
// it may be nil, and must not shrink as the sensitivity rises.
func (m *Map) Ink(ctx context.Context, sensitivity float64, agreed *raster.Bitmap) (*raster.Bitmap, error) {
	if m.Bitonal {
		return m.Odds.Threshold(0), ctx.Err()
	}
	lower, higher := max(-sensitivity, 0), max(sensitivity, 0)
	shift := int(math.Round(float64(lower*firmestShift) + float64(higher*faintestShift)))
	level := Even + inkBias + shift
	ink, cores := m.cut(level, level+agreementBonus+int(higher*faintestTrace), Even-sureCore+shift, agreed)
	marks, err := region.Label(ctx, ink)
	if err != nil {
		return nil, err
	}
	sure, speck := marks.Overlap(cores), int(speckArea*m.Width*m.Width)
	ink = marks.Keep(func(i int) bool { return sure[i] > 0 || marks.Area(i) >= speck })
	if lower == 0 {
		return ink, nil
	}
	s, err := strengthStage.Run(ctx, &m.cache, m)
	if err != nil {
		return nil, err
	}
	return ink.And(s.firmerThan(firmestShare * math.Sqrt(lower))), nil
}

// cut thresholds the odds three times in one pass, and leaves level 255 paper. The ink is
// what reaches plain, or withBonus where a second method agreed; the cores are what reaches sure.
func (m *Map) cut(plain, withBonus, sure int, agreed *raster.Bitmap) (ink, cores *raster.Bitmap) {
	odds := m.Odds
	limits := func(level int) []uint8 { return bytes.Repeat([]uint8{uint8(min(max(level+1, 0), 255))}, odds.W) }
	plainLimits, agreedLimits, sureLimits := limits(plain), limits(withBonus), limits(sure)
	ink, cores = raster.NewBitmap(odds.W, odds.H), raster.NewBitmap(odds.W, odds.H)
	parallel.Rows(odds.H, func(from, to int) {
		for y := from; y < to; y++ {
			row, words, spare := odds.Row(y), ink.Row(y), cores.Row(y)
			rowwise.Below(words, row, plainLimits)
			if agreed != nil {
				rowwise.Below(spare, row, agreedLimits)
				for i, word := range agreed.Row(y) {
					words[i] |= word & spare[i]
				}
				clear(spare)
			}
			rowwise.Below(spare, row, sureLimits)
		}
	})
	return ink, cores
}
