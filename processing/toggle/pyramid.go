package toggle

import (
	"context"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// unit is one grey level while dilating, since 1/σ need not be whole.
const unit = 256

// pyramid is the structuring function that n iterations add up to (Eq. 10): it
// reaches n pixels and loses slope with each.
type pyramid struct {
	slope, reach int
}

func newPyramid(sigma float64, iterations int) pyramid {
	slope := int(math.Round(unit / sigma))
	// From further away, even white has faded to black.
	return pyramid{slope: slope, reach: min(iterations, 255*unit/slope)}
}

// sweep calls visit, from several goroutines, with each row of page, of its
// dilation, and of the dilation of its negative, which is the negative of its
// erosion. The rows are padded to whole blocks.
func (p pyramid) sweep(ctx context.Context, page *raster.Gray, visit func(y int, levels []uint8, light, dark []uint16)) error {
	return parallel.Bands(ctx, page.H, 32+24*p.reach, func(from, to int) {
		light, dark := p.dilation(page, 0, from), p.dilation(page, 0xff, from)
		levels := make([]uint8, wholeBlocks(page.W))
		for y := from; y < to && ctx.Err() == nil; y++ {
			copy(levels, page.Row(y))
			visit(y, levels, light.row(y), dark.row(y))
		}
	})
}

// dilation returns a source of the dilated rows from first on, after the bits
// of flip are inverted in each level.
//
// One pass does the work of many iterations. Comparing with the eight pixels at
// distance s extends an exact pyramid of reach n to n+s, without gaps as long as
// 3s ≤ 2n+3. So ten iterations take five passes, and a hundred take ten.
func (p pyramid) dilation(page *raster.Gray, flip uint8, first int) *pass {
	levels := make([]uint8, wholeBlocks(page.W))
	fill := func(dst []uint16, y int) {
		copy(levels, page.Row(y))
		fastest.lift(dst, levels, flip)
	}
	for reached := 0; reached < p.reach; {
		step := min((2*reached+3)/3, p.reach-reached)
		source := newPass(page, step, first-(p.reach-reached), fill)
		fill = func(dst []uint16, y int) {
			fastest.spread(dst, source.row(y-step), source.row(y), source.row(y+step), step, uint16(step*p.slope))
		}
		reached += step
	}
	return newPass(page, 0, first, fill)
}

// pass computes rows on demand, top to bottom, and keeps those that a reader
// with the given margin needs. Beyond the page it repeats the nearest pixel,
// which gives the same dilation as leaving those places out.
type pass struct {
	width, height, margin int
	fill                  func(dst []uint16, y int)
	ring                  [][]uint16
	next                  int
}

func newPass(page *raster.Gray, margin, first int, fill func(dst []uint16, y int)) *pass {
	ring := make([][]uint16, 2*margin+1)
	return &pass{width: page.W, height: page.H, margin: margin, fill: fill, ring: ring, next: max(first, 0)}
}

// row returns row y with its margins.
func (p *pass) row(y int) []uint16 {
	y = min(max(y, 0), p.height-1)
	for ; p.next <= y; p.next++ {
		slot := p.next % len(p.ring)
		if p.ring[slot] == nil {
			p.ring[slot] = make([]uint16, wholeBlocks(p.width)+2*p.margin)
		}
		line := p.ring[slot]
		p.fill(line[p.margin:len(line)-p.margin], p.next)
		for i := range p.margin {
			line[i], line[p.margin+p.width+i] = line[p.margin], line[p.margin+p.width-1]
		}
	}
	return p.ring[y%len(p.ring)]
}
