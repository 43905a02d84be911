// Package leaf finds the outline of the leaf in a scan.
//
// What surrounds a leaf (the scanner's bed, the cover, the edges of other leaves,
// the gutter) is long and runs parallel to one of its sides, and writing is short.
// So for each side the package lists the long lines on a reduced copy, and takes
// the innermost one that runs the whole length of the leaf and has none of the
// leaf's content beyond it. Tone alone decides nothing: a surround may be dark,
// light or textured.
//
// Lengths in pixels are those of the reduced copy, the overview. A station is a
// place along a side, and a depth is a distance from that side of the scan.
package leaf

import (
	"context"
	"image"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/pagemap"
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

	// See findContent, and for each side the depths at which they begin.
	writing, ruling             *raster.Bitmap
	writingBegins, rulingBegins [sideCount]path

	lines *raster.Bitmap // the page map's forward writing, on the leaves

	// darkMiddle is set if a picture or a solid fills the middle. Only a step from
	// its margin to a dark bed is then an edge.
	darkMiddle bool
	rims       [sideCount]colour // of the outermost pixels of the scan
	edges      [sideCount]*edge  // nil where the leaf runs to the end of the scan
	doubtful   [sideCount]*edge  // see innermostEdge
}

// Options say what is known of a scan.
type Options struct {
	Negative bool // it has light writing on a dark leaf
	Reversed bool // it is a positive, though most of its strokes are light: a dark picture or box
	Insist   bool // it has a surround, so that doubtful edges count too

	Map *pagemap.Map // of the scan, or nil
}

// Find returns the leaf of a scan.
func Find(ctx context.Context, scan *raster.Image, options Options) (result Result, err error) {
	f := &search{overview: newOverview(scan, options.Negative)}
	if min(f.w, f.h) < smallestOverview {
		return result, ctx.Err()
	}
	err = parallel.Each(ctx, 2, func(i int) {
		pair := [2][2]int{{left, right}, {top, bottom}}[i]
		f.sides[pair[0]], f.sides[pair[1]] = newSides(f.overview, pair[0])
	})
	if err != nil {
		return result, err
	}
	if f.marks, err = findMarks(ctx, f.overview, f.sides[left], f.sides[top]); err != nil {
		return result, err
	}
	f.findPaper(options.Reversed)
	if err = f.findContent(ctx, options.Map); err != nil {
		return result, err
	}

	var lines [sideCount][]path
	err = parallel.Each(ctx, sideCount, func(i int) {
		s := f.sides[i]
		f.rims[i] = span{0, s.stations}.medianColour(func(station int) colour { return s.toneAt(station, 1) })
		f.writingBegins[i], f.rulingBegins[i] = s.begins(f.writing, nil), s.begins(f.ruling, nil)
		lines[i] = s.lines(-widestBend, s.depth/2)
	})
	if err != nil {
		return result, err
	}
	for round := range rounds {
		for i, s := range f.sides {
			f.edges[i], f.doubtful[i] = f.innermostEdge(s, lines[i], round == 0)
		}
	}
	return f.result(ctx, lines, scan.Bounds().Size(), options.Insist)
}

func (f *search) result(ctx context.Context, lines [sideCount][]path, size image.Point, insist bool) (result Result, err error) {
	whole := f.hasSurround(lines)
	for i, e := range f.doubtful {
		if e == nil && !whole && f.edges[i] != nil && f.edges[i].step >= otherGround {
			e = f.edges[i]
		}
		if e != nil && insist {
			f.edges[i], f.doubtful[i] = e, nil
		} else if e != nil {
			result.Unsure = append(result.Unsure, f.strip(e, size))
		}
	}
	if whole || insist && f.edges != [sideCount]*edge{} {
		var cuts [sideCount]path
		for i, s := range f.sides {
			cuts[i] = f.spareContent(s, f.cut(s))
		}
		if result.Outline, err = f.outline(ctx, cuts, size); err != nil {
			return Result{}, err
		}
		result.Gutter = f.gutter(size)
	}
	return result, ctx.Err()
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
	return slices.ContainsFunc(f.edges[:], func(e *edge) bool { return e != nil && e.side != except && e.hasBeyond(p, edgeFringe) })
}

// hasSurround tells a whole scan from a crop. A crop may take in a corner of the
// leaf, so faint edges prove a surround only on three sides, or on two of an upright
// scan that holds all its writing. A strong step does alone; more is asked of it
// where the writing runs off the scan.
func (f *search) hasSurround(lines [sideCount][]path) bool {
	const strongerStep = 45 // percent of contrast: more than the shadow of a binding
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
			if step := f.measure(e.side, p); step != nil && step.step >= least && step.depth <= e.depth && step.span.share(step.shows) >= wholeCoverage {
				longest = max(longest, 100*step.span.length()/f.extent(e.side, p).length())
			}
		}
		if sides, length = sides+1, length+longest; e.depth > flank || e.step >= otherGround {
			broad++
		}
	}
	return sides == sideCount || broad >= 2 && (sides >= 3 || f.h > f.w && least == strongStep) || length >= stepCoverage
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
