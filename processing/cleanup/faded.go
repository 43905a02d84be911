package cleanup

import (
	"context"

	"inklift/processing/raster"
)

// In grey levels.
const (
	fadedRange   = 64  // a faded page spans less
	restoredDark = 40  // where its darkest ink goes, which leaves room below
	restoredPale = 230 // where its lightest paper goes, which leaves room above
	loudestGrain = 10  // to which the grain may be raised
)

// Shares of the pixels that are set aside as noise at each end of the tones.
const (
	strayShare  = 0.001
	forcedShare = 0.005 // when the user insists, so that a blot does not hold the page back
)

// restoreFaded stretches the tones of a page on which everything is pale. Each
// colour is stretched about its own paper, which would otherwise push a tinted
// leaf out of range, and coloured writing with it.
func (p *preparation) restoreFaded(context.Context) error {
	if p.refused(Faded) {
		return nil
	}
	if from, to := p.pyramid().fadedRanges(p.values.On(Faded)); to > 0 {
		p.change(Faded, func(g *raster.Gray) *raster.Gray {
			pale := g.Histogram().Quantile(1 - strayShare)
			var table [256]uint8
			for level := range table {
				table[level] = uint8(min(max(restoredPale+(level-pale)*to/from, 0), 255))
			}
			return g.Map(&table)
		})
	}
	return nil
}

// fadedRanges returns how many grey levels a faded page spans and how many it
// should, or zeros.
func (p *pyramid) fadedRanges(insist bool) (from, to int) {
	const leastGain = 2 // less is not worth a decision
	if small := p.small().Histogram(); !insist && small.Quantile(1-strayShare)-small.Quantile(0) >= fadedRange {
		return 0, 0
	}
	// A lone folio number counts as the darkest ink, and a lone noisy pixel does not.
	counts := p.full().Histogram()
	dark := min(counts.Quantile(strayShare), p.levels[1].Histogram().Quantile(0))
	if insist {
		dark = counts.Quantile(forcedShare)
	}
	from, to = max(counts.Quantile(1-strayShare)-dark, 1), restoredPale-restoredDark
	if !insist {
		to = min(to, from*loudestGrain/max(roughness(p.full()), 1))
		if from >= fadedRange || to < leastGain*from {
			return 0, 0
		}
	}
	return from, max(to, min(from, restoredPale))
}

// roughness returns the median difference between nearby pixels, which is about
// the deviation of the grain.
func roughness(g *raster.Gray) int {
	const (
		apart   = 3      // pixels, past the blur of the scanner
		samples = 50_000 // enough for a median
	)
	var counts raster.Histogram
	for i := apart; i < len(g.Pix); i += 1 + len(g.Pix)/samples {
		counts[abs(int(g.Pix[i])-int(g.Pix[i-apart]))]++
	}
	return counts.Quantile(0.5)
}
