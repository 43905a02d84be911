package cleanup

import "inklift/processing/raster"

const (
	fadedRange   = 64 // a faded page spans fewer grey levels than this
	restoredDark = 40
	restoredPale = 230
	loudestGrain = 10 // grey levels to which the grain may be raised
)

// fadedTable returns the levels that restore a faded page, or nil. They keep the
// order of the tones, so nothing that could be told apart is merged.
func (s *sheet) fadedTable(insist bool) *[256]uint8 {
	if small := s.small().Histogram(); !insist && small.Quantile(0.999)-small.Quantile(0) >= fadedRange {
		return nil
	}
	// A lone folio number counts as the darkest ink, and a lone noisy pixel does not.
	counts := s.full().Histogram()
	dark, pale := min(counts.Quantile(0.001), s.levels[1].Histogram().Quantile(0)), counts.Quantile(0.999)
	if insist {
		dark = counts.Quantile(0.005)
	}
	span := max(pale-dark, 1)
	restored := restoredPale - restoredDark
	if !insist {
		restored = min(restored, span*loudestGrain/max(roughness(s.full()), 1))
		if span >= fadedRange || restored < 2*span {
			return nil
		}
	}
	restored = max(restored, min(span, restoredPale))
	var table [256]uint8
	for level := range table {
		table[level] = uint8(min(max(restoredPale+(level-pale)*restored/span, 0), 255))
	}
	return &table
}

// roughness returns the median difference between nearby pixels, which is about
// the deviation of the grain.
func roughness(g *raster.Gray) int {
	const apart = 3
	var counts raster.Histogram
	for i := apart; i < len(g.Pix); i += 1 + len(g.Pix)/50_000 {
		counts[abs(int(g.Pix[i])-int(g.Pix[i-apart]))]++
	}
	return counts.Quantile(0.5)
}
