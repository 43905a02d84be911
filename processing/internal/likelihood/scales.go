package likelihood

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/internal/unet"
	"inklift/processing/metric"
	"inklift/processing/raster"
)

// The network is at its best on strokes of four to eight pixels. A second run at
// half the size sees twice as far and errs in other places, so the two are
// blended by the width of the strokes, in pixels.
const (
	thinStroke  = 3.0  // up to this, the run at half the size has no share
	plainStroke = 7.5  // at this it has half; a page with broader strokes is halved again
	broadStroke = 18.0 // from here on, only that run counts
)

// The shares of the run at half the size.
const (
	whole     = 16
	mostShare = 12
)

// acrossScales returns the odds of a page, from the sizes that suit its writing.
// A draft's strokes are thin only because it was shrunk, so it gets one run.
func acrossScales(ctx context.Context, model *unet.Model, page *features, draft bool) (*raster.Gray, error) {
	if draft {
		return page.odds(ctx, model)
	}
	return withHalf(ctx, model, page, nil)
}

func widthOf(odds *raster.Gray) float64 { return metric.StrokeWidth(odds.Threshold(Even)) }

// withHalf blends the odds of a page and of the page at half the size. own is the
// first of these, or nil if that has not been needed yet.
func withHalf(ctx context.Context, model *unet.Model, page *features, own *raster.Gray) (*raster.Gray, error) {
	half := page.halved()
	small, err := half.odds(ctx, model)
	if err != nil {
		return nil, err
	}
	width := 2 * widthOf(small)
	if width > 2*plainStroke && min(small.W, small.H) > 2*broadStroke {
		if small, err = withHalf(ctx, model, half, small); err != nil {
			return nil, err
		}
	}
	if own == nil {
		if own, err = page.odds(ctx, model); err != nil {
			return nil, err
		}
	}
	width = min(width, widthOf(own))
	share := min(max(int(whole/2*(width-thinStroke)/(plainStroke-thinStroke)), 0), mostShare)
	if share > 0 {
		blend(own, enlarge(small, own.W, own.H), share)
	}
	return own, nil
}

// blend mixes a share of other into own.
func blend(own, other *raster.Gray, share int) {
	parallel.Rows(own.H, func(from, to int) {
		dst := own.Pix[from*own.W : to*own.W]
		for i, level := range other.Pix[from*own.W:][:len(dst)] {
			dst[i] = uint8(((whole-share)*int(dst[i]) + share*int(level) + whole/2) / whole)
		}
	})
}
