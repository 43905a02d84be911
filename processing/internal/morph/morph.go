// Package morph grows and shrinks the ink of a bitmap with a 3×3 square, 64
// pixels at a time. Beyond the page's edge lies paper.
package morph

import (
	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// Dilate returns the pixels that are ink or have ink among their eight neighbours.
func Dilate(b *raster.Bitmap) *raster.Bitmap { return spread(b, 0) }

// Erode returns the ink whose eight neighbours are all ink.
func Erode(b *raster.Bitmap) *raster.Bitmap { return spread(b, ^uint64(0)) }

// Outline returns the ink that has paper among its eight neighbours.
func Outline(b *raster.Bitmap) *raster.Bitmap {
	out := Erode(b)
	for i, word := range b.Words {
		out.Words[i] ^= word
	}
	return out
}

// spread grows the ink when flip is 0, and the paper when flip is all ones.
func spread(b *raster.Bitmap, flip uint64) *raster.Bitmap {
	out := raster.NewBitmap(b.W, b.H)
	paper := make([]uint64, b.Stride)
	row := func(y int) []uint64 {
		if y < 0 || y >= b.H {
			return paper
		}
		return b.Row(y)
	}
	parallel.Rows(b.H, func(from, to int) {
		columns := make([]uint64, b.Stride+2)
		columns[0], columns[b.Stride+1] = flip, flip
		for y := from; y < to; y++ {
			above, below, dst := row(y-1), row(y+1), out.Row(y)
			for i, word := range b.Row(y) {
				columns[i+1] = (above[i] ^ flip) | (word ^ flip) | (below[i] ^ flip)
			}
			for i := range dst {
				left, here, right := columns[i], columns[i+1], columns[i+2]
				dst[i] = (here | here<<1 | left>>63 | here>>1 | right<<63) ^ flip
			}
		}
	})
	out.ClearPadding()
	return out
}

// Contour returns the ink that has paper among its four nearest neighbours: the
// thinnest line that still closes around a component.
func Contour(b *raster.Bitmap) *raster.Bitmap {
	out := b.Clone()
	for y := 1; y < b.H-1; y++ {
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
	return out
}
