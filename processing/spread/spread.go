// Package spread finds the gutter in a scan of two facing pages.
//
// A gutter is a nearly upright line or shadow near the middle of the book, which
// no writing crosses. A blank strip between two columns is not enough, and neither
// is a printed rule, which stops short of the edges of its leaf.
package spread

import (
	"context"
	"slices"

	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// Kind says what a scan shows.
type Kind int

// The kinds of scan.
const (
	Single Kind = iota
	Unsure
	Spread
)

// Finding is the result of a search.
type Finding struct {
	Kind Kind
	// Gutter runs from the scan's top edge to its bottom edge. Unless Kind is Spread,
	// it is only the best place for a cut that the user insists on.
	Gutter geometry.Gutter
}

const (
	// Lengths across are shares of the book's width.
	farthest      = 0.2  // of a gutter from the middle
	offCentreCost = 0.25 // in score, at that distance
	writingCost   = 0.4  // in score, of a line that runs through writing all the way, and as much again for running near it

	darkSurround = 0.45 // of the paper's tone, below which a cell is not on the book
)

// Find looks for a gutter on an upright scan.
func Find(ctx context.Context, scan *raster.Gray) (Finding, error) {
	small, scale := scan, 1.0
	for max(small.W, small.H) > longestSide {
		small, scale = small.Halve(), 2*scale
	}
	middle := float64(scan.W) / 2
	found := Finding{Gutter: geometry.Gutter{Top: geometry.Point{X: middle}, Bottom: geometry.Point{X: middle, Y: float64(scan.H)}}}
	if min(small.W, small.H) < 2*bands {
		return found, ctx.Err()
	}
	b := newBook(newGrid(small))
	if err := ctx.Err(); err != nil {
		return found, err
	}
	cut := b.bestCut()
	found.Kind = b.measure(cut).kind()
	found.Gutter.Top.X, found.Gutter.Bottom.X = (float64(cut.x-cut.lean)+0.5)*scale, (float64(cut.x+cut.lean)+0.5)*scale
	return found, ctx.Err()
}

// book is the part of a scan that is not dark surround.
type book struct {
	*grid
	*evidence
	paper       float32 // its tone
	left, right int     // columns
	top, bottom int     // bands
}

func newBook(g *grid) *book {
	b := &book{grid: g, evidence: newEvidence(g)}
	columns := make([]float32, g.w)
	for x := range columns {
		var tones []float32
		for _, band := range g.tone {
			tones = append(tones, band[x])
		}
		columns[x] = quantile(tones, 0.7)
	}
	b.paper = quantile(slices.Clone(columns[g.w/4:3*g.w/4]), 0.75)
	b.left, b.right = b.extent(smoothed(columns, g.w/100))
	rows := make([]float32, bands)
	for i, band := range g.tone {
		rows[i] = quantile(slices.Clone(band[b.left:b.right]), 0.7)
	}
	b.top, b.bottom = b.extent(rows)
	return b
}

// extent returns the range of tones that is left when dark ends are trimmed, or
// all of it if little is.
func (b *book) extent(tones []float32) (from, to int) {
	dark := darkSurround * b.paper
	for from < len(tones) && tones[from] < dark {
		from++
	}
	for to = len(tones); to > from && tones[to-1] < dark; {
		to--
	}
	if to-from < len(tones)/4 {
		return 0, len(tones)
	}
	return from, to
}

func (b *book) width() int { return b.right - b.left }

// bestCut returns the line near the middle that is most like a fold and least like writing.
func (b *book) bestCut() line {
	var cells [bands][]float32
	for band := range cells {
		cells[band] = make([]float32, b.w)
		for x, near := range smoothed(b.written[band], 2*beside) {
			cells[band][x] = b.line[band][x] + b.shadow[band][x] - float32(writingCost*(b.written[band][x]+near))
		}
	}
	middle, reach := (b.left+b.right)/2, max(int(farthest*float64(b.width())), 1)
	leans, scores := strongest(&cells, middle-reach, middle+reach, b.h)
	for i := range scores {
		off := float32(i-reach) / float32(reach)
		scores[i] -= float32(offCentreCost * off * off)
	}
	best := slices.Index(scores, slices.Max(scores))
	return line{middle - reach + best, leans[best]}
}
