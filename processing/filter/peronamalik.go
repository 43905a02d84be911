package filter

import (
	"context"
	"math"
	"sync"

	"inklift/processing/raster"
)

// rate is the time step of one iteration. At a quarter, the limit of
// stability, noise of the finest grain would never fade.
const rate = one / 5

// peronaMalik lets grey flow between the four neighbours of each pixel, less
// the more they differ: a difference d conducts exp(−(d/k)²).
func peronaMalik(ctx context.Context, g *raster.Gray, iterations int, k float64) (*raster.Gray, error) {
	if iterations <= 0 {
		return g, nil
	}
	law, stride := newConduction(k), wholeBlocks(g.W)
	return inBands(ctx, g, iterations, func(out *raster.Gray, from, to int) {
		// The iterations follow each other down the band one row apart, so only
		// a few rows are held, and they stay in the cache.
		top, bottom := max(from-iterations, 0), min(to+iterations, g.H)
		ring := make([]int16, (iterations+1)*stride+1)
		row := func(y int) []int16 { return ring[y%(iterations+1)*stride:] }
		above := make([][]int16, iterations)
		for i := range above {
			above[i] = make([]int16, stride)
		}
		across, below := make([]int16, stride+1), make([]int16, stride)
		for lead := top; lead < to+iterations && ctx.Err() == nil; lead++ {
			if lead < bottom {
				fastest.widen(row(lead), g.Row(lead))
			}
			for i := max(lead-bottom, 0); i < min(iterations, lead-top); i++ {
				y := lead - 1 - i
				fastest.flow(across[1:], row(y), row(y)[1:], law)
				across[g.W] = 0 // nothing leaves the page
				fastest.flow(below, row(y), row(min(y+1, bottom-1)), law)
				fastest.settle(row(y)[:stride], across, above[i], below)
				above[i], below = below, above[i]
			}
			if y := lead - iterations; y >= from {
				fastest.narrow(out.Row(y), row(y))
			}
		}
	})
}

// conduction holds k in the form that gives |d|/4k as a fraction of one:
// min(|d|, limit)·gain·scale / 2¹⁶.
type conduction struct {
	limit, gain, scale uint16
	table              func() *[1 << 16]int16 // flux by difference
}

func newConduction(k float64) *conduction {
	span := math.Round(4 * k * (1 << fractionBits))
	law := &conduction{limit: uint16(span - 1), gain: uint16((1 << 16) / span)}
	law.scale = uint16(min((1<<16)*one/(span*float64(law.gain)), math.MaxUint16))
	law.table = sync.OnceValue(func() *[1 << 16]int16 {
		var table [1 << 16]int16
		for d := range table {
			table[d] = law.flux(int16(d))
		}
		return &table
	})
	return law
}

// flux returns rate·d·exp(−(d/k)²), with the exponential to within 0.002. It
// takes exp(−16y) as (1 − y + y²/2)¹⁶, which vector code can follow exactly.
func (law *conduction) flux(d int16) int16 {
	ratio := int16(uint32(min(uint16(max(d, -d)), law.limit)*law.gain) * uint32(law.scale) >> 16)
	y := times(ratio, ratio)
	share := one - 1 - y + times(y, y)>>1
	for range 4 {
		share = times(share, share)
	}
	return times(d, times(share, rate))
}

// flow finds what each pixel of from gains from its neighbour in to.
func flow(dst, from, to []int16, law *conduction) {
	table := law.table()
	from, to = from[:len(dst)], to[:len(dst)]
	for x := range dst {
		dst[x] = table[uint16(to[x]-from[x])]
	}
}

// settle gives each pixel its gains from the right and from below, and takes
// what the pixels to its left and above gained from it.
func settle(row, across, above, below []int16) {
	left, right := across[:len(row)], across[1:][:len(row)]
	above, below = above[:len(row)], below[:len(row)]
	for x := range row {
		row[x] += right[x] - left[x] + below[x] - above[x]
	}
}
