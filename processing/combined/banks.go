package combined

import (
	"math/bits"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// bank holds the steepest slope and the greatest depth around a pixel.
type bank struct{ slope, depth uint8 }

func (r *relief) bankOf(slope, floor int) bank {
	return bank{uint8(slope), uint8(max(r.paper-floor, 1))}
}

func (r *relief) bankAt(x, y int) bank {
	w, across := r.page.W, r.step
	if min(x, y, w-1-x, r.page.H-1-y) < 2*across {
		across = min(x, y, w-1-x, r.page.H-1-y) / 2 // there is no room for more
	}
	at, down := y*w+x, across*w
	slopes, page := r.slopes.Pix, r.page.Pix
	steepest := func(at int) int { return max(int(slopes[at-across]), int(slopes[at]), int(slopes[at+across])) }
	darkest := func(at, apart int) int { return min(int(page[at-apart]), int(page[at]), int(page[at+apart])) }
	floor := min(
		darkest(at-2*down, 2*across), darkest(at-down, across), darkest(at, 2*across),
		darkest(at+down, across), darkest(at+2*down, 2*across))
	return r.bankOf(max(steepest(at-down), steepest(at), steepest(at+down)), floor)
}

// banksAlong returns the banks of the pixels in each row of contour.
func (r *relief) banksAlong(contour *raster.Bitmap) [][]bank {
	rows := make([][]bank, contour.H)
	parallel.Rows(contour.H, func(from, to int) {
		var banks []bank
		for y := from; y < to; y++ {
			banks = r.appendBanks(banks[:0], contour.Row(y), y)
			rows[y] = slices.Clone(banks)
		}
	})
	return rows
}

func (r *relief) appendBanks(banks []bank, words []uint64, y int) []bank {
	var steepest, darkest [64]uint8
	w, reach, down := r.page.W, 2*r.step, r.step*r.page.W
	hasRoom := y >= reach && y+reach < r.page.H
	for i, word := range words {
		if word != 0 && hasRoom && suitsVectors(i*64, reach, w) {
			left := y*w + i*64 - reach
			banksVector(steepest[:], darkest[:], r.slopes.Pix[left-down:], r.page.Pix[left-2*down:], r.step, down)
			for ; word != 0; word &= word - 1 {
				x := bits.TrailingZeros64(word)
				banks = append(banks, r.bankOf(int(steepest[x]), int(darkest[x])))
			}
		}
		for ; word != 0; word &= word - 1 {
			banks = append(banks, r.bankAt(i*64+bits.TrailingZeros64(word), y))
		}
	}
	return banks
}
