package geometry

import (
	"context"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// tile is the side of the squares in which a page is filled, so that reading
// down the master's columns stays within the cache.
const tile = 64

// turn copies pixels for a transform with no Angle and no overhang.
func (t Transform) turn(ctx context.Context, page, master *raster.Gray) error {
	index := func(x, y float64) int {
		x, y = t.ToMaster(x+0.5, y+0.5)
		return int(math.Floor(y))*master.W + int(math.Floor(x))
	}
	first := index(0, 0)
	across, down := index(1, 0)-first, index(0, 1)-first
	return parallel.Bands(ctx, page.H, tile, func(from, to int) {
		if across == 1 {
			for y := from; y < to; y++ {
				copy(page.Row(y), master.Pix[first+y*down:])
			}
			return
		}
		for left := 0; left < page.W; left += tile {
			for y := from; y < to; y++ {
				gather(page.Row(y)[left:min(left+tile, page.W)], master.Pix, first+y*down+left*across, across)
			}
		}
	})
}

func gather(dst, src []uint8, at, step int) {
	for x := range dst {
		dst[x] = src[at]
		at += step
	}
}
