package cleanup

import (
	"context"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/skeleton"
	"inklift/processing/raster"
)

// reweigh moves the outline of the ink outwards by the given pixels, or inwards
// as far as the centre line, so that no stroke breaks and no dot goes.
func reweigh(ctx context.Context, ink *raster.Bitmap, pixels int) (*raster.Bitmap, error) {
	if pixels >= 0 {
		return grow(ink, pixels), ctx.Err()
	}
	centres, err := skeleton.Thin(ctx, ink)
	if err != nil {
		return nil, err
	}
	return centres.Or(grow(ink.Invert(), -pixels).Invert()), nil
}

// grow dilates by a cross and a square in turn. The octagon that they add up to
// treats slanted strokes nearly like upright ones.
func grow(b *raster.Bitmap, pixels int) *raster.Bitmap {
	for step := range pixels {
		if step%2 == 0 {
			b = dilateCross(b)
		} else {
			b = morph.Dilate(b)
		}
	}
	return b
}

func dilateCross(b *raster.Bitmap) *raster.Bitmap {
	out := raster.NewBitmap(b.W, b.H)
	for y := range b.H {
		above, row, below, grown := b.Row(max(y-1, 0)), b.Row(y), b.Row(min(y+1, b.H-1)), out.Row(y)
		for i, word := range row {
			grown[i] |= word | word<<1 | word>>1 | above[i] | below[i]
			if i > 0 {
				grown[i] |= row[i-1] >> 63
				grown[i-1] |= word << 63
			}
		}
	}
	out.ClearPadding()
	return out
}
