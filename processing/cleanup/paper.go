package cleanup

import (
	"image"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// paperShare is the quantile of grey levels that stands for the paper: a little above
// the median, because writing pulls that down.
const paperShare = 0.6

// paperMap holds the paper's tone in square cells of a page.
type paperMap struct {
	cells *raster.Gray
	side  int // of a cell, in pixels
}

// newPaperMap measures the paper outside hidden, which may be nil. A cell that is
// mostly hidden takes the tone of the nearest ones that are not.
func newPaperMap(g *raster.Gray, hidden *raster.Bitmap) *paperMap {
	return measurePaper(g, hidden, func(image.Rectangle) bool { return true })
}

// paperUnder is newPaperMap for a caller that asks only about hidden pixels.
func paperUnder(g *raster.Gray, hidden *raster.Bitmap) *paperMap {
	return measurePaper(g, hidden, func(reach image.Rectangle) bool {
		var union uint64
		for y := reach.Min.Y; y < reach.Max.Y && union == 0; y++ {
			for _, word := range hidden.Words[y*hidden.Stride+reach.Min.X/64 : y*hidden.Stride+(reach.Max.X+63)/64] {
				union |= word
			}
		}
		return union != 0
	})
}

// measurePaper leaves out the cells that are not needed anywhere within their reach.
func measurePaper(g *raster.Gray, hidden *raster.Bitmap, needed func(reach image.Rectangle) bool) *paperMap {
	const (
		smallestCell  = 24  // pixels: wider than a stroke
		cellsAround   = 100 // along the width and the height together: about 5 mm each on A4
		samplesAcross = 16  // of a cell, at least
		overlapPart   = 4   // a cell reaches this part of its side into the next, which smooths the map
		leastSeen     = 3   // a cell is measured if one part in so many shows
	)
	side := max(smallestCell, (g.W+g.H)/cellsAround)
	m := &paperMap{cells: raster.NewGray((g.W+side-1)/side, (g.H+side-1)/side), side: side}
	known := make([]bool, len(m.cells.Pix))
	step, nothing := side/samplesAcross, make([]uint64, (g.W+63)/64)
	parallel.Rows(m.cells.H, func(from, to int) {
		for i := from * m.cells.W; i < to*m.cells.W; i++ {
			cell := image.Rect(0, 0, side, side).Add(image.Pt(i%m.cells.W, i/m.cells.W).Mul(side)).Inset(-side / overlapPart).Intersect(g.Bounds())
			if known[i] = !needed(cell.Inset(-side).Intersect(g.Bounds())); known[i] {
				continue
			}
			var counts raster.Histogram
			samples, seen := 0, 0
			for y := cell.Min.Y; y < cell.Max.Y; y += step {
				row, mask := g.Row(y), nothing
				if hidden != nil {
					mask = hidden.Row(y)
				}
				for x := uint(cell.Min.X); x < uint(cell.Max.X); x += uint(step) {
					shows := int(^mask[x/64] >> (x % 64) & 1)
					counts[row[x]] += shows
					samples, seen = samples+1, seen+shows
				}
			}
			if known[i] = leastSeen*seen > samples; seen > 0 {
				m.cells.Pix[i] = uint8(counts.Quantile(paperShare))
			}
		}
	})
	m.spread(known)
	return m
}

// spread fills the unknown cells, ring by ring, with the mean of their known neighbours.
func (m *paperMap) spread(known []bool) {
	cells := m.cells
	for {
		var filled []int
		for i := range known {
			sum, count := 0, 0
			for n := 0; n < 9 && !known[i]; n++ {
				if p := image.Pt(i%cells.W+n%3-1, i/cells.W+n/3-1); p.In(cells.Bounds()) && known[p.Y*cells.W+p.X] {
					sum, count = sum+int(cells.At(p.X, p.Y)), count+1
				}
			}
			if count > 0 {
				cells.Pix[i] = uint8((sum + count/2) / count)
				filled = append(filled, i)
			}
		}
		if filled == nil {
			return
		}
		for _, i := range filled {
			known[i] = true
		}
	}
}

// row writes the paper's tone along row y of the page, from column left on, blended between cells.
func (m *paperMap) row(y, left int, tones []uint8) {
	side, cells := m.side, m.cells
	down := max(y-side/2, 0)
	upper, lower := cells.Row(down/side), cells.Row(min(down/side+1, cells.H-1))
	at := func(column int) int { // with 16 bits of fraction
		column = min(max(column, 0), cells.W-1)
		return (int(upper[column])*(side-down%side) + int(lower[column])*(down%side)) << 16 / side
	}
	for len(tones) > 0 {
		past := left + side - side/2 // the centre of the cell before the first
		column, along := past/side-1, past%side
		slope := (at(column+1) - at(column)) / side
		tone, part := at(column)+1<<15+along*slope, tones[:min(side-along, len(tones))]
		for x := range part {
			part[x] = uint8(tone >> 16)
			tone += slope
		}
		left, tones = left+len(part), tones[len(part):]
	}
}

// evened returns the page as if its paper had one tone all over.
func (m *paperMap) evened(g *raster.Gray, tone int) *raster.Gray {
	out := raster.NewGray(g.W, g.H)
	parallel.Rows(g.H, func(from, to int) {
		for y := from; y < to; y++ {
			row := out.Row(y)
			m.row(y, 0, row)
			for x, level := range g.Row(y) {
				row[x] = uint8(min(max(tone+int(level)-int(row[x]), 0), 255))
			}
		}
	})
	return out
}
