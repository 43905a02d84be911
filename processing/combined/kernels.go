package combined

// vectorPart returns how many of n values the vector code takes. The rest are
// finished with the same arithmetic.
func vectorPart(n int) int {
	const lanes = 8
	if !useVectors || n < 0 {
		return 0
	}
	return n - n%lanes
}

// suitsVectors reports whether vector code may take the 64 pixels from x, when
// it reads up to reach beyond them in a row of the given width.
func suitsVectors(x, reach, width int) bool {
	return useVectors && x >= reach && x+64+reach <= width
}
