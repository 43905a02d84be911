// Package morph grows and shrinks the ink of a bitmap with a 3×3 square, 64
// pixels at a time. Beyond the page's edge lies paper.
package morph

import (
	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// Dilate returns the pixels that are ink or have ink among their eight neighbours.
func Dilate(b *raster.Bitmap) *raster.Bitmap { return withNeighbours(b, 1, false) }

// Erode returns the ink whose eight neighbours are all ink.
func Erode(b *raster.Bitmap) *raster.Bitmap { return withNeighbours(b, 1, true) }

// Outline returns the ink that has paper among its eight neighbours.
func Outline(b *raster.Bitmap) *raster.Bitmap {
	out := Erode(b)
	for i, word := range b.Words {
		out.Words[i] ^= word
	}
	return out
}

// Contour returns the ink that has paper among its four nearest neighbours: the
// thinnest line that still closes around a component.
func Contour(b *raster.Bitmap) *raster.Bitmap {
	out := raster.NewBitmap(b.W, b.H)
	parallel.Rows(b.H, func(from, to int) {
		copy(out.Words[from*b.Stride:], b.Words[from*b.Stride:to*b.Stride])
		for y := max(from, 1); y < min(to, b.H-1); y++ {
			above, row, below, dst := b.Row(y-1), b.Row(y), b.Row(y+1), out.Row(y)
			for i, word := range row {
				west, east := word<<1, word>>1
				if i > 0 {
					west |= row[i-1] >> 63
				}
				if i+1 < len(row) {
					east |= row[i+1] << 63
				}
				dst[i] &^= above[i] & below[i] & west & east
			}
		}
	})
	return out
}
