package likelihood

import (
	"context"
	"math"
	"slices"

	"inklift/internal/cache"
	"inklift/internal/parallel"
	"inklift/processing/filter"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/window"
	"inklift/processing/raster"
)

const (
	grainBlur    = 0.8  // the σ, in pixels, that calms the grain and spares hairlines
	firmQuantile = 0.93 // of the ink's strength, above which lies the page's firmest ink
	rimFactor    = 3    // a stroke's rim is this many times paler than its core
	bandRows     = 512
)

// strength says how dark the stroke is, at each pixel that is ink at some sensitivity below 0.
type strength struct {
	pixels *raster.Bitmap
	levels [][]uint8 // by row, for each of its pixels: 255 less the share of the paper's light that it takes, in 255ths
	firm   int       // that share for the page's firmest ink
}

// firmerThan returns the pixels whose stroke is at least that share as dark as the firmest ink.
func (s *strength) firmerThan(share float64) *raster.Bitmap {
	out, limit := raster.NewBitmap(s.pixels.W, s.pixels.H), 255-int(share*float64(s.firm))
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			words, levels, next := out.Row(y), s.levels[y], 0
			for i, word := range s.pixels.Row(y) {
				for ; word != 0; word, next = word&(word-1), next+1 {
					if int(levels[next]) <= limit {
						words[i] |= word & -word
					}
				}
			}
		}
	})
	return out
}

var strengthStage = cache.NewStage(func(ctx context.Context, m *Map) (*strength, error) { return m.measureStrength(ctx, bandRows) })

// measureStrength works on so many rows at a time, so that it needs no grey picture of the whole page.
func (m *Map) measureStrength(ctx context.Context, rows int) (*strength, error) {
	paper, reach := m.paper(), int(m.Width/2)+2
	height, overlap := m.gray.H, reach+int(math.Ceil(3*grainBlur))
	s := &strength{pixels: m.Odds.Threshold(Even + inkBias + agreementBonus), levels: make([][]uint8, height)}
	var ofInk raster.Histogram
	var levels []uint8
	for from := 0; from < height; from += rows {
		to, top := min(from+rows, height), max(from-overlap, 0)
		calm, err := filter.Gaussian(ctx, m.divide(paper, top, min(to+overlap, height)), grainBlur)
		if err != nil {
			return nil, err
		}
		cores, err := window.Lowest(ctx, calm, 2*reach+1)
		if err != nil {
			return nil, err
		}
		for y := from; y < to; y++ {
			own, core, odds := calm.Row(y-top), cores.Row(y-top), m.Odds.Row(y)
			levels = levels[:0]
			morph.EachSet(s.pixels.Row(y), func(x int) {
				// Beside a dark stroke, pale show-through must not pass for its rim.
				level := uint8(max(int(core[x]), 255-rimFactor*(255-int(own[x]))))
				if levels = append(levels, level); odds[x] <= Even {
					ofInk[255-level]++
				}
			})
			s.levels[y] = slices.Clone(levels)
		}
	}
	s.firm = ofInk.Quantile(firmQuantile)
	return s, nil
}

// Normalized returns the page divided by its paper, which is white.
func (m *Map) Normalized() *raster.Gray { return m.divide(m.paper(), 0, m.gray.H) }

// paper returns the paper's tone in each cell. A solid is held against the paper around it.
func (m *Map) paper() *raster.Gray {
	paper := newPlane(m.gray.Halve()).paper
	for i, around := range enclosing(paper).Pix {
		if paper.Pix[i] < around/2 && m.Odds.At(i%paper.W*2*cell, i/paper.W*2*cell) <= Even {
			paper.Pix[i] = around
		}
	}
	return paper
}

// divide returns rows [top, bottom) of Normalized.
func (m *Map) divide(paper *raster.Gray, top, bottom int) *raster.Gray {
	out, darkness := raster.NewGray(m.gray.W, bottom-top), solidDarkness()
	parallel.Rows(out.H, func(from, to int) {
		tones := make([]uint8, (out.W+1)/2)
		for y := top + from; y < top+to; y++ {
			interpolate(tones, paper, 0, y/2)
			row := out.Row(y - top)
			for x, level := range m.gray.Row(y) {
				row[x] = uint8(255 - max(darkness[tones[x/2]][level]/2, 0))
			}
		}
	})
	return out
}
