package combined

import (
	"context"
	"math/bits"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/raster"
)

// refine moves the outline of ink by up to a step, to where the edge is.
func (r *relief) refine(ink *raster.Bitmap) *raster.Bitmap {
	for range r.step {
		grown, core := morph.Dilate(ink), morph.Erode(ink)
		parallel.Rows(ink.H, func(from, to int) {
			for i := from * ink.Stride; i < to*ink.Stride; i++ {
				core.Words[i] |= grown.Words[i] & r.inside.Words[i]
			}
		})
		ink = core
	}
	return ink
}

// trimToEdges clears the pixels of area that lie on the light side of the edges
// around them.
func (r *relief) trimToEdges(ctx context.Context, area *raster.Bitmap, edgeLevels *raster.Gray, cell int) error {
	columns := make([]between, area.W)
	for x := range columns {
		columns[x] = cellsAround(x, cell, edgeLevels.W)
	}
	return parallel.Bands(ctx, area.H, 64, func(from, to int) {
		upper, lower := make([]int32, area.W), make([]int32, area.W)
		held := between{first: -1, second: -1}
		for y := from; y < to; y++ {
			rows := cellsAround(y, cell, edgeLevels.H)
			if rows.first != held.first {
				if upper, lower = lower, upper; rows.first != held.second {
					stretch(upper, edgeLevels.Row(int(rows.first)), columns)
				}
				stretch(lower, edgeLevels.Row(int(rows.second)), columns)
				held = rows
			}
			r.trimRow(area.Row(y), y, upper, lower, rows)
		}
	})
}

// stretch writes, in sixteenths, the level of a row of cells at each column.
func stretch(dst []int32, levels []uint8, columns []between) {
	for x, c := range columns[:len(dst)] {
		dst[x] = int32(c.blend(int(levels[c.first]), int(levels[c.second])))
	}
}

// trimRow is trimToEdges for row y, which lies between two stretched rows of cells.
func (r *relief) trimRow(words []uint64, y int, upper, lower []int32, rows between) {
	above, row, below := r.page.Row(max(y-r.step, 0)), r.page.Row(y), r.page.Row(min(y+r.step, r.page.H-1))
	slopes := r.slopes.Row(y)
	for i, word := range words {
		if x, left := i*64, i*64-r.step; word != 0 && suitsVectors(x, r.step, len(row)) {
			trimVector(words[i:], slopes[x:x+64], above[left:], row[left:], below[left:], upper[x:], lower[x:], int(rows.share), r.step)
			continue
		}
		var outside uint64
		for ; word != 0; word &= word - 1 {
			x := i*64 + bits.TrailingZeros64(word)
			edge := rows.blend(int(upper[x]), int(lower[x]))
			sum, darkest := 0, 255
			for _, at := range [3]int{max(x-r.step, 0), x, min(x+r.step, len(row)-1)} {
				a, b, c := int(above[at]), int(row[at]), int(below[at])
				sum, darkest = sum+a+b+c, min(darkest, a, b, c)
			}
			level := outlineLevel(int(row[x]), sum, darkest, int(slopes[x])*r.step)
			outside |= word & -word & uint64((9*edge/16-level)>>63)
		}
		words[i] &^= outside
	}
}

// outlineLevel returns, in 144ths, the level by which a pixel is held against
// the edge's, given the sum and the darkest of the nine samples around it.
//
// It is their mean, made darker by the pixel's own slope and lighter by the drop that is
// still to come. So the steepest pixel of an edge is ink, even on a hairline
// that is too fine to reach the ink's full darkness.
func outlineLevel(level, sum, darkest, slope int) int {
	return 16*sum + 9*(13*(level-darkest)-11*slope)
}

// between places a pixel between the centres of two cells.
type between struct {
	first, second int32
	share         int32 // of the second, in sixteenths
}

func cellsAround(at, cell, cells int) between {
	place := min(max((16*at+8)/cell-8, 0), 16*(cells-1))
	return between{int32(place / 16), int32(min(place/16+1, cells-1)), int32(place % 16)}
}

// blend interpolates, and returns sixteenths.
func (b between) blend(first, second int) int { return 16*first + int(b.share)*(second-first) }
