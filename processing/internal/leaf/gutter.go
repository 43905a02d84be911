package leaf

import (
	"image"
	"slices"
)

// nearestFold is the percentage of a spread's width that each of its pages has at least.
const nearestFold = 38

// gutter returns the fold between two pages, or nil.
func (f *search) gutter(size image.Point) []image.Point {
	s := f.sides[left]
	if f.w < f.h || f.darkMiddle || f.writingRunsOff() {
		return nil
	}
	var fold *edge
	for _, p := range s.lines(s.depth*nearestFold/100, s.depth*(100-nearestFold)/100) {
		if e := f.measure(s, p); e != nil && f.isFold(e) && (fold == nil || e.gradient() > fold.gradient()) {
			fold = e
		}
	}
	if fold == nil {
		return nil
	}
	facing := make(path, s.stations)
	for station, d := range fold.path {
		facing[station] = s.depth - d
	}
	rim := func(s *side, fold path) []image.Point {
		return f.points(s, shortOf(f.spareLines(s, f.trim(s, fold, safetyMargin, deepestTrim), fold), s.begins(f.writing.Or(f.ruling), fold)))
	}
	down, up := rim(s, fold.path), rim(f.sides[right], facing)
	for i := range down {
		// Where writing crosses the fold, the strip narrows to nothing.
		if down[i].X < up[i].X {
			down[i] = up[i]
		}
	}
	slices.Reverse(up)
	return f.toScan(slices.Concat(simplify(down), simplify(up)), size)
}

// isFold reports whether a line runs from head to foot between two margins of like paper.
func (f *search) isFold(e *edge) bool {
	return e.isThere(false) && !f.crossesWriting(e) && e.span.share(e.shows) >= wholeCoverage && e.reachesEnds() &&
		!e.isRule() && !e.isBar() && !f.isCrowded(e, -2*flank, 2*flank) &&
		difference(e.colourAt(2*widestBinding), e.colourAt(-2*widestBinding)) < plainStep
}
