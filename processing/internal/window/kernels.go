package window

import "math"

// Each kernel here lets vector code do the whole blocks of a row, and finishes
// the rest with the same arithmetic. Products are converted before they are
// added, which keeps the compiler from fusing the two and rounding differently.

const (
	lanes     = 8  // 32-bit values in a vector
	byteLanes = 32 // bytes in a vector
)

// vectorPart returns how many of n values the vector code takes.
func vectorPart(n, block int) int {
	if !useVectors {
		return 0
	}
	return n - n%block
}

// addRows adds the pixels of two rows to sums, and their squares to squares.
func addRows(sums, squares []int32, first, second []uint8) {
	done := vectorPart(len(first), lanes)
	if done > 0 {
		addRowsVector(sums, squares, first[:done], second)
	}
	for x := done; x < len(first); x++ {
		a, b := int32(first[x]), int32(second[x])
		sums[x] += a + b
		squares[x] += a*a + b*b
	}
}

// runChange adds the running totals of enters − leaves and enters² − leaves².
func runChange(sums, squares []int32, enters, leaves []uint8) {
	var sum, square int32
	vector, block := runChangeVector, 2*lanes
	if useWide {
		vector, block = runChangeWide, 4*lanes
	}
	done := vectorPart(len(enters), block)
	if done > 0 {
		sum, square = sums[done-1], squares[done-1]
		vector(sums, squares, enters[:done], leaves)
		sum, square = sums[done-1]-sum, squares[done-1]-square
	}
	for x := done; x < len(enters); x++ {
		in, out := int32(enters[x]), int32(leaves[x])
		sum += in - out
		square += (in - out) * (in + out)
		sums[x] += sum
		squares[x] += square
	}
}

// addSpans adds ends − starts to totals.
func addSpans(totals []float64, ends, starts []int32) {
	done := vectorPart(len(totals), lanes)
	if done > 0 {
		addSpansVector(totals[:done], ends, starts)
	}
	for x := done; x < len(totals); x++ {
		totals[x] += float64(ends[x] - starts[x])
	}
}

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

// moments writes the mean and the variance of the windows in the listed blocks,
// and of those that the vector code cannot take. In a flat window the two
// products are one number, so even rounded they cancel.
func (s *scanner) moments(blocks []int32) {
	height := s.windowHeight()
	perHeight, sumEnds, squareEnds := 1/height, s.runSums[s.span():], s.runSquares[s.span():]
	if len(blocks) > 0 {
		momentsVector(blocks, s.mean, s.variance, s.sums, s.squares,
			sumEnds, s.runSums, squareEnds, s.runSquares, s.widths, s.perWidths, height, perHeight)
	}
	for x := len(s.blocks) * lanes; x < len(s.mean); x++ {
		sum, squares := s.sums[x]+float64(sumEnds[x]-s.runSums[x]), s.squares[x]+float64(squareEnds[x]-s.runSquares[x])
		share := s.perWidths[x] * perHeight
		spread := float64(s.widths[x]*height*squares) - float64(sum*sum)
		s.mean[x], s.variance[x] = float32(sum*share), float32(spread*share*share)
	}
}

// roots replaces each value with its square root.
func roots(values []float32) {
	done := vectorPart(len(values), lanes)
	if done > 0 {
		rootsVector(values[:done])
	}
	for x := done; x < len(values); x++ {
		values[x] = sqrt(values[x])
	}
}

// narrow rounds values to float32.
func narrow(dst []float32, values []float64) {
	done := vectorPart(len(dst), lanes)
	if done > 0 {
		narrowVector(dst[:done], values)
	}
	for x := done; x < len(dst); x++ {
		dst[x] = float32(values[x])
	}
}

// weigh replaces each mean with the value of a Formula.
func weigh(mean, deviation []float32, ofMean, ofDeviation, ofProduct, ofRoot, constant float32) {
	done := vectorPart(len(mean), lanes)
	if done > 0 {
		weighVector(mean[:done], deviation, ofMean, ofDeviation, ofProduct, ofRoot, constant)
	}
	for x := done; x < len(mean); x++ {
		m, s := mean[x], deviation[x]
		level := float32(m*(float32(s*ofProduct)+ofMean)) + float32(s*ofDeviation) + constant
		if ofRoot != 0 {
			level += float32(sqrt(float32(m*m)+float32(s*s)) * ofRoot)
		}
		mean[x] = level
	}
}

// mark sets, in clear words, the bits of the pixels that are at or below their
// threshold and whose deviation is not 0.
func mark(words []uint64, pixels []uint8, thresholds, deviation []float32) {
	done := vectorPart(len(pixels), lanes)
	if done > 0 {
		markVector(words, pixels[:done], thresholds, deviation)
	}
	markFrom(done, words, pixels, thresholds, deviation)
}

func markFrom(first int, words []uint64, pixels []uint8, thresholds, deviation []float32) {
	for x := first; x < len(pixels); x++ {
		if float32(pixels[x]) <= thresholds[x] && deviation[x] > 0 {
			words[x>>6] |= 1 << (x & 63)
		}
	}
}
