package background

import (
	"context"
	"math"
	"sync"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// pairTable holds a byte for each background level (high byte) and page level (low byte).
type pairTable [1 << 16]uint8

// ratio is F in Eq. 1.
func ratio(pair int) float64 { return float64(pair&0xff+1) / float64(pair>>8+1) }

// extremes holds the range of a page's levels and of their ratios to the background.
type extremes struct {
	darkest, lightest int
	lowest, highest   float64
}

// published is Eq. 1, which stretches the ratios over the page's own range of levels.
func (e extremes) published(ratio float64) float64 {
	if e.highest == e.lowest {
		return float64(e.lightest) // a page that equals its background is all paper
	}
	return float64(e.darkest) + (ratio-e.lowest)*float64(e.lightest-e.darkest)/(e.highest-e.lowest)
}

// gain returns the levels that anchored gives to a change of 1 in the ratio.
func (e extremes) gain() float64 { return paperLevel / max(1-e.lowest, leastDepth) }

// anchored puts a ratio of 1 at paperLevel and the darkest ink at 0.
func (e extremes) anchored(ratio float64) float64 { return paperLevel + float64((ratio-1)*e.gain()) }

// divide writes to dst the ratio of page to paper, turned into levels by scale.
func divide(ctx context.Context, dst, page, paper *raster.Gray, scale func(extremes, float64) float64) (extremes, error) {
	found := extremes{darkest: 255, lowest: math.Inf(1)}
	occurs, err := occurringPairs(ctx, page, paper)
	if err != nil {
		return found, err
	}
	for pair, present := range occurs {
		if present != 0 {
			found.darkest, found.lightest = min(found.darkest, pair&0xff), max(found.lightest, pair&0xff)
			found.lowest, found.highest = min(found.lowest, ratio(pair)), max(found.highest, ratio(pair))
		}
	}
	var levels pairTable
	for pair, present := range occurs {
		if present != 0 {
			levels[pair] = uint8(min(max(math.Round(scale(found, ratio(pair))), 0), 255))
		}
	}
	return found, parallel.Bands(ctx, len(dst.Pix), 1<<16, func(from, to int) {
		out := dst.Pix[from:to]
		pages, papers := page.Pix[from:to], paper.Pix[from:to]
		for i := range out {
			out[i] = levels[uint16(papers[i])<<8|uint16(pages[i])]
		}
	})
}

func occurringPairs(ctx context.Context, page, paper *raster.Gray) (*pairTable, error) {
	var all pairTable
	var lock sync.Mutex
	err := parallel.Bands(ctx, len(page.Pix), 1<<20, func(from, to int) {
		var occurs pairTable
		papers := paper.Pix[from:to]
		for i, level := range page.Pix[from:to] {
			occurs[uint16(papers[i])<<8|uint16(level)] = 1
		}
		lock.Lock()
		defer lock.Unlock()
		for pair, found := range &occurs {
			all[pair] |= found
		}
	})
	return &all, err
}
