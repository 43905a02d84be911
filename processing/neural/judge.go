package neural

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/neural/internal/unet"
	"inklift/processing/raster"
)

// verdict is what the network makes of a page.
type verdict struct {
	odds  *raster.Gray
	width float64 // of a stroke, in pixels; 0 on a blank page
	doubt float64
}

func judge(ctx context.Context, model *unet.Model, page *features) (*verdict, error) {
	odds, err := page.judge(ctx, model)
	if err != nil {
		return nil, err
	}
	ink := odds.Threshold(evenOdds)
	return &verdict{odds: odds, width: strokeWidth(ink), doubt: doubt(odds)}, nil
}

// strokeWidth returns twice the ink's area over the length of its outline.
func strokeWidth(ink *raster.Bitmap) float64 {
	area := ink.Count()
	return 1.8 * float64(area) / float64(max(area-morph.Erode(ink).Count(), 1))
}

// doubt returns the share of the possible ink that could as well be paper. The
// rim of a sure stroke is always in doubt, so it does not count.
func doubt(odds *raster.Gray) float64 {
	const unsure = 22 // levels either side of even odds: a likelihood from 0.2 to 0.8
	sure, possible := odds.Threshold(evenOdds-unsure), odds.Threshold(evenOdds+unsure)
	return float64(possible.AndNot(morph.Dilate(sure)).Count()) / float64(max(possible.Count(), 1))
}

// enlarge interpolates a picture that was halved from w by h pixels.
func enlarge(small *raster.Gray, w, h int) *raster.Gray {
	out := raster.NewGray(w, h)
	parallel.Rows(h, func(from, to int) {
		line := make([]uint8, 2*small.W)
		for y := from; y < to; y++ {
			near, far := small.Row(y/2), small.Row(min(max(y/2-1+y%2*2, 0), small.H-1))
			here := 3*int(near[0]) + int(far[0])
			before := here
			for x := range near {
				next := min(x+1, len(near)-1)
				after := 3*int(near[next]) + int(far[next])
				line[2*x], line[2*x+1] = uint8((3*here+before+8)>>4), uint8((3*here+after+8)>>4)
				before, here = here, after
			}
			copy(out.Row(y), line)
		}
	})
	return out
}
