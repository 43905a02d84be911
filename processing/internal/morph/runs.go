package morph

import "math/bits"

// EachSet calls visit with every set pixel of a row, from the left.
func EachSet(row []uint64, visit func(x int)) {
	for i, word := range row {
		for ; word != 0; word &= word - 1 {
			visit(64*i + bits.TrailingZeros64(word))
		}
	}
}

// EachRun calls visit with every run of set pixels in a row, from left up to right.
func EachRun(row []uint64, visit func(left, right int)) {
	left, last := 0, uint64(0)
	for i, word := range row {
		for changes := word ^ (word<<1 | last); changes != 0; changes &= changes - 1 {
			if bit := bits.TrailingZeros64(changes); word>>bit&1 == 1 {
				left = 64*i + bit
			} else {
				visit(left, 64*i+bit)
			}
		}
		last = word >> 63
	}
	if last == 1 {
		visit(left, 64*len(row))
	}
}
