package likelihood

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/filter"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
)

const (
	grainBlur    = 0.8  // the σ, in pixels, that calms the grain and spares hairlines
	firmQuantile = 0.93 // of the ink's strength, above which lies the page's firmest ink
	rimFactor    = 3    // a stroke's rim is this many times paler than its core
)

// strength says how dark the stroke at each pixel is.
type strength struct {
	levels *raster.Gray // 255 less the share of the paper's light that it takes, in 255ths
	firm   int          // that share for the page's firmest ink
}

// firmerThan returns the pixels whose stroke is at least that share as dark as the firmest ink.
func (s *strength) firmerThan(share float64) *raster.Bitmap {
	return s.levels.Threshold(255 - int(share*float64(s.firm)))
}

func (m *Map) strength(ctx context.Context) (*strength, error) {
	return method.Remember(&m.memo, "strength", true, func() (*strength, error) {
		calm, err := filter.Gaussian(ctx, m.Normalized(), grainBlur)
		if err != nil {
			return nil, err
		}
		cores, err := window.Lowest(ctx, calm, 2*int(m.Width/2)+5)
		if err != nil {
			return nil, err
		}
		var ofInk raster.Histogram
		for i, own := range calm.Pix {
			// Beside a dark stroke, pale show-through must not pass for its rim.
			cores.Pix[i] = uint8(max(int(cores.Pix[i]), 255-rimFactor*(255-int(own))))
			if m.Odds.Pix[i] <= Even {
				ofInk[255-cores.Pix[i]]++
			}
		}
		return &strength{cores, ofInk.Quantile(firmQuantile)}, nil
	})
}

// Normalized returns the page divided by its paper, which is white. A solid is
// held against the paper around it.
func (m *Map) Normalized() *raster.Gray {
	paper := newPlane(m.gray.Halve()).paper
	for i, around := range enclosing(paper).Pix {
		if paper.Pix[i] < around/2 && m.Odds.At(i%paper.W*2*cell, i/paper.W*2*cell) <= Even {
			paper.Pix[i] = around
		}
	}
	out, darkness := raster.NewGray(m.gray.W, m.gray.H), solidDarkness()
	parallel.Rows(out.H, func(from, to int) {
		tones := make([]uint8, (out.W+1)/2)
		for y := from; y < to; y++ {
			interpolate(tones, paper, 0, y/2)
			row := out.Row(y)
			for x, level := range m.gray.Row(y) {
				row[x] = uint8(255 - max(darkness[tones[x/2]][level]/2, 0))
			}
		}
	})
	return out
}
