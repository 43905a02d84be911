package raster

import (
	"bytes"

	"inklift/internal/parallel"
	"inklift/processing/internal/rowwise"
)

// Threshold marks as ink every pixel at or below level; -1 marks none.
func (g *Gray) Threshold(level int) *Bitmap {
	out := NewBitmap(g.W, g.H)
	if level >= 255 {
		return out.Invert()
	}
	limits := bytes.Repeat([]uint8{uint8(max(level+1, 0))}, g.W)
	parallel.Rows(g.H, func(from, to int) {
		for y := from; y < to; y++ {
			rowwise.Below(out.Row(y), g.Row(y), limits)
		}
	})
	return out
}
