package rowwise

// Join writes the union of three rows of bits, each flipped by flip.
func Join(dst, a, b, c []uint64, flip uint64) {
	a, b, c = a[:len(dst)], b[:len(dst)], c[:len(dst)]
	done := vectorPart(len(dst), 4)
	if done > 0 {
		joinVector(dst[:done], a, b, c, flip)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = (a[i] ^ flip) | (b[i] ^ flip) | (c[i] ^ flip)
	}
}

// JoinSideways writes the union of a row of bits with itself moved step bits either way,
// flipped by flip. padded holds the row with 1+step/64 more words at each end.
func JoinSideways(dst, padded []uint64, step int, flip uint64) {
	words, bits := step/64, uint64(step%64)
	left, middle, right := padded[:len(dst)+1], padded[words+1:][:len(dst)], padded[2*words+1:][:len(dst)+1]
	done := vectorPart(len(dst), 4)
	if done > 0 {
		joinSidewaysVector(dst[:done], left, middle, right, bits, 64-bits, flip)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = (left[i+1]<<bits | left[i]>>(64-bits) | middle[i] | right[i]>>bits | right[i+1]<<(64-bits)) ^ flip
	}
}
