package filter

import (
	"context"

	"inklift/processing/raster"
)

// kuwahara replaces each pixel by the mean of the most even of the four
// overlapping corner squares of its size×size window. Of equally even squares
// the darkest wins, which favours no direction.
func kuwahara(ctx context.Context, g *raster.Gray, size int) (*raster.Gray, error) {
	radius := size / 2
	if radius < 1 {
		return g, nil
	}
	side, width := radius+1, g.W+radius
	return inBands(ctx, g, radius, func(out *raster.Gray, from, to int) {
		columns, ring := make([]uint64, g.W+2*radius), make([]uint64, side*width)
		squaresEndingAt := func(y int) []uint64 { return ring[y%side*width:][:width] }
		for lead := from - radius; lead < to+radius && ctx.Err() == nil; lead++ {
			addMoments(columns[radius:], nearestRow(g, lead), 1)
			if lead < from {
				continue
			}
			repeatEdges(columns, radius, g.W)
			rankSquares(squaresEndingAt(lead), columns, side)
			addMoments(columns[radius:], nearestRow(g, lead-radius), -1)
			if y := lead - radius; y >= from {
				pickSquares(out.Row(y), squaresEndingAt(y), squaresEndingAt(lead))
			}
		}
	})
}

// addMoments keeps sums of levels in the low halves of columns and sums of
// their squares in the high halves.
func addMoments(columns []uint64, row []uint8, sign int) {
	columns = columns[:len(row)]
	for x, level := range row {
		v := int(level)
		columns[x] += uint64(sign*v) * (uint64(v)<<32 + 1)
	}
}

// rankSquares gives each square of side columns a rank that orders by variance
// and holds the rounded mean in its lowest byte.
func rankSquares(ranks, columns []uint64, side int) {
	area := uint64(side * side)
	reciprocal := 1<<32/area + 1
	var moments uint64
	for _, column := range columns[:side-1] {
		moments += column
	}
	entering, leaving := columns[side-1:][:len(ranks)], columns[:len(ranks)]
	for x := range ranks {
		moments += entering[x]
		sum, squares := uint64(uint32(moments)), moments>>32
		ranks[x] = (area*squares-sum*sum)<<8 | (sum+area/2)*reciprocal>>32
		moments -= leaving[x]
	}
}

func pickSquares(dst []uint8, upper, lower []uint64) {
	radius := len(upper) - len(dst)
	upperRight, lowerRight := upper[radius:][:len(dst)], lower[radius:][:len(dst)]
	upper, lower = upper[:len(dst)], lower[:len(dst)]
	for x := range dst {
		dst[x] = uint8(min(upper[x], upperRight[x], lower[x], lowerRight[x]))
	}
}
