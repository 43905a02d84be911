package morph

import (
	"image"

	"inklift/internal/parallel"
	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
)

// DilateBy is Dilate repeated reach times, at a cost that grows with the logarithm of reach.
func DilateBy(b *raster.Bitmap, reach int) *raster.Bitmap { return bySquare(b, reach, false) }

// ErodeBy is the same for Erode.
func ErodeBy(b *raster.Bitmap, reach int) *raster.Bitmap { return bySquare(b, reach, true) }

// Broadest returns the side of the largest square of odd side that fits in the
// ink, and 0 if there is no ink.
func Broadest(b *raster.Bitmap) int {
	if b.Count() == 0 {
		return 0
	}
	reach := 0
	for step, growing := 1, true; step > 0; {
		next := withNeighbours(b, step, true)
		fits := next.Count() > 0
		if fits {
			b, reach = next, reach+step
		}
		if growing = growing && fits; growing {
			step *= 2
		} else {
			step /= 2
		}
	}
	return 2*reach + 1
}

func bySquare(b *raster.Bitmap, reach int, erode bool) *raster.Bitmap {
	var turns [2]*raster.Bitmap // each step writes over the last but one
	for i, done := 0, 0; done < reach; i ^= 1 {
		if turns[i] == nil {
			turns[i] = raster.NewBitmap(b.W, b.H)
		}
		step := min(done+1, reach-done)
		b, done = joinNeighbours(turns[i], b, step, erode), done+step
	}
	return b
}

// withNeighbours joins each pixel with the eight that lie step pixels away.
func withNeighbours(b *raster.Bitmap, step int, erode bool) *raster.Bitmap {
	return joinNeighbours(raster.NewBitmap(b.W, b.H), b, step, erode)
}

// joinNeighbours is withNeighbours into out, which is not b. It returns out.
func joinNeighbours(out, b *raster.Bitmap, step int, erode bool) *raster.Bitmap {
	var flip uint64 // eroding is dilating the paper
	if erode {
		flip = ^flip
	}
	words := step / 64
	parallel.Rows(b.H, func(from, to int) {
		paper, padded := make([]uint64, b.Stride), make([]uint64, b.Stride+2*(words+1))
		rowAt := func(y int) []uint64 {
			if y < 0 || y >= b.H {
				return paper
			}
			return b.Row(y)
		}
		for i := range padded {
			padded[i] = flip
		}
		columns := padded[words+1:][:b.Stride]
		for y := from; y < to; y++ {
			rowwise.Join(columns, rowAt(y-step), b.Row(y), rowAt(y+step), flip)
			rowwise.JoinSideways(out.Row(y), padded, step, flip)
		}
	})
	out.ClearPadding()
	return out
}

// Enlarge returns a mask of w by h in which each pixel of small is a square.
func Enlarge(small *raster.Bitmap, side, w, h int) *raster.Bitmap {
	out := raster.NewBitmap(w, h)
	for y := range min(small.H, (h+side-1)/side) {
		EachRun(small.Row(y), func(left, right int) { out.Fill(image.Rect(left*side, y*side, right*side, y*side+1), true) })
		for row := y*side + 1; row < min((y+1)*side, h); row++ {
			copy(out.Row(row), out.Row(y*side))
		}
	}
	return out
}
