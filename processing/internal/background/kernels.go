package background

// Each kernel here lets vector code do the whole blocks of a row, and finishes
// the rest with the same arithmetic.

const (
	// fraction is the number of binary places that painted levels carry, so that
	// rounding does not build up across a wide mask.
	fraction = 6

	lanes = 8 // 32-bit values in a vector
)

// sample is an unmasked pixel's fixed-point level plus known, or 0 for a masked
// one. Adding samples adds their levels and counts them at once.
type sample = uint32

const known sample = 1 << 16

// reciprocals divide by a count of neighbours, with 16 binary places.
var reciprocals = [lanes]uint32{1: 1 << 16, 2: 1 << 15, 3: 1 << 16 / 3, 4: 1 << 14}

// vectorPart returns how many of n values the vector code takes.
func vectorPart(n int) int {
	if !useVectors {
		return 0
	}
	return n - n%lanes
}

// unmask turns a row of the page into samples.
func unmask(dst []sample, levels []uint8, mask []uint64) {
	done := vectorPart(len(levels))
	if done > 0 {
		unmaskVector(dst, levels[:done], mask)
	}
	for x := done; x < len(levels); x++ {
		dst[x] = (known | sample(levels[x])<<fraction) & (sample(mask[x>>6]>>(x&63)&1) - 1)
	}
}

// weigh does all for the pixels from to to-1 that need not wait for the pixel
// before. A pixel's level will be that one's times its share, plus others. For
// a masked pixel that is the mean of its known neighbours, of which extra holds
// the count of the painted ones.
func (p pass) weigh(from, to int, own, next, ahead []sample, extra sample) {
	if done := vectorPart(to - from); done > 0 {
		weighVector(p.shares[from:from+done], p.others[from:], p.levels[from:], own[from:], next[from:], ahead[from:], &reciprocals, extra)
		from += done
	}
	for x := from; x < to; x++ {
		neighbours := extra + p.levels[x] + next[x] + ahead[x]
		share := reciprocals[neighbours>>16%lanes] & (own[x]>>16 - 1)
		p.shares[x], p.others[x] = share, neighbours&0xffff*share+own[x]<<16+1<<15
	}
}

// paint works out the weighed rows. The passes share a loop because each has to
// wait for its own last pixel.
func paint(rightward, leftward pass) {
	w := len(rightward.levels)
	levels, shares, others := rightward.levels, rightward.shares[:w], rightward.others[:w]
	backLevels, backShares, backOthers := leftward.levels[:w], leftward.shares[:w], leftward.others[:w]
	var left, right uint32
	for x, back := 0, w-1; x < w && uint(back) < uint(w); x, back = x+1, back-1 {
		left = (left*shares[x] + others[x]) >> 16
		right = (right*backShares[back] + backOthers[back]) >> 16
		levels[x], backLevels[back] = left, right
	}
}

// fold writes the darker and the mean of two passes' rows. With merge, it
// combines them with those of the other two, which are there already.
func fold(darkest, means []uint8, a, b []uint32, merge bool) {
	done := vectorPart(len(darkest))
	if done > 0 && merge {
		mergeVector(darkest[:done], means, a, b)
	} else if done > 0 {
		storeVector(darkest[:done], means, a, b)
	}
	const half = 1 << (fraction - 1)
	for x := done; x < len(darkest); x++ {
		darker, mean := (min(a[x], b[x])+half)>>fraction, (a[x]+b[x]+2*half)>>(fraction+1)
		if merge {
			darker, mean = min(darker, uint32(darkest[x])), (mean+uint32(means[x])+1)>>1
		}
		darkest[x], means[x] = uint8(darker), uint8(mean)
	}
}
