package filter

import (
	"context"

	"inklift/processing/raster"
)

// largestMedian keeps the number of pixels in a window within a byte.
const largestMedian = 15

// median replaces each pixel by the middle level of the size×size square around it.
func median(ctx context.Context, g *raster.Gray, size int) (*raster.Gray, error) {
	radius := size / 2
	if radius < 1 {
		return g, nil
	}
	stride := wholeBlocks(g.W) + block
	return inBands(ctx, g, radius, func(out *raster.Gray, from, to int) {
		ring, line := make([]uint8, size*stride), make([]uint8, wholeBlocks(g.W))
		medianRow := fastest.medians(stride, size)
		for lead := from - radius; lead < to+radius && ctx.Err() == nil; lead++ {
			row := ring[(lead+size)%size*stride:]
			copy(row[radius:], nearestRow(g, lead))
			repeatEdges(row, radius, g.W)
			if y := lead - radius; y >= from {
				medianRow(line, ring)
				copy(out.Row(y), line)
			}
		}
	})
}

// medians returns a kernel for one goroutine, which finds the medians along the
// size rows of ring. Their order does not matter.
func medians(stride, size int) func(dst, ring []uint8) {
	return func(dst, ring []uint8) { slideHistogram(dst, ring, stride, size) }
}

// slideHistogram is the running median of Huang, Yang and Tang (1979).
func slideHistogram(dst, ring []uint8, stride, size int) {
	var counts [256]int
	level, darker, half := uint8(0), 0, size*size/2
	count := func(x, change int) {
		for ; x < len(ring); x += stride {
			counts[ring[x]] += change
			darker += change & ((int(ring[x]) - int(level)) >> 8) // without a branch, which noise would defeat
		}
	}
	for x := range size - 1 {
		count(x, 1)
	}
	for x := range dst {
		count(x+size-1, 1)
		for darker > half {
			level--
			darker -= counts[level]
		}
		for darker+counts[level] <= half {
			darker += counts[level]
			level++
		}
		dst[x] = level
		count(x, -1)
	}
}
