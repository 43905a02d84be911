package likelihood

import (
	"context"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/rowwise"
	"inklift/processing/internal/unet"
	"inklift/processing/raster"
)

// The network is at its best on strokes of four to eight pixels. A run at half the
// size sees twice as far and errs in other places, and one at twice the size
// keeps hairlines. They are blended by the width of the strokes, in pixels.
const (
	hairline    = 2.5 // up to this, the run at twice the size has its largest share
	thinStroke  = 3.2 // below this, that run has a share; above it, the run at half the size
	plainStroke = 7.5 // at this, the latter has half; a page with broader strokes is halved again
)

const (
	whole     = 16 // the sum of the shares in a blend, as rowwise.Blend counts them
	mostShare = 12 // of the second run

	// mostLighter is how many levels nearer to paper the second run may be taken to
	// lie. A dot is too small for it to see, and must not go for that.
	mostLighter = 3 * LevelsAUnit

	mostDoubled = 4_500_000 // pixels; doubling more would take longer than two A4 scans
	leastHalved = 40        // pixels each way; a smaller page is not halved again
)

// acrossScales returns the odds of a page, from the sizes that suit its writing.
// A draft's strokes are thin only because it was shrunk, so it gets one run.
func acrossScales(ctx context.Context, model *unet.Model, page *features, draft bool) (*raster.Gray, error) {
	if draft {
		return page.survey(ctx, model)
	}
	odds, err := withHalf(ctx, model, page, nil)
	if err != nil {
		return nil, err
	}
	ink := odds.Threshold(Even)
	width := widthOf(ink)
	share := min(int(mostShare*(thinStroke-width)/(thinStroke-hairline)), mostShare)
	// A few specks are thin too, but no reason for a run that takes four times as long.
	if share <= 0 || len(odds.Pix) > mostDoubled || ink.Count() < len(odds.Pix)/500 {
		return odds, nil
	}
	large, err := page.doubled().refine(ctx, model, odds)
	if err != nil {
		return nil, err
	}
	// Soft strokes, once enlarged, can pass for show-through. That run may move outlines, but take no stroke away.
	fine := large.Halve()
	lost := morph.Dilate(ink.AndNot(morph.Dilate(fine.Threshold(Even))))
	for y := range odds.H {
		own, other := odds.Row(y), fine.Row(y)
		morph.EachSet(lost.Row(y), func(x int) { other[x] = own[x] })
	}
	blend(odds.Pix, fine.Pix, share)
	return odds, nil
}

// withHalf blends the odds of a page and of the page at half the size. own is the
// first of these, or nil if that has not been needed yet.
func withHalf(ctx context.Context, model *unet.Model, page *features, own *raster.Gray) (*raster.Gray, error) {
	half := page.halved()
	run := half.odds
	if own == nil {
		run = half.survey
	}
	small, err := run(ctx, model)
	if err != nil {
		return nil, err
	}
	page.writing.front = half.writing.front
	width := 2 * widthOf(small.Threshold(Even))
	if width > 2*plainStroke && min(small.W, small.H) > leastHalved {
		if small, err = withHalf(ctx, model, half, small); err != nil {
			return nil, err
		}
	}
	if own == nil {
		if own, err = page.refine(ctx, model, small); err != nil {
			return nil, err
		}
	}
	width = min(width, widthOf(own.Threshold(Even)))
	share := min(max(int(whole/2*(width-thinStroke)/(plainStroke-thinStroke)), 0), mostShare)
	if share > 0 {
		eachEnlargedRow(small, own.H, func(y int, row []uint8) { blend(own.Row(y), row, share) })
	}
	return own, nil
}

// blend mixes a share of other into own.
func blend(own, other []uint8, share int) { rowwise.Blend(own, other, uint16(share), mostLighter) }
