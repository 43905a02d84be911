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
		for i, word := range grown.Words {
			core.Words[i] |= word & r.inside.Words[i]
		}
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
		for y := from; y < to; y++ {
			rows := cellsAround(y, cell, edgeLevels.H)
			upper, lower := edgeLevels.Row(int(rows.first)), edgeLevels.Row(int(rows.second))
			above, row, below := r.page.Row(max(y-r.step, 0)), r.page.Row(y), r.page.Row(min(y+r.step, area.H-1))
			slopes, words := r.slopes.Row(y), area.Row(y)
			for i, word := range words {
				var outside uint64
				for ; word != 0; word &= word - 1 {
					x := i*64 + bits.TrailingZeros64(word)
					left, right, c := max(x-r.step, 0), min(x+r.step, len(row)-1), columns[x]
					edge := rows.blend(c.blend(int(upper[c.first]), int(upper[c.second])), c.blend(int(lower[c.first]), int(lower[c.second])))
					sum, darkest := 0, 255
					for _, at := range [3]int{left, x, right} {
						a, b, c := int(above[at]), int(row[at]), int(below[at])
						sum, darkest = sum+a+b+c, min(darkest, a, b, c)
					}
					level := outlineLevel(int(row[x]), sum, darkest, int(slopes[x])*r.step)
					outside |= word & -word & uint64((9*edge/16-level)>>63)
				}
				words[i] &^= outside
			}
		}
	})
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
