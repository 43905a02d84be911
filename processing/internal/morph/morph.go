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
		for y := from; y < to; y++ {
			spreadRow(out.Row(y), row(y-1), b.Row(y), row(y+1), flip)
		}
	})
	out.ClearPadding()
	return out
}

func spreadRow(dst, above, row, below []uint64, flip uint64) {
	if len(row) == 0 {
		return
	}
	dst, above, below = dst[:len(row)], above[:len(row)], below[:len(row)]
	left, here := flip, (above[0]^flip)|(row[0]^flip)|(below[0]^flip)
	for i := range row {
		right := flip
		if next := i + 1; next < len(row) {
			right = (above[next] ^ flip) | (row[next] ^ flip) | (below[next] ^ flip)
		}
		dst[i] = (here | here<<1 | left>>63 | here>>1 | right<<63) ^ flip
		left, here = here, right
	}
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
