package raster

import (
	"encoding/binary"

	"inklift/internal/parallel"
)

// Halve returns the picture at half size, each pixel the rounded mean of four.
// An odd last row or column counts twice.
func (g *Gray) Halve() *Gray {
	out := NewGray((g.W+1)/2, (g.H+1)/2)
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			halveRows(out.Row(y), g.Row(2*y), g.Row(min(2*y+1, g.H-1)))
		}
	})
	return out
}

func halveRows(dst, upper, lower []uint8) {
	// Four sums side by side in the 16-bit lanes of one word.
	const lanes, rounding = 0x00ff00ff00ff00ff, 0x0002000200020002
	for len(upper) >= 8 && len(lower) >= 8 && len(dst) >= 4 {
		a, b := binary.LittleEndian.Uint64(upper), binary.LittleEndian.Uint64(lower)
		means := (a&lanes + a>>8&lanes + b&lanes + b>>8&lanes + rounding) >> 2 & lanes
		means = (means | means>>8) & 0x0000ffff0000ffff
		binary.LittleEndian.PutUint32(dst, uint32(means|means>>16))
		dst, upper, lower = dst[4:], upper[8:], lower[8:]
	}
	for x := range dst {
		left, right := 2*x, min(2*x+1, len(upper)-1)
		dst[x] = uint8((int(upper[left]) + int(upper[right]) + int(lower[left]) + int(lower[right]) + 2) >> 2)
	}
}
