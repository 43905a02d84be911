package morph

import (
	"inklift/internal/parallel"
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
	for done := 0; done < reach; {
		step := min(done+1, reach-done)
		b, done = withNeighbours(b, step, erode), done+step
	}
	return b
}

// withNeighbours joins each pixel with the eight that lie step pixels away.
func withNeighbours(b *raster.Bitmap, step int, erode bool) *raster.Bitmap {
	join := func(a, b, c uint64) uint64 {
		if erode {
			return a & b & c
		}
		return a | b | c
	}
	out, words, bits := raster.NewBitmap(b.W, b.H), step/64, uint(step%64)
	parallel.Rows(b.H, func(from, to int) {
		paper, padded := make([]uint64, b.Stride), make([]uint64, b.Stride+2*(words+1))
		rowAt := func(y int) []uint64 {
			if y < 0 || y >= b.H {
				return paper
			}
			return b.Row(y)
		}
		columns := padded[words+1:]
		for y := from; y < to; y++ {
			above, below, dst := rowAt(y-step), rowAt(y+step), out.Row(y)
			for i, word := range b.Row(y) {
				columns[i] = join(above[i], word, below[i])
			}
			for i := range dst {
				left := padded[i+1]<<bits | padded[i]>>(64-bits)
				right := columns[i+words]>>bits | columns[i+words+1]<<(64-bits)
				dst[i] = join(left, columns[i], right)
			}
		}
	})
	out.ClearPadding()
	return out
}
