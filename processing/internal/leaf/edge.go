package leaf

import (
	"image"
	"iter"
	"slices"
)

// Differences of colour, in percent.
const (
	evenPaper   = 3  // the paper on both sides of a printed rule differs by less
	samePaper   = 8  // two parts of one leaf differ by less
	plainStep   = 20 // paper beside something that is plainly not paper
	strongStep  = 30 // more than a stain or the shadow of an edge gives
	otherGround = 40 // no stain or shadow takes paper this far
)

// Shares of a line's length, in percent, that must show an edge.
const (
	firstCoverage = 30 // before the ends of the leaf are known
	stepCoverage  = 60 // the surround may match the leaf for a stretch
	lineCoverage  = 70 // more than a row of letters gives
	wholeCoverage = 85 // more than any row or column of letters gives
	endCoverage   = 40 // of each end, which a printed frame stops short of
	endLength     = 6  // what counts as an end: less than a margin
)

// Distances in pixels.
const (
	flank         = 4  // from a line to where its blur has ended
	edgeFringe    = 3  // beside an edge, where a mark is its stitching or its dirt
	widestBinding = 16 // that the cover and the other leaves usually show beside the leaf
	widestBorder  = 48 // of a printed bar or a mourning border
)

// edge is a line that may be the leaf's edge.
type edge struct {
	side            *side
	path            path
	span            span // where it runs along the leaf and inside the scan
	depth           int  // the median of the path there
	inside, outside colour
	spared          []*mark  // beyond it, but kept
	grounds         []colour // see groundsOutside
	step            int      // the usual difference between the two, in percent
}

// innermostEdge returns the edge of the leaf among the lines of a side, or nil. If a
// plain step further in was passed over for what lies beyond it, that is doubtful.
func (f *search) innermostEdge(s *side, lines []path, first bool) (found, doubtful *edge) {
	var passed []*edge // plain steps that belong to the leaf's content
	for i, p := range slices.Backward(lines) {
		e := f.along(s, p)
		if e == nil || !e.isThere(first) || !e.describe() || e.cuts(f.rulingBegins[s.which]) || f.crossesWriting(e) || slices.ContainsFunc(lines[:i], e.branchesFrom) || slices.ContainsFunc(passed, e.repeats) {
			continue
		}
		if doubtful != nil && (e.step < samePaper || e.span.share(e.shows) < wholeCoverage) {
			continue // on a band, a row of reversed letters makes such a line
		}
		beyond := f.lookBeyond(e)
		if e.cuts(f.writingBegins[s.which]) && (beyond != facingPage || e.isRule()) {
			continue
		}
		printed := f.isPrinted(e)
		if beyond == facingPage && f.isGutter(e) || beyond == surround && !printed && (first || f.runsWholeLength(e)) {
			return e, doubtful
		}
		if e.step >= plainStep {
			passed = append(passed, e)
			if !printed && difference(e.inside, f.paper) < plainStep && 3*e.depth < s.depth {
				doubtful = e
			}
		}
	}
	return nil, doubtful
}

// repeats reports whether a line is for the most part another one, and no clearer.
func (e *edge) repeats(other *edge) bool {
	const leastShared, weakest = 40, 10 // percent of the line, and the percentile of its steps
	return e.span.share(func(station int) bool { return abs(e.path[station]-other.path[station]) <= edgeFringe }) >= leastShared &&
		e.span.quantile(weakest, e.stepAt) <= e.span.quantile(weakest, other.stepAt)+samePaper
}

// measure returns nil if too little of the path lies in the scan, or shows.
func (f *search) measure(s *side, p path) *edge {
	if e := f.along(s, p); e != nil && e.describe() {
		return e
	}
	return nil
}

// along is measure without the colours, the step and the depth.
func (f *search) along(s *side, p path) *edge {
	r := f.extent(s, p)
	for r.length() > 0 && p[r.first] < 1 {
		r.first++
	}
	for r.length() > 0 && p[r.end-1] < 1 {
		r.end--
	}
	if 100*r.length() < shortestLine*s.stations {
		return nil
	}
	return &edge{side: s, path: p, span: r}
}

// describe fills in the colours, the step and the depth, unless too little of the edge shows.
func (e *edge) describe() bool {
	if e.span.share(e.shows) < firstCoverage {
		return false
	}
	e.inside, e.outside, e.step = e.colourAt(flank), e.colourAt(-flank), e.span.median(e.stepAt)
	depths := slices.Clone(e.path[e.span.first:e.span.end])
	slices.Sort(depths)
	e.depth = depths[(len(depths)-1)/2]
	return true
}

// tone returns the colour at a distance inside the line; outside if that is negative.
func (e *edge) tone(station, inwards int) colour {
	return e.side.toneAt(station, e.path[station]+inwards)
}

// hasBeyond reports whether a point lies outside the line, or less than a distance inside it.
func (e *edge) hasBeyond(p image.Point, inwards int) bool {
	station, depth := e.side.locate(p)
	return depth < e.path[min(max(station, 0), len(e.path)-1)]+inwards
}

// colourAt returns the usual tone at a distance inside the line.
func (e *edge) colourAt(inwards int) colour {
	return e.span.medianColour(func(station int) colour { return e.tone(station, inwards) })
}

func (e *edge) stepAt(station int) int {
	return difference(e.tone(station, flank), e.tone(station, -flank))
}

// gradientAt returns the steepest gradient within a pixel of a distance inside the line.
func (e *edge) gradientAt(station, inwards int) int {
	s, d := e.side, e.path[station]+inwards
	row, last := s.gradient[station*s.depth:][:s.depth], s.depth-1
	return max(int(row[min(max(d-1, 0), last)]), int(row[min(max(d, 0), last)]), int(row[min(max(d+1, 0), last)]))
}

