package leaf

import "slices"

// finding is what lies beyond an edge.
type finding int

const (
	surround   finding = iota // nothing of the leaf's
	facingPage                // writing, but of the other page
	content                   // what may be the leaf's own writing, band or picture
)

const (
	boldMark     = 300 // mass of a printed figure, which dust and lint seldom reach
	narrowestGap = 6   // pixels of other ground that part a ruler from the leaf
	mostSpared   = 2   // slight marks just beyond an edge that the cut goes round; more are writing
	cornerLength = 3   // stations at each end of an edge: less than a margin
	darkestPaper = 110 // grey level under which ground far from the leaf's colour is no margin
	printedTint  = 35  // percent: a band this colourful is neither bed nor cover

	// Percent of contrast between nearby patches that is more than uneven light or stains give.
	unevenSurround, unevenLeaf = 5, 10

	widestTarget = 20 // percent of the scan: writing that spreads further is on a page
	widestFacing = 22 // percent of the scan: a wider strip of the facing page is a page
)

// marksBeyond sorts the marks beyond an edge by the ground that they lie on.
type marksBeyond struct {
	own    []int // depths of those on paper that joins the leaf's
	apart  []int // depths of those on paper across a gap: a ruler, a label or another leaf
	alike  int   // how many of those are bold, and on paper like the leaf's
	onBand int   // how many are bold, and on the other ground just outside
}

// lookBeyond says what cutting at an edge would take away.
func (f *search) lookBeyond(e *edge) finding {
	const (
		fewestOnSlip = 3  // bold marks that make a word
		fewestOnPage = 20 // marks whose spread means something
	)
	surrounded := f.surrounds(e)
	found := f.sortBeyond(e, surrounded)
	slices.Sort(found.apart)
	n, written := len(found.apart), found.own
	if found.alike >= fewestOnSlip && 2*found.alike > n {
		written = slices.Concat(written, found.apart)
	}
	switch {
	case f.hasPageBeyond(e), found.onBand > 0 && !surrounded, found.onBand >= fewestOnSlip,
		n >= fewestOnPage && 100*(found.apart[n-n/10]-found.apart[n/10]) > widestTarget*e.side.depth:
		return content
	case len(written) > 0 && f.isFacingPage(e, written):
		return facingPage
	case len(written) > 0:
		return content
	case surrounded && max(e.step, difference(e.colourAt(-widestBinding), e.inside)) >= plainStep:
		return surround
	case e.isPictureAt(-1, unevenSurround, func(i int) int { return int(e.side.mean[i]) }), !surrounded && e.isColouredBand():
		return content
	}
	return surround
}

func (f *search) sortBeyond(e *edge, surrounded bool) (found marksBeyond) {
	crowded, darker, flat := f.isCrowded(e, flank, 2*flank), e.outside.grey() < e.inside.grey(), e.isFlatOutside()
	for i := range f.marks {
		m := &f.marks[i]
		station, depth := e.side.locate(m.middle())
		distance := e.path[station] - depth
		if distance <= 0 || m.mass < slightestWriting || f.cutOff(m.middle(), e.side) {
			continue
		}
		step := e.step
		if e.span.holds(station) && e.stepAt(station) < samePaper && difference(e.tone(station, flank), e.inside) < otherGround {
			step = 0 // here the line lies on the leaf
		}
		r, fromPaper, bold := m.cells(e.side), difference(m.ground, f.paper), m.mass >= boldMark
		plain, near := step >= plainStep, distance <= 2*widestBinding
		switch {
		case crowded && !m.light && bold && distance <= widestBinding && r.Dx() > flank:
			// Lines that come up to the edge may go on past it, into the shadow of the binding.
			found.own = append(found.own, r.Min.X)
		case distance <= edgeFringe || m.onEdge:
		case e.step >= samePaper && !(span{e.span.first + cornerLength, e.span.end - cornerLength}).holds(station):
			// The corners of the cover and of other leaves are short both ways, like letters.
		case m.light && m.isolated && bold && flat && distance > 2*flank && e.isOnBand(m, f.paper):
			found.onBand++
		case plain && darker && near && (surrounded || !flat && (fromPaper >= samePaper || !bold)):
			// The pattern of the cover, or the edges of other leaves.
		case m.light || m.ground.grey() < darkestPaper && min(fromPaper, difference(m.ground, e.inside)) >= otherGround:
			if bold && m.isolated && !surrounded && distance > 2*flank && e.isOnBand(m, f.paper) {
				found.onBand++
			}
		case plain && darker && surrounded || e.hasGap(station, depth, m.ground):
			if found.apart = append(found.apart, r.Min.X); bold && fromPaper < samePaper {
				found.alike++
			}
		case plain && surrounded && !bold:
			// Dust on the lid.
		case max(step, fromPaper) >= samePaper && f.isNearSurround(e.side, station, depth):
		case !bold && distance <= widestBinding && len(e.spared) < mostSpared:
			e.spared = append(e.spared, m)
		default:
			found.own = append(found.own, r.Min.X)
		}
	}
	return found
}

// isFlatOutside reports whether the ground outside an edge is of one colour, as a
// printed band is and the side of a book is not.
func (e *edge) isFlatOutside() bool {
	return e.span.share(func(station int) bool {
		return max(difference(e.tone(station, -flank), e.outside), difference(e.tone(station, -2*flank), e.outside)) < samePaper
	}) >= stepCoverage
}

