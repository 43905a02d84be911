// Package rowwise holds operations on whole rows of pixels. Each lets vector code do
// the whole blocks of a row, and finishes the rest with the same arithmetic. The
// length of dst says how much is done; the sources may be longer.
package rowwise

// vectorPart returns how many of n values the vector code takes.
func vectorPart(n, block int) int {
	if !useVectors {
		return 0
	}
	return n - n%block
}

// Lower writes the lesser of a and b. Either may be dst, or start later in it.
func Lower(dst, a, b []uint8) { pick(dst, a, b, 32, lowerVector, 0xff) }

// Higher is Lower for the greater of the two.
func Higher(dst, a, b []uint8) { pick(dst, a, b, 32, higherVector, 0) }

// Extreme is the minimum or the maximum, for filters that work alike with either.
type Extreme struct {
	Pick    func(dst, a, b []uint8)
	Neutral uint8 // the level that is never picked over another
}

// The two extremes.
var (
	Darker  = Extreme{Lower, 255}
	Lighter = Extreme{Higher, 0}
)

// Lower32 is Lower for wider values.
func Lower32(dst, a, b []uint32) { pick(dst, a, b, 8, lower32Vector, 0xffffffff) }

// Higher32 is Higher for wider values.
func Higher32(dst, a, b []uint32) { pick(dst, a, b, 8, higher32Vector, 0) }

// pick takes the greater value once flip has been applied, which reverses the order or not.
func pick[T uint8 | uint32](dst, a, b []T, block int, vector func(dst, a, b []T), flip T) {
	a, b = a[:len(dst)], b[:len(dst)]
	done := vectorPart(len(dst), block)
	if done > 0 {
		vector(dst[:done], a, b)
	}
	for x := done; x < len(dst); x++ {
		dst[x] = T(max(uint(a[x]^flip), uint(b[x]^flip))) ^ flip
	}
}

// Evens writes every other level of src, which may be dst.
func Evens(dst, src []uint8) {
	done := vectorPart(min(len(dst), len(src)/2), 16)
	if done > 0 {
		evensVector(dst[:done], src)
	}
	for x := done; x < len(dst); x++ {
		dst[x] = src[2*x]
	}
}

// Add adds levels to sums.
func Add(sums []uint16, levels []uint8) {
	levels = levels[:len(sums)]
	done := vectorPart(len(sums), 16)
	if done > 0 {
		addVector(sums[:done], levels)
	}
	for x := done; x < len(sums); x++ {
		sums[x] += uint16(levels[x])
	}
}

// Shift adds changes to levels, and stops at black and at white.
func Shift(levels []uint8, changes []int16) {
	changes = changes[:len(levels)]
	done := vectorPart(len(levels), 16)
	if done > 0 {
		shiftVector(levels[:done], changes)
	}
	for x := done; x < len(levels); x++ {
		levels[x] = uint8(min(max(int(levels[x])+int(changes[x]), 0), 255))
	}
}

// Truncate drops the fractions of values, and stops at black and at white.
func Truncate(levels []uint8, values []float32) {
	values = values[:len(levels)]
	done := vectorPart(len(levels), 8)
	if done > 0 {
		truncateVector(levels[:done], values, 255)
	}
	for x := done; x < len(levels); x++ {
		levels[x] = uint8(min(max(int(values[x]), 0), 255))
	}
}

// Blend mixes sixteenths of other into dst. other counts as at most lighter levels above dst.
func Blend(dst, other []uint8, sixteenths, lighter uint16) {
	other = other[:len(dst)]
	done := vectorPart(len(dst), 16)
	if done > 0 {
		blendVector(dst[:done], other, 16-sixteenths, sixteenths, lighter, 8)
	}
	for x := done; x < len(dst); x++ {
		own := uint16(dst[x])
		dst[x] = uint8(((16-sixteenths)*own + sixteenths*min(uint16(other[x]), own+lighter) + 8) / 16)
	}
}

// Luma writes the BT.601 grey of three colours.
func Luma(dst, red, green, blue []uint8) {
	const ofRed, ofGreen, ofBlue, half = 19595, 38470, 7471, 1 << 15
	red, green, blue = red[:len(dst)], green[:len(dst)], blue[:len(dst)]
	done := vectorPart(len(dst), 8)
	if done > 0 {
		lumaVector(dst[:done], red, green, blue, ofRed, ofGreen, ofBlue, half)
	}
	for x := done; x < len(dst); x++ {
		dst[x] = uint8((ofRed*uint32(red[x]) + ofGreen*uint32(green[x]) + ofBlue*uint32(blue[x]) + half) >> 16)
	}
}
