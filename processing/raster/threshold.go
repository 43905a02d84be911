package raster

import "inklift/internal/parallel"

// Threshold marks as ink every pixel at or below level; -1 marks none.
func (g *Gray) Threshold(level int) *Bitmap {
	out := NewBitmap(g.W, g.H)
	parallel.Rows(g.H, func(from, to int) {
		for y := from; y < to; y++ {
			words := out.Row(y)
			for x, value := range g.Row(y) {
				if int(value) <= level {
					words[x>>6] |= 1 << (x & 63)
				}
			}
		}
	})
	return out
}