func (e *edge) gradient() int {
	return e.span.median(func(station int) int { return e.gradientAt(station, 0) })
}

// shows reports whether there is an edge at a station.
func (e *edge) shows(station int) bool { return 2*e.gradientAt(station, 0) > faintestEdge+clearEdge }

// isThere reports whether a line is there at all, and was not pieced together from
// texture or from rows of letters. In the first round only steps count.
func (e *edge) isThere(first bool) bool {
	const aboveTexture = 3 // times the gradient of the paper inside
	if first {
		return e.span.share(func(station int) bool { return e.shows(station) && e.stepAt(station) >= samePaper }) >= firstCoverage
	}
	if e.span.share(e.shows) < stepCoverage {
		return false
	}
	texture := e.span.median(func(station int) int {
		return min(e.gradientAt(station, 2*flank), e.gradientAt(station, 4*flank), e.gradientAt(station, 8*flank))
	})
	return e.gradient() >= aboveTexture*texture+faintestEdge
}

// branchesFrom reports whether a line owes its evidence to one further out, which
// it follows for a stretch before it strays over the leaf.
func (e *edge) branchesFrom(outer path) bool {
	const leastShared, ownCoverage = 25, 85 // percent of the line, and of the rest of it
	const muchWeaker = 16                   // times: the shadow of a word beside the edge of the bed
	apart, shown, ours, theirs := 0, 0, 0, 0
	for station := e.span.first; station < e.span.end; station++ {
		if distance := outer[station] - e.path[station]; distance < -edgeFringe {
			own, other := e.gradientAt(station, 0), e.gradientAt(station, distance)
			apart, ours, theirs = apart+1, ours+own, theirs+other
			if own >= max(other/muchWeaker, clearEdge) {
				shown++
			}
		}
	}
	return 100*apart <= (100-leastShared)*e.span.length() && 100*shown < ownCoverage*apart && theirs > ours
}

// crossesWriting reports whether a line runs through letters where it is faint, or
// may have been made by the letters with which the lines begin.
func (f *search) crossesWriting(e *edge) bool {
	const mostCrossed = 4 // a few may run off the edge of a leaf
	crossed := 0
	for r := range f.writingAlong(e) {
		if r.Min.X < -1 && r.Max.X > 1 && e.stepAt(r.Min.Y) < plainStep {
			crossed++
		}
	}
	darkens := e.step < otherGround && e.outside.grey() < e.inside.grey()
	return crossed > mostCrossed || (e.step < plainStep || darkens) && f.isCrowded(e, -1, flank+1)
}

// writingAlong yields the stations (as Y) and the distances inside a line (as X) of
// the marks that are too wide to be its dirt.
func (f *search) writingAlong(e *edge) iter.Seq[image.Rectangle] {
	return func(yield func(image.Rectangle) bool) {
		for i := range f.marks {
			m := &f.marks[i]
			if m.light || m.mass < slightestWriting {
				continue
			}
			// A piece of an edge is narrow, so a wide one is a word that runs into a shadow.
			r := m.cells(e.side)
			if wide := r.Dx() > flank && !m.onEdge || r.Dx() > 3*flank; wide && e.span.holds(r.Min.Y) && !yield(r.Sub(image.Pt(e.path[r.Min.Y], 0))) {
				return
			}
		}
	}
}

// runsWholeLength reports whether a line runs from one end of the leaf to the
// other. That is not asked of a step, nor of a line just inside the surround. A pale
// leaf under a white lid has only slight steps, which cannot show each other's ends.
func (f *search) runsWholeLength(e *edge) bool {
	if e.step >= samePaper || e.depth <= flank || difference(e.colourAt(-widestBinding), f.paper) >= otherGround {
		return true
	}
	return e.span.share(e.shows) >= lineCoverage && (e.reachesEnds() || e.hasLidBeyond())
}

// hasLidBeyond reports whether the ground outside a line is a little lighter, all
// along it and as far as the end of the scan.
func (e *edge) hasLidBeyond() bool {
	return e.step >= evenPaper && e.span.share(func(station int) bool {
		return min(e.tone(station, -flank).grey(), e.side.toneAt(station, 2*flank).grey()) > e.tone(station, flank).grey()
	}) >= wholeCoverage
}

func (e *edge) reachesEnds() bool {
	end := max(e.span.length()*endLength/100, 1)
	head, tail := span{e.span.first, e.span.first + end}, span{e.span.end - end, e.span.end}
	return min(head.share(e.shows), tail.share(e.shows)) >= endCoverage
}

// isGutter reports whether a line before the facing page is the fold: it has a
// margin inside it. One that could be a rule must have a margin beyond it too, as
// a table's column has not.
func (f *search) isGutter(e *edge) bool {
	if !e.reachesEnds() && e.step < samePaper || f.isCrowded(e, 0, 2*flank) {
		return false
	}
	return !e.isRule() || f.edges[top] != nil && f.edges[bottom] != nil && !f.isCrowded(e, -3*flank, 3*flank)
}

// isCrowded reports whether writing reaches between two distances inside a line.
func (f *search) isCrowded(e *edge, from, to int) bool {
	const stitched = 15 // percent of a line that stitches and dirt may lie along
	covered := make([]bool, e.side.stations)
	for r := range f.writingAlong(e) {
		for station := r.Min.Y; station < r.Max.Y && r.Max.X > from && r.Min.X < to; station++ {
			covered[station] = true
		}
	}
	return e.span.share(func(station int) bool { return covered[station] }) > stitched
}
