// Package leaf finds the outline of the leaf in a scan.
//
// What surrounds a leaf (the scanner's bed, the cover, the edges of other leaves,
// the gutter) is long and runs parallel to one of its sides, and writing is short.
// So for each side the package lists the long lines on a reduced copy, and takes
// the innermost one that runs the whole length of the leaf and has none of the
// leaf's content beyond it. Tone alone decides nothing: a surround may be dark,
// light or textured.
//
// Lengths in pixels are those of the reduced copy, the overview.
package leaf

import (
	"context"
	"image"
	"slices"

	"inklift/processing/raster"
)

const (
	// smallestOverview, in pixels, is the least in which a line can be told from a letter.
	smallestOverview = 64

	// rounds is how often each side is judged. A side needs the ends of the leaf,
	// which its neighbours give, and those settle after two rounds.
	rounds = 3
)

// Result is what was found, in pixels of the scan.
type Result struct {
	// Outline is nil if the leaf fills the scan.
	Outline []image.Point
	// Gutter is the fold between the pages of a spread, or nil.
	Gutter []image.Point
	// Unsure holds the strips that may be surround and were left alone.
	Unsure []image.Rectangle
}

// search is the state of one call of Find.
type search struct {
	*overview
	sides [sideCount]*side
	marks []mark
	paper colour
	// darkMiddle is set if a picture or a solid fills the middle. Only a step from
	// its margin to a dark bed is then an edge.
	darkMiddle bool
	rims       [sideCount]colour // of the outermost pixels of the scan
	edges      [sideCount]*edge  // nil where the leaf runs to the end of the scan
}

// Options say what is known of a scan.
type Options struct {
	Negative bool // it has light writing on a dark leaf
	Reversed bool // it is a positive, though most of its strokes are light: a dark picture or box
	Insist   bool // it has a surround, so that doubtful edges count too
}

// Find returns the leaf of a scan.
func Find(ctx context.Context, scan *raster.Image, options Options) (result Result, err error) {
	f := &search{overview: newOverview(scan, options.Negative)}
	if min(f.w, f.h) < smallestOverview {
		return result, ctx.Err()
	}
	f.sides[left], f.sides[right] = newSides(f.overview, left)
	f.sides[top], f.sides[bottom] = newSides(f.overview, top)
	if f.marks, err = findMarks(ctx, f.overview, f.sides[left], f.sides[top]); err != nil {
		return result, err
	}
	f.findPaper(options.Reversed)

	var lines [sideCount][]path
	for i, s := range f.sides {
		f.rims[i] = span{0, s.stations}.medianColour(func(station int) colour { return s.toneAt(station, 1) })
		lines[i] = s.lines(-widestBend, s.depth/2)
	}
	var doubtful [sideCount]*edge
	for round := range rounds {
		for i, s := range f.sides {
			f.edges[i], doubtful[i] = f.innermostEdge(s, lines[i], round == 0)
		}
	}
	size := scan.Bounds().Size()
	for i, e := range doubtful {
		if e != nil && options.Insist {
			f.edges[i] = e
		} else if e != nil {
			result.Unsure = append(result.Unsure, f.strip(e, size))
		}
	}
	if f.hasSurround(lines) || options.Insist && f.edges != [sideCount]*edge{} {
		var cuts [sideCount]path
		for i, s := range f.sides {
			cuts[i] = f.cut(s)
		}
		result.Outline, result.Gutter = f.outline(cuts, size), f.gutter(size)
	}
	return result, ctx.Err()
}

// findPaper takes the colour of the leaf from the ground under the writing in the
// middle of the scan, or from the middle itself where little is written. If that
// is dark and bare, the paper is the lightest ground of the scan.
func (f *search) findPaper(reversed bool) {
	const (
		fewestMarks = 20
		lighter     = 60 // percentile: pictures and stains pull the median down
		lightest    = 97 // percentile: a narrow margin is still in it
	)
	middle := image.Rect(f.w/4, f.h/4, 3*f.w/4, 3*f.h/4)
	var grounds []colour
	bold := 0
	for i := range f.marks {
		if m := &f.marks[i]; m.isWriting() && m.middle().In(middle) {
			if grounds = append(grounds, m.ground); m.mass >= boldMark {
				bold++
			}
		}
	}
	if len(grounds) < fewestMarks {
		grounds = f.sampleTones(middle)
	}
	f.paper = percentile(grounds, lighter)
	if f.darkMiddle = reversed || f.paper.grey() < darkestPaper && bold < fewestMarks; f.darkMiddle {
		f.paper = percentile(f.sampleTones(f.bounds()), lightest)
	}
}

func (f *search) sampleTones(r image.Rectangle) (tones []colour) {
	const step = 2 * stationStep // pixels
	for y := r.Min.Y; y < r.Max.Y; y += step {
		for x := r.Min.X; x < r.Max.X; x += step {
			tones = append(tones, f.sides[left].toneAt(y/stationStep, x))
		}
	}
	return tones
}

// percentile sorts colours by their grey, and returns one.
func percentile(colours []colour, percent int) colour {
	slices.SortFunc(colours, func(a, b colour) int { return a.grey() - b.grey() })
	return colours[len(colours)*percent/100]
}

// extent returns the stations of a side that lie between its neighbours' edges,
// where a path meets them.
func (f *search) extent(s *side, p path) span {
	first, last := top, bottom
	if s.which == top || s.which == bottom {
		first, last = left, right
	}
	reach := func(neighbour, depth int) int {
		e := f.edges[neighbour]
		if e == nil {
			return 0
		}
		if s.which == right || s.which == bottom {
			depth = s.depth - 1 - depth
		}
		return max(e.path[min(max(depth/stationStep, 0), len(e.path)-1)], 0)/stationStep + 1
	}
	return span{reach(first, p[0]), s.stations - reach(last, p[len(p)-1])}
}

// cutOff reports whether a point lies beyond the edge of any side but one.
func (f *search) cutOff(p image.Point, except *side) bool {
	for i, s := range f.sides {
		if station, depth := s.locate(p); s != except && f.edges[i] != nil && depth < f.edges[i].path[station]+edgeFringe {
			return true
		}
	}
	return false
}

// hasSurround tells a whole scan from a crop. Faint edges prove a surround only
// on three sides, since a crop may take in a corner of the leaf. One strong step
// does alone; more is asked of it where the writing runs off the scan.
func (f *search) hasSurround(lines [sideCount][]path) bool {
	const (
		strongStep, strongerStep = 30, 45 // percent of contrast
		wholeCoverage            = 90     // percent of the step's length
	)
	sides, broad, length, least := 0, 0, 0, strongStep
	if f.writingRunsOff() {
		least = strongerStep
	}
	for i, e := range f.edges {
		if e == nil {
			continue
		}
		longest := 0
		for _, p := range lines[i] {
			if step := f.measure(e.side, p); step != nil && step.step >= least && step.depth() <= e.depth() && step.span.share(step.shows) >= wholeCoverage {
				longest = max(longest, 100*step.span.length()/f.extent(e.side, p).length())
			}
		}
		if sides, length = sides+1, length+longest; e.depth() > flank || e.step >= otherGround {
			broad++
		}
	}
	return sides >= 3 && broad >= 2 || length >= stepCoverage
}

func (f *search) writingRunsOff() bool {
	const fewest = 3 // marks
	count, inner := 0, f.bounds().Inset(edgeFringe)
	for i := range f.marks {
		if m := &f.marks[i]; m.isWriting() && !m.box.In(inner) && !f.cutOff(m.middle(), nil) {
			count++
		}
	}
	return count >= fewest
}
