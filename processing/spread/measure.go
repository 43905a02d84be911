package spread

import "slices"

const (
	beside  = 6   // pixels from a cut, just clear of a line
	clearOf = 40  // pixels from a cut, past most of a fold's shadow
	likely  = 0.5 // evidence from which a cell counts as what it looks like
)

// measures describe a cut and the two pages that it would make.
type measures struct {
	aspect float32 // the book's width over its height

	// Means along the cut, from 0 to 1.
	line, shadow float32 // of the evidence
	crossed      float32 // of whether marks run across it
	rival        float32 // of the evidence for the best line parallel to it

	// Shares of the paper's tone.
	depth  float32 // by which the line is darker than the paper beside it
	shade  float32 // by which the paper darkens towards the cut, on the side where it does so less
	unlike float32 // by which the two pages' paper differs

	margin  float32 // the share of the height that is plain paper past the line's ends, at the end with less
	writing float32 // the share of cells that are written on, on the page with fewer
	edged   bool    // the outer edge of that page shows
}

func (b *book) measure(cut line) (m measures) {
	m.aspect = float32(b.width()) * bands / float32((b.bottom-b.top)*b.h)
	lines, shadows := cut.along(&b.line, 1), cut.along(&b.shadow, 1)
	m.line, m.shadow, m.rival = b.inside(lines), b.inside(shadows), b.rival(cut)

	var crossed, depths, plain [bands]float32
	for band, written := range b.written {
		x, tones := cut.at(band), b.tone[band]
		if min(mean(written, x-2*beside, x-beside/2), mean(written, x+beside/2+1, x+2*beside+1), mean(written, x-beside, x+beside+1)) > likely {
			crossed[band] = 1
		}
		paper := min(mean(tones, x-beside-1, x-beside+2), mean(tones, x+beside-1, x+beside+2))
		depths[band] = 1 - min(mean(tones, x-1, x), mean(tones, x, x+1), mean(tones, x+1, x+2))/max(paper, 1)
		if max(lines[band], shadows[band]) < clearFold && abs(paper-b.paper) < samePaper*b.paper {
			plain[band] = 1
		}
	}
	m.crossed, m.depth = b.inside(crossed[:]), quantile(depths[b.top:b.bottom], 0.5)
	m.margin = min(mean(plain[:], 0, bands/4), mean(plain[:], 3*bands/4, bands)) * bands / 4 / float32(b.bottom-b.top)

	left, right := b.page(cut, -1), b.page(cut, 1)
	m.writing, m.shade = min(left.writing, right.writing), min(left.shade, right.shade)
	m.edged = left.writing <= right.writing && left.edged || right.writing < left.writing && right.edged
	m.unlike = abs(left.paper-right.paper) / max(left.paper, right.paper, 1)
	return m
}

// inside returns the mean over the book's bands, without the two that hold its edges.
func (b *book) inside(values []float32) float32 { return mean(values, b.top+1, b.bottom-1) }

// rival looks well away from the cut and from the book's edges.
func (b *book) rival(cut line) float32 {
	scores := []float32{0}
	for off := b.width() / 16; off < b.width()/3; off++ {
		for _, x := range []int{cut.x - off, cut.x + off} {
			scores = append(scores, b.inside(line{x, cut.lean}.along(&b.line, 1)))
		}
	}
	return slices.Max(scores)
}

// page describes one side of a cut.
type page struct {
	writing, paper, shade float32
	edged                 bool
}

// page measures the side that lies in a direction, -1 or 1.
func (b *book) page(cut line, direction int) page {
	const paperQuantile = 0.8 // of the cells' tones, which lies above the writing
	strip := func(cells *[bands][]float32, near, far int) (values []float32) {
		for band := b.top + 1; band < b.bottom-1; band++ {
			for off := near; off <= far; off++ {
				values = append(values, cells[band][min(max(cut.at(band)+direction*off, 0), b.w-1)])
			}
		}
		return values
	}
	paper := func(near, far int) float32 { return quantile(strip(&b.tone, near, far), paperQuantile) }
	written := strip(&b.written, b.width()/20, b.width()/3)
	edged := direction < 0 && b.left > 0 || direction > 0 && b.right < b.w // against a dark surround
	for off := b.width() / 3; off < b.width()/2 && !edged; off++ {
		edged = b.inside(line{cut.x + direction*off, cut.lean}.along(&b.line, beside/2)) >= likely
	}
	return page{
		edged:   edged,
		writing: mean(written, 0, len(written)),
		paper:   paper(b.width()/20, b.width()/3),
		shade:   1 - paper(beside-1, beside+1)/max(paper(clearOf-beside, clearOf+beside), 1),
	}
}

// The limits on measures.
const (
	leastAspect   = 1.0  // of a spread; two pages are seldom higher than they are wide together
	narrowAspect  = 0.8  // from here to leastAspect, even a clear fold is only flagged
	clearFold     = 0.4  // evidence of a line or a shadow; the blank strip between columns has about 0.1
	mostCrossed   = 0.15 // stitches, and writing that touches the fold
	rivalShare    = 0.75 // of the cut's evidence, from which it is one of several rules
	ruleDepth     = 0.12 // a line this dark is taken for ink if it leaves ruleMargin,
	ruleMargin    = 0.04 // and one of any tone if it leaves twice that
	leastShade    = 0.02 // paper that bends into a binding darkens by more; paper beside a rule does not
	deepShade     = 0.1  // only a binding casts this, so ruled lines may run into it,
	ledgerCrossed = 0.7  // as long as they cross less often than lines of writing would
	samePaper     = 0.1  // the two leaves of a book differ by less
	otherSurface  = 0.2  // a leaf and a cloth or a lid mostly differ by more
	blankPage     = 0.04 // of writing
	fullPage      = 0.4  // of writing
)

func (m measures) kind() Kind {
	fold, uncrossed := max(m.line, m.shadow) >= clearFold, m.crossed <= mostCrossed
	shaded, ruled := m.shade >= leastShade, m.rival > rivalShare*max(m.line, m.shadow)
	switch {
	case m.aspect < narrowAspect:
		return Single
	case !fold:
		// Two blocks of text with nothing between them: columns, or a fold that does not show.
		return flagIf(m.aspect >= leastAspect && uncrossed && m.writing >= fullPage)
	case m.aspect < leastAspect:
		return flagIf(uncrossed && shaded)
	case m.writing < blankPage && m.unlike > otherSurface:
		return Single
	case shaded && uncrossed, m.shade >= deepShade && m.crossed < ledgerCrossed:
		return Spread
	case !uncrossed || ruled:
		return flagIf(uncrossed || shaded)
	case m.margin >= 2*ruleMargin || m.margin >= ruleMargin && m.depth > ruleDepth:
		return Unsure
	case m.unlike > otherSurface, m.writing < blankPage && (!m.edged || m.unlike > samePaper): // perhaps one leaf on a wide bed
		return Unsure
	}
	return Spread
}

func flagIf(doubt bool) Kind {
	if doubt {
		return Unsure
	}
	return Single
}
