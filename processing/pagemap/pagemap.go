// Package pagemap finds the writing on a page and the way that it reads. A small
// network does so at low resolution; docs/model-card.md describes it.
//
// Paleness and blur do not tell show-through from writing: carbon copies and faded
// ink have both. Only show-through is mirrored.
package pagemap

import (
	"cmp"
	"context"
	"image"
	"slices"

	"inklift/internal/weights"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/unet"
	"inklift/processing/raster"
)

// Kind is what a cell of the page holds.
type Kind uint8

// The kinds of cell.
const (
	Unwritten Kind = iota // paper, stains, pictures, surround
	Mirrored              // writing from the other side
	Undecided             // what may be this side's writing
	Forwards              // this side's writing, turned any way
)

// Map says what each cell of a page holds. It never changes.
type Map struct {
	Size image.Point // of the page, in pixels
	Cell int         // pixels each way to a cell; a line is two to four cells high

	LineHeight   float64 // of the usual line, in pixels; 0 if no writing was found
	ShowsThrough bool    // a good part of the writing is mirrored, and not very faint

	w, h   int
	kinds  []Kind
	pale   *raster.Bitmap // the cells whose marks are light enough to be show-through
	marked *raster.Bitmap // the cells with marks deeper than the grain and the show-through
	turns  [4]int
}

// The first look at a page, which finds the height of its lines, is at this size unless that
// shrinks it further than firstShrinking. It suits a page of some thirty lines.
const firstPixels, firstShrinking = 450_000, 8

// The heights of a line, in pixels, that need no other look.
const lowestLine, highestLine = 19, 34

// Read maps a page of either polarity with some weights; nil stands for the shipped ones.
// It fails only when ctx ends.
func Read(ctx context.Context, page *raster.Gray, set *weights.Set) (*Map, error) {
	model, err := unet.Shared(cmp.Or(set, weights.Shipped).Map)
	if err != nil {
		return nil, err
	}
	const mostLooks = 3
	sizes := pyramid{page}
	var r *reading
	for look, s := 0, nearestScale(min(sizes.shrinking(firstPixels), firstShrinking)); look < mostLooks; look++ {
		if r, err = read(ctx, model, sizes.at(s), s); err != nil {
			return nil, err
		}
		height := r.lineHeight()
		seen, next := height/s.factor(), nearestScale(height/linePixels)
		if height == 0 || seen >= lowestLine && seen <= highestLine || next == s {
			break
		}
		s = next
	}
	m := &Map{Size: page.Bounds().Size(), Cell: r.scale.cell(), LineHeight: r.lineHeight(), w: r.w, h: r.h, turns: r.turns}
	m.judge(r.cells())
	return m, nil
}

// At returns the kind of the cell that holds a pixel, or of the nearest one.
func (m *Map) At(x, y int) Kind {
	return m.kinds[min(max(y/m.Cell, 0), m.h-1)*m.w+min(max(x/m.Cell, 0), m.w-1)]
}

// EachRun visits the runs of one kind in the first pixels of a row.
func (m *Map) EachRun(y, pixels int, visit func(kind Kind, left, right int)) {
	for left := 0; left < pixels; {
		kind, right := m.At(left, y), left+m.Cell
		for right < pixels && m.At(right, y) == kind {
			right += m.Cell
		}
		visit(kind, left, min(right, pixels))
		left = right
	}
}

// Cells returns a bit for each cell, set if it is of one of the kinds.
func (m *Map) Cells(kinds ...Kind) *raster.Bitmap {
	cells := raster.NewBitmap(m.w, m.h)
	for i, kind := range m.kinds {
		cells.Set(i%m.w, i/m.w, slices.Contains(kinds, kind))
	}
	return cells
}

// Pixels returns the mask of the page that some Cells cover.
func (m *Map) Pixels(cells *raster.Bitmap) *raster.Bitmap {
	return morph.Enlarge(cells, m.Cell, m.Size.X, m.Size.Y)
}

// HasWriting reports whether as much as a short word reads forwards, outside a mask of the page that may be nil.
func (m *Map) HasWriting(outside *raster.Bitmap) bool {
	const wordCells = 8
	written := m.Pixels(m.Cells(Forwards))
	if outside != nil {
		written = written.AndNot(outside)
	}
	return written.Count() >= wordCells*m.Cell*m.Cell
}

// Upright returns the clockwise quarter turns that set most of the forward writing
// upright, and whether the writing is enough, and agrees enough, to be sure.
func (m *Map) Upright() (turns int, sure bool) {
	const leastCells, leastShare = 60, 60 // a short line; percent
	most, all := slices.Max(m.turns[:]), m.turns[0]+m.turns[1]+m.turns[2]+m.turns[3]
	return slices.Index(m.turns[:], most), most >= leastCells*certain && 100*most >= leastShare*all
}