// isOnBand reports whether a mark lies on the ground just outside an edge, and that is not paper.
func (e *edge) isOnBand(m *mark, paper colour) bool {
	return min(difference(m.ground, paper), difference(e.outside, paper)) >= plainStep && contrast(m.ground.grey(), e.outside.grey()) < plainStep
}

// isNearSurround reports whether a cell is as near to the end of the paper as the
// marks on a cover or on the edges of other leaves are.
func (f *search) isNearSurround(s *side, station, depth int) bool {
	return depth < widestBinding/2 || depth >= widestBinding && difference(s.toneAt(station, depth-widestBinding), f.paper) >= otherGround
}

// hasGap reports whether other ground lies between the edge and a mark beyond it.
func (e *edge) hasGap(station, depth int, ground colour) bool {
	run := 0
	for d := depth; d < e.path[station] && run < narrowestGap; d++ {
		if run++; difference(e.side.toneAt(station, d), ground) < otherGround {
			run = 0
		}
	}
	return run == narrowestGap
}

// surrounds reports whether some ground close outside an edge lies along two more
// sides. That of a printed band or a picture does not.
func (f *search) surrounds(e *edge) bool {
	return slices.ContainsFunc(e.groundsOutside(), func(ground colour) bool {
		fromPaper, count := difference(ground, f.paper), 0
		matches := func(other colour) bool { return 2*difference(other, ground) < fromPaper }
		along := func(other *edge) bool { return other != nil && slices.ContainsFunc(other.groundsOutside(), matches) }
		for i, rim := range f.rims {
			if i != e.side.which && (matches(rim) || along(f.edges[i]) || along(f.doubtful[i])) {
				count++
			}
		}
		return count >= 2 && fromPaper >= samePaper
	})
}

// groundsOutside returns the usual colours at steps outside an edge, to past the binding.
func (e *edge) groundsOutside() []colour {
	for len(e.grounds) < 2*widestBinding/flank {
		e.grounds = append(e.grounds, e.colourAt(-flank*(len(e.grounds)+1)))
	}
	return e.grounds
}

// hasPageBeyond reports whether the other page of a spread lies beyond a line: a
// broad stretch of light ground, with a few words on it or with the line for its fold.
func (f *search) hasPageBeyond(e *edge) bool {
	s, width := e.side, 0
	if 100*e.depth <= widestFacing*s.depth {
		return false
	}
	for outwards := widestBinding; outwards < e.depth; outwards += widestBinding {
		if e.colourAt(-outwards).grey() >= darkestPaper {
			width += widestBinding
		}
	}
	if 100*width <= widestFacing*s.depth {
		return false
	}
	far := e.colourAt(-e.depth / 2).grey()
	darkest := min(e.outside.grey(), e.colourAt(0).grey())
	if s.depth > s.stations*stationStep && 100*e.depth >= nearestFold*s.depth && contrast(darkest, far) >= samePaper && darkest < far {
		return true
	}
	for r := range f.writingAlong(e) {
		if r.Max.X < -2*widestBinding && r.Min.X+e.path[r.Min.Y] > widestBinding && r.Dy() > 1 &&
			r.Min.Y > e.span.first+cornerLength && r.Max.Y < e.span.end-cornerLength {
			return true
		}
	}
	return false
}

// isFacingPage reports whether the writing at some depths beyond an edge is on the
// facing page: that is a narrow strip whose lines the scan cuts short, in a scan
// that shows the head or the foot of the book.
func (f *search) isFacingPage(e *edge, depths []int) bool {
	const cutShare = 8 // at least one mark in so many lies at the end of the scan
	s := e.side
	if s.which == top || s.which == bottom || f.edges[top] == nil && f.edges[bottom] == nil ||
		100*e.depth > widestFacing*s.depth || e.gradient() < clearEdge {
		return false
	}
	cutShort := 0
	for _, depth := range depths {
		if depth <= 3*flank {
			cutShort++
		}
	}
	return cutShare*cutShort >= len(depths)
}

func (e *edge) isColouredBand() bool {
	ground := e.colourAt(-widestBinding)
	grey := uint8(ground.grey())
	return e.step >= plainStep && e.depth > widestBinding && tintContrast(ground, colour{grey, grey, grey}) >= printedTint &&
		tintContrast(ground, e.inside) >= printedTint && difference(ground, e.outside) < samePaper
}

// isPictureAt reports whether the grey of the cells inside an edge (way 1) or
// outside it (way -1) changes by some percent along it, as a picture's does. Paper and surrounds
// are much the same all along.
func (e *edge) isPictureAt(way, change int, grey func(cell int) int) bool {
	const (
		narrowest = 20 // pixels: a marbled cover shows less
		deepest   = 90 // pixels that are looked at
		patchSide = 2 * stationStep
		lag       = 6  // stations between the patches that are compared
		busyShare = 35 // percent of the patches: more than a ruler accounts for
	)
	if way < 0 && e.depth < narrowest {
		return false
	}
	patch := func(station, distance int) (sum int) {
		for n := range patchSide {
			sum += grey(e.side.cell(station+n%2, e.path[station]+way*(distance+n/2*2)))
		}
		return sum / patchSide
	}
	busy, all := 0, 0
	for station := e.span.first; station+lag+1 < e.span.end; station += 2 {
		for distance := flank; distance < deepest && e.path[station]+way*distance > 0; distance += patchSide {
			if all++; contrast(patch(station, distance), patch(station+lag, distance)) >= change {
				busy++
			}
		}
	}
	return 100*busy > busyShare*all
}
