package neural

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/metric"
	"inklift/processing/neural/internal/unet"
	"inklift/processing/raster"
)

// The network is at its best on strokes of four to eight pixels, so the widths
// that it finds decide at which sizes it looks at a page.
const (
	thinStroke  = 4.0  // below this, it also looks at twice the size
	plainStroke = 6.5  // above this, its view at half the size starts to count
	broadStroke = 18.0 // from here on, only that view counts

	// Doubling a page with more pixels would take longer than a whole A4 scan.
	mostDoubled = 2_300_000
)

// The shares of a second view in a blend.
const (
	whole         = 16
	doubledShare  = 8
	halvedShare   = 12 // at most
	sharePerPixel = 3  // of a stroke's width above plainStroke
)

// opinion is what the network makes of a page.
type opinion struct {
	odds  *raster.Gray
	ink   *raster.Bitmap
	width float64 // of a stroke, in pixels; 0 on a blank page
}

func newOpinion(odds *raster.Gray) *opinion {
	ink := odds.Threshold(evenOdds)
	return &opinion{odds, ink, metric.StrokeWidth(ink)}
}

// judge looks at a page at the sizes that suit its writing.
func judge(ctx context.Context, model *unet.Model, page *features, draft bool) (*opinion, error) {
	if draft {
		return glance(ctx, model, page)
	}
	found, err := withHalf(ctx, model, page, nil)
	if err != nil || found.width == 0 || found.width >= thinStroke || len(page.gray.Pix) > mostDoubled {
		return found, err
	}
	large, err := page.doubled().view(ctx, model)
	if err != nil {
		return nil, err
	}
	fine := large.Halve()
	if 3*fine.Threshold(evenOdds).Count() < 2*found.ink.Count() {
		return found, nil // soft strokes, once enlarged, pass for the other side's
	}
	return newOpinion(blend(found.odds, fine, doubledShare, raster.NewBitmap(page.half.points.W, page.half.points.H))), nil
}

// glance is judge for a draft, whose strokes are thin only because it was
// shrunk: one view, unless they are broad.
func glance(ctx context.Context, model *unet.Model, page *features) (*opinion, error) {
	own, err := page.view(ctx, model)
	if err != nil {
		return nil, err
	}
	if found := newOpinion(own); found.width <= plainStroke {
		return found, nil
	}
	return withHalf(ctx, model, page, own)
}

// withHalf joins the network's views of a page and of the page at half the
// size. own is the first of these, or nil if that has not been needed yet.
func withHalf(ctx context.Context, model *unet.Model, page *features, own *raster.Gray) (*opinion, error) {
	half := page.halved()
	small, err := half.view(ctx, model)
	if err != nil {
		return nil, err
	}
	coarse := newOpinion(small)
	if coarse.width > plainStroke {
		if coarse, err = withHalf(ctx, model, half, small); err != nil {
			return nil, err
		}
	}
	enlarged, width := enlarge(coarse.odds, page.gray.W, page.gray.H), 2*coarse.width
	if width >= broadStroke {
		return newOpinion(enlarged), nil
	}
	if own == nil {
		if own, err = page.view(ctx, model); err != nil {
			return nil, err
		}
	}
	width = min(width, metric.StrokeWidth(own.Threshold(evenOdds)))
	share := min(max(int(sharePerPixel*(width-plainStroke)), 0), halvedShare)
	return newOpinion(blend(own, enlarged, share, broadParts(coarse.ink))), nil
}

// broadParts returns the ink of a halved page whose strokes reach broadStroke:
// headings and initials, which are broad whatever the rest of the page is.
func broadParts(ink *raster.Bitmap) *raster.Bitmap {
	const reach = (broadStroke/2 - 1) / 2
	for range int(reach) {
		ink = morph.Erode(ink)
	}
	for range int(reach) {
		ink = morph.Dilate(ink)
	}
	return ink
}

// blend overwrites other with a share of itself mixed into own, and returns it.
// The share is halvedShare where broad, which has half the size, is set.
func blend(own, other *raster.Gray, share int, broad *raster.Bitmap) *raster.Gray {
	const span = 2 * 64 // the pixels under one word of broad
	parallel.Rows(own.H, func(from, to int) {
		for y := from; y < to; y++ {
			for i, word := range broad.Row(y / 2) {
				src := own.Row(y)[i*span : min((i+1)*span, own.W)]
				dst := other.Row(y)[i*span:][:len(src)]
				if word == 0 && share == 0 {
					copy(dst, src)
					continue
				}
				for x, level := range src {
					part := uint(share)
					if word>>(x>>1&63)&1 != 0 {
						part = halvedShare
					}
					dst[x] = uint8(((whole-part)*uint(level) + part*uint(dst[x]) + whole/2) / whole)
				}
			}
		}
	})
	return other
}
