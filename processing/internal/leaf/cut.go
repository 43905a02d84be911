package leaf

import (
	"image"
	"slices"
)

const (
	safetyMargin = 3  // pixels cut inside an edge, for its blur and its fibres
	deepestTrim  = 24 // pixels inside an edge within which its shadow and dirt are followed
	cleanRun     = 5  // pixels of clean paper at which they have ended
	deepestNotch = 60 // pixels to which a clamp, a finger or a missing corner is followed
	longestNotch = 18 // stations: a tenth of the page
	crowdReach   = 6  // stations each way from a bold mark in which the trim stays short of it
	trimReach    = 3  // stations each way that share the deepest trim
)

// cut returns how deep the surround reaches at each station of a side.
func (f *search) cut(s *side) path {
	if e := f.edges[s.which]; e != nil {
		if f.isCrowded(e, 0, 2*flank) {
			// Where the lines run up to the edge, what looks like dirt is more of them.
			cut := slices.Clone(e.path)
			for station := range cut {
				cut[station] = max(cut[station]+e.blur(), 0)
			}
			return e.spare(cut)
		}
		if e.step >= samePaper {
			return e.spare(f.trim(s, e.path, safetyMargin, 0))
		}
		return e.spare(f.trim(s, e.path, safetyMargin, edgeFringe))
	}
	return f.trim(s, make(path, s.stations), 0, 0)
}

// spare moves a cut outwards around the marks that the edge has spared.
func (e *edge) spare(cut path) path {
	for _, m := range e.spared {
		r := m.cells(e.side)
		for station := max(r.Min.Y-1, 0); station < min(r.Max.Y+1, len(cut)); station++ {
			cut[station] = min(cut[station], max(r.Min.X-groundDistance, 0))
		}
	}
	return cut
}

// blur returns how far inside an edge the surround still darkens the paper.
func (e *edge) blur() int {
	const pixels = 2
	if e.outside.grey() < e.inside.grey() {
		return pixels
	}
	return 0
}

// sortMarks tells the dirt along a path from writing. It returns the cells of the
// first, and for each station the depth at which the second begins.
func (f *search) sortMarks(s *side, from path) (dirt []bool, writing path) {
	dirt, writing = make([]bool, len(s.tone)), slices.Repeat([]int{s.depth}, s.stations)
	for i := range f.marks {
		m := &f.marks[i]
		r := m.cells(s)
		start := from[(r.Min.Y+r.Max.Y-1)/2]
		near, far := r.Min.X-start, r.Max.X-start
		if !m.light && m.mass >= boldMark && near < deepestTrim && far > 2*flank && r.Dx() > flank && f.hasCompany(m, s, start) {
			// Where writing comes this close, what looks like dirt may be more of it.
			for station := max(r.Min.Y-crowdReach, 0); station < min(r.Max.Y+crowdReach, s.stations); station++ {
				writing[station] = min(writing[station], max(near-flank, 2)+from[station])
			}
		}
		switch {
		case far <= 0 || near > deepestNotch || m.light && (m.mass < boldMark || m.onEdge || near < flank):
		case far <= safetyMargin+1 || m.onEdge && far <= 3*flank && (r.Dx() <= 2*flank || !f.hasCompany(m, s, start)) ||
			!m.light && far <= deepestTrim && (m.mass < slightestWriting || m.onEdge || near <= 1) && !f.hasCompany(m, s, start):
			for station := r.Min.Y; station < r.Max.Y; station++ {
				for d := r.Min.X; d < r.Max.X; d++ {
					dirt[s.cell(station, d)] = true
				}
			}
		default:
			begins := r.Min.X - 1
			if near <= 2*flank && m.mass >= boldMark && !m.onEdge && r.Dx() > flank && f.hasCompany(m, s, start) {
				begins -= 2 * flank // the word may have one more letter, which is lost in the edge
			}
			for station := max(r.Min.Y-1, 0); station < min(r.Max.Y+1, s.stations); station++ {
				writing[station] = min(writing[station], begins)
			}
		}
	}
	return dirt, writing
}

// hasCompany reports whether a mark has writing beside it that lies clear of an
// edge at the given depth.
func (f *search) hasCompany(m *mark, s *side, depth int) bool {
	near := m.box.Inset(-companyReach)
	for i := range f.marks {
		if other := &f.marks[i]; other.box.Overlaps(near) && other != m && other.isWriting() &&
			other.cells(s).Max.X > depth+3*flank && !f.cutOff(other.middle(), nil) {
			return true
		}
	}
	return false
}

// trim moves a path inwards by a margin and on to clean paper, but never as far
// as writing, for which it even moves outwards by up to yield pixels.
func (f *search) trim(s *side, from path, margin, yield int) path {
	dirt, writing := f.sortMarks(s, from)
	reached, unended := make(path, s.stations), make([]bool, s.stations)
	along := f.extent(s, from)
	for station, start := range from {
		// Where the edge has left the scan, the tip of its wedge is too thin to see.
		start = max(start, -1)
		reached[station] = start + margin
		if f.isDoubtful(s.point(station*stationStep, max(start, 0)+1)) {
			continue
		}
		end, found := f.cleanPaper(s, station, start, margin > 0, dirt)
		reached[station], unended[station] = max(reached[station], end), !found && along.holds(station)
	}
	dropLongNotches(reached, from, unended, margin)
	cut := make(path, s.stations)
	for station := range cut {
		deepest := slices.Max(reached[max(station-trimReach, 0):min(station+trimReach+1, s.stations)])
		cut[station] = max(min(deepest, writing[station]), from[station]-yield, 0)
	}
	return cut
}

// isDoubtful reports whether a point lies beyond a doubtful edge, where what is dark may be content.
func (f *search) isDoubtful(p image.Point) bool {
	return slices.ContainsFunc(f.doubtful[:], func(e *edge) bool { return e != nil && e.hasBeyond(p, 0) })
}

// cleanPaper follows what is dark from a depth inwards, and inside an edge also its
// shadow and dirt. It returns where to cut, which is 0 if there was none or no end to it.
func (f *search) cleanPaper(s *side, station, start int, insideEdge bool, dirt []bool) (depth int, found bool) {
	last, allowance, paper := start-1, deepestTrim, f.paper.grey()
	for d := max(start, 0); d <= start+min(allowance, deepestNotch); d++ {
		i := s.cell(station, d)
		switch grey := int(s.mean[i]); {
		case grey < paper && contrast(grey, paper) >= strongStep && (d-last <= 1 || insideEdge && d-last <= flank):
			last, allowance = d, allowance+1
		case insideEdge && (dirt[i] || 2*int(s.gradient[i]) > faintestEdge+clearEdge):
			last = d
		case d-last >= cleanRun && last < start:
			return 0, true
		case d-last >= cleanRun:
			return last + safetyMargin, true
		}
	}
	return 0, false
}

// dropLongNotches takes back the deep trims that go on for longer than a clamp or
// a finger does: those have run into a printed box or a picture.
func dropLongNotches(reached, from path, unended []bool, margin int) {
	deep := func(station int) bool {
		return unended[station] || reached[station]-max(from[station], 0) > deepestTrim
	}
	for first := 0; first < len(reached); first++ {
		end := first
		for end < len(reached) && deep(end) {
			end++
		}
		for station := first; station < end && end-first > longestNotch; station++ {
			reached[station] = from[station] + margin
		}
		first = end
	}
}
