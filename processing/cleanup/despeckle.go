package cleanup

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/region"
	"inklift/processing/metric"
	"inklift/processing/raster"
)

// Distances are in stroke widths, and areas in their squares.
const (
	smallestDot   = 0.2  // a dot is made by the same pen as the strokes
	dotReach      = 6.0  // from a letter to its dot or to the stop after it
	lineReach     = 12.0 // from anywhere in a written line to one of its letters
	widestLeader  = 20.0 // from one dot of a leader to the next
	leaderDots    = 4    // fewer could line up by chance
	crowdedSpecks = 40   // of a cell, no more are looked at: among so many, some always line up
	dotsPerTask   = 256  // fewer are not worth a goroutine
)

// dot is a speck that is large enough to have been written.
type dot struct {
	component int
	area      int
	box       image.Rectangle
}

// middle returns twice the dot's centre, which is a whole number.
func (d dot) middle() image.Point { return d.box.Min.Add(d.box.Max) }

func (d dot) resembles(other dot) bool { return 2*d.area >= other.area && 2*other.area >= d.area }

// specks returns the components of at most size pixels that are no part of the writing.
// In written lines that have nothing larger, they are the letters, or their pieces.
func specks(ctx context.Context, ink, lines *raster.Bitmap, size int) (*raster.Bitmap, error) {
	parts, err := region.Label(ctx, ink)
	if err != nil {
		return nil, err
	}
	letters := parts.Keep(func(i int) bool { return parts.Area(i) > size })
	pen := penWidth(letters)
	spared := make([]bool, parts.Len())
	var dots []dot
	for i := range spared {
		area, box := parts.Area(i), parts.Box(i)
		switch {
		case area > size:
			spared[i] = true
		case area > 1 && float64(area) >= smallestDot*pen*pen:
			spared[i] = holdsInk(letters, box.Inset(-int(dotReach*pen))) ||
				lines.At(box.Min.X, box.Min.Y) && !holdsInk(letters, box.Inset(-int(lineReach*pen)))
			dots = append(dots, dot{i, area, box})
		}
	}
	if err := spareCompanions(ctx, dots, pen, spared); err != nil {
		return nil, err
	}
	return parts.Keep(func(i int) bool { return !spared[i] }), nil
}

// penWidth returns the width of the strokes, were they all level or upright, within what a pen can have.
func penWidth(ink *raster.Bitmap) float64 {
	const thinnest, usual, widest = 1.5, 3, 10 // pixels: pens at 150 to 600 dpi
	// Black areas are not strokes, and must not make every dot look too small.
	return min(max(cmp.Or(math.Pi/4*metric.StrokeWidth(ink), usual), thinnest), widest)
}

// dotGrid files dots by place, in cells as wide as a leader's widest step.
type dotGrid struct {
	cells map[image.Point][]dot
	side  int
}

// around calls visit for the dots like d whose middle is within reach of a place.
func (g dotGrid) around(d dot, place image.Point, reach int, visit func(other dot)) {
	corner := image.Pt(reach, reach)
	first, last := place.Sub(corner).Div(g.side), place.Add(corner).Div(g.side)
	for y := first.Y; y <= last.Y; y++ {
		for x := first.X; x <= last.X; x++ {
			for _, other := range g.cells[image.Pt(x, y)] {
				if distance(other.middle().Sub(place)) <= reach && other.component != d.component && d.resembles(other) {
					visit(other)
				}
			}
		}
	}
}

// neighbours returns the nearest dot like d to its left, right, top and bottom,
// where there is one.
func (g dotGrid) neighbours(d dot) (nearest [4]dot) {
	g.around(d, d.middle(), g.side, func(other dot) {
		step := other.middle().Sub(d.middle())
		side, along, aside := 0, step.X, step.Y
		if abs(aside) > abs(along) {
			side, along, aside = 2, aside, along
		}
		if along > 0 {
			side++
		}
		if abs(aside) <= slack(abs(along)) && (nearest[side].area == 0 || abs(along) < distance(nearest[side].middle().Sub(d.middle()))) {
			nearest[side] = other
		}
	})
	return nearest
}

// inLeader reports whether d is in a row of dots that are a step apart.
func (g dotGrid) inLeader(d dot, step image.Point) bool {
	count := 1
	for _, step := range []image.Point{step, step.Mul(-1)} {
		for last := d; count < leaderDots; count++ {
			from := last
			g.around(from, from.middle().Add(step), slack(distance(step)), func(next dot) { last = next })
			if last == from {
				break
			}
		}
	}
	return count == leaderDots
}

// spareCompanions spares the dots that belong with other dots: the rest of a
// colon or an ellipsis, and leaders.
func spareCompanions(ctx context.Context, dots []dot, pen float64, spared []bool) error {
	grid := dotGrid{map[image.Point][]dot{}, 2 * int(widestLeader*pen)}
	for _, d := range dots {
		if cell := d.middle().Div(grid.side); len(grid.cells[cell]) < crowdedSpecks {
			grid.cells[cell] = append(grid.cells[cell], d)
		}
	}
	besideLetter := slices.Clone(spared)
	return parallel.Bands(ctx, len(dots), dotsPerTask, func(from, to int) {
		for _, d := range dots[from:to] {
			if besideLetter[d.component] {
				continue
			}
			nearest := grid.neighbours(d)
			spared[d.component] = slices.ContainsFunc(nearest[:], func(next dot) bool {
				step := next.middle().Sub(d.middle())
				return next.area > 0 && (besideLetter[next.component] && float64(distance(step)) <= 2*dotReach*pen || grid.inLeader(d, step))
			})
		}
	})
}

// slack returns how far a dot may lie from its place after a step, both in half
// pixels: one pixel for rounding, and an eighth of the step for a page that leans.
func slack(step int) int { return 2 + step/8 }

func distance(step image.Point) int { return max(abs(step.X), abs(step.Y)) }

func abs(n int) int { return max(n, -n) }
