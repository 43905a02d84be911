package cleanup

import (
	"context"
	"image"
	"math"
	"slices"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// Distances are in stroke widths, and areas in their squares.
const (
	smallestDot   = 0.25 // a dot is made by the same pen as the strokes
	dotReach      = 4.0  // from a letter to its dot or to the stop after it
	widestLeader  = 20.0 // from one dot of a leader to the next
	leaderDots    = 4    // fewer could line up by chance
	crowdedSpecks = 48   // among more neighbours than this, some always line up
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
func specks(ctx context.Context, ink *raster.Bitmap, size int) (*raster.Bitmap, error) {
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
			spared[i] = holdsInk(letters, box.Inset(-int(dotReach*pen)))
			dots = append(dots, dot{i, area, box})
		}
	}
	if err := spareCompanions(ctx, dots, pen, spared); err != nil {
		return nil, err
	}
	return parts.Keep(func(i int) bool { return !spared[i] }), nil
}

// penWidth estimates the width of the strokes: a band has two outlines.
func penWidth(ink *raster.Bitmap) float64 {
	const usual = 3
	outline := morph.Dilate(ink).Count() - morph.Erode(ink).Count() // two pixels thick
	if outline == 0 {
		return usual
	}
	// Black areas are not strokes, and must not make every dot look too small.
	return min(max(4*float64(ink.Count())/float64(outline), 1.5), 10)
}

// spareCompanions spares the dots that belong with other dots: the rest of a
// colon or an ellipsis, and leaders.
func spareCompanions(ctx context.Context, dots []dot, pen float64, spared []bool) error {
	reach := 2 * int(math.Ceil(widestLeader*pen))
	cells := map[image.Point][]dot{}
	for _, d := range dots {
		cell := d.middle().Div(reach)
		cells[cell] = append(cells[cell], d)
	}
	besideLetter := slices.Clone(spared)
	var near []dot
	for _, d := range dots {
		if err := ctx.Err(); err != nil {
			return err
		}
		near = near[:0]
		for i := range 9 {
			cell := cells[d.middle().Div(reach).Add(image.Pt(i%3-1, i/3-1))]
			for _, other := range cell[:min(len(cell), crowdedSpecks)] {
				if other.component != d.component && d.resembles(other) {
					near = append(near, other)
				}
			}
		}
		for _, next := range near {
			step := next.middle().Sub(d.middle())
			along, aside := max(abs(step.X), abs(step.Y)), min(abs(step.X), abs(step.Y))
			if along > reach || aside > along/8+2 {
				continue
			}
			if besideLetter[d.component] && float64(along) <= 2*dotReach*pen {
				spared[next.component] = true
			}
			for _, member := range leader(d, next, cells, reach) {
				spared[member.component] = true
			}
		}
	}
	return nil
}

// leader returns the row of evenly spaced dots that starts with first and
// second, or nil if they start none.
func leader(first, second dot, cells map[image.Point][]dot, reach int) []dot {
	step := second.middle().Sub(first.middle())
	slack := 2 + max(abs(step.X), abs(step.Y))/8
	row := [leaderDots]dot{first, second}
	for n := 2; n < leaderDots; n++ {
		wanted := row[n-1].middle().Add(step)
		found := false
		for corner := 0; corner < 4 && !found; corner++ {
			cell := cells[wanted.Add(image.Pt(corner%2*2-1, corner/2*2-1).Mul(slack)).Div(reach)]
			at := slices.IndexFunc(cell[:min(len(cell), crowdedSpecks)], func(d dot) bool {
				miss := d.middle().Sub(wanted)
				return max(abs(miss.X), abs(miss.Y)) <= slack && d.resembles(first)
			})
			if found = at >= 0; found {
				row[n] = cell[at]
			}
		}
		if !found {
			return nil
		}
	}
	return slices.Clone(row[:])
}

func abs(n int) int { return max(n, -n) }
