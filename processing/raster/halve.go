package raster

import (
	"inklift/internal/parallel"
	"inklift/processing/internal/rowwise"
)

// Halve returns the picture at half size, each pixel the rounded mean of four.
// An odd last row or column counts twice.
func (g *Gray) Halve() *Gray {
	out := NewGray((g.W+1)/2, (g.H+1)/2)
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			g.HalveRow(out.Row(y), 0, y)
		}
	})
	return out
}

// HalveRow writes the pixels of Halve from (x, y) rightwards, as many as dst holds.
func (g *Gray) HalveRow(dst []uint8, x, y int) {
	rowwise.Halve(dst, g.Row(2 * y)[2*x:], g.Row(min(2*y+1, g.H-1))[2*x:])
}
