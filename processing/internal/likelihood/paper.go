package likelihood

import (
	"encoding/binary"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
)

// The network sees the page as points of 2x2 pixels, and the paper's tone is
// sampled in cells of 4x4 points. scripts/train/features.py has the same figures.
const (
	cell          = 4
	closingReach  = 3  // cells; anything dark and over twice as wide counts as local paper
	black         = 16 // added to the paper's tone, so that noise in shadows stays small
	colourBlack   = 32 // the same for a colour, which a warm lamp can leave empty
	leastContrast = 24 // in 256ths; keeps the grain of a blank leaf small
)

// plane is one channel of the page, at the size of the points.
type plane struct {
	points *raster.Gray
	paper  *raster.Gray // its tone in each cell
}

func newPlane(points *raster.Gray) plane {
	lightest := extremes(points.Halve(), 0, 1, 2, rowwise.Lighter)
	grown := extremes(lightest, closingReach, closingReach, 1, rowwise.Lighter)
	return plane{points, extremes(grown, closingReach, closingReach, 1, rowwise.Darker)}
}

// extremes returns, for every step-th pixel each way, the extreme of the square that
// runs from before pixels ahead of it to after pixels past it. step is a power of two.
func extremes(g *raster.Gray, before, after, step int, which rowwise.Extreme) *raster.Gray {
	out := raster.NewGray((g.W+step-1)/step, (g.H+step-1)/step)
	parallel.Rows(out.H, func(from, to int) {
		padded, squares := slices.Repeat([]uint8{which.Neutral}, before+g.W+after), make([]uint8, g.W)
		columns := padded[before:][:g.W]
		for y := from; y < to; y++ {
			copy(columns, g.Row(y*step))
			for row := max(y*step-before, 0); row <= min(y*step+after, g.H-1); row++ {
				which.Pick(columns, columns, g.Row(row))
			}
			copy(squares, padded)
			for x := range before + after {
				which.Pick(squares, squares, padded[x+1:])
			}
			for kept := squares; len(kept) > out.W; kept = kept[:(len(kept)+1)/2] {
				rowwise.Evens(kept[:(len(kept)+1)/2], kept)
			}
			copy(out.Row(y), squares)
		}
	})
	return out
}

// contrast estimates how much darker than its paper the ink is, in 256ths. It
// is the median of the cells' darkness, weighted by its square, so that neither
// wide margins nor a few blots decide it.
func (p plane) contrast() int {
	var weights raster.Histogram
	for i, darkest := range extremes(p.points, 0, cell-1, cell, rowwise.Darker).Pix {
		paper := int(p.paper.Pix[i])
		darkness := 256 * (paper - int(darkest)) / (paper + black)
		weights[darkness] += darkness * darkness
	}
	// On a nearly empty leaf the grain outweighs the writing, and must not count.
	if weights.Quantile(0.5) < leastContrast {
		clear(weights[:leastContrast])
	}
	if weights.Total() == 0 {
		return leastContrast
	}
	return weights.Quantile(0.5)
}

// enclosing returns, for each cell, the lightest paper that lies on two opposite
// sides of it. That bridges solids of any size, but not what surrounds the leaf.
func enclosing(cells *raster.Gray) *raster.Gray {
	out, before := raster.NewGray(cells.W, cells.H), make([]uint8, max(cells.W, cells.H))
	bridge := func(first, step, count int) {
		var lightest uint8
		for i := range count {
			lightest = max(lightest, cells.Pix[first+i*step])
			before[i] = lightest
		}
		lightest = 0
		for i := count - 1; i >= 0; i-- {
			at := first + i*step
			lightest = max(lightest, cells.Pix[at])
			out.Pix[at] = max(out.Pix[at], min(before[i], lightest))
		}
	}
	for y := range cells.H {
		bridge(y*cells.W, 1, cells.W)
	}
	for x := range cells.W {
		bridge(x, cells.W, cells.H)
	}
	return out
}

// pageTone returns the tone of the page's paper, even if a picture covers most of it.
func pageTone(cells *raster.Gray) uint8 { return uint8(cells.Histogram().Quantile(0.9)) }

// interpolate writes the tones of cells at the points from (x, y) rightwards.
func interpolate(dst []uint8, cells *raster.Gray, x, y int) {
	// A point lies 1, 3, 5 or 7 eighths of the way from one cell's centre to the next.
	const whole = 2 * cell
	locate := func(at int) (next, share int) { return (at + cell/2) / cell, (at+cell/2)%cell*2 + 1 }
	row, down := locate(y)
	upper, lower := cells.Row(min(max(row-1, 0), cells.H-1)), cells.Row(min(row, cells.H-1))
	between := func(column int) int {
		column = min(max(column, 0), len(upper)-1)
		return (whole-down)*int(upper[column]) + down*int(lower[column])
	}
	// The four points between two centres, in the 16-bit lanes of one word.
	const ofLeft, ofRight, half = 0x0001_0003_0005_0007, 0x0007_0005_0003_0001, 0x0020_0020_0020_0020
	column, share := locate(x)
	left, skipped := between(column-1), share/2
	for ; len(dst) > 0; column++ {
		right := between(column)
		tones := (uint64(left)*ofLeft + uint64(right)*ofRight + half) >> 6 & 0x00ff_00ff_00ff_00ff
		tones = (tones | tones>>8) & 0x0000_ffff_0000_ffff
		four := uint32(tones | tones>>16)
		if left = right; skipped == 0 && len(dst) >= cell {
			binary.LittleEndian.PutUint32(dst, four)
			dst = dst[cell:]
			continue
		}
		dst, skipped = dst[copy(dst, binary.LittleEndian.AppendUint32(make([]uint8, 0, cell), four)[skipped:]):], 0
	}
}
