package view

import (
	"encoding/binary"

	"inklift/processing/raster"
)

// inkInPairs counts the ink in each pair of eight pixels, a byte a pair.
var inkInPairs = func() (table [256]uint32) {
	for pixels := range table {
		for bit := range 8 {
			table[pixels] += uint32(pixels>>bit&1) << (bit / 2 * 8)
		}
	}
	return table
}()

// halveInk is Gray().HalveRow() without the grey picture in between.
func halveInk(dst []uint8, ink *raster.Bitmap, x, y int) {
	upper, lower := ink.Row(2*y), ink.Row(min(2*y+1, ink.H-1))
	if last := ink.W - 1; len(dst) > 0 && 2*(x+len(dst)-1) == last { // an odd last pixel counts twice
		count := upper[last/64]>>(last%64)&1 + lower[last/64]>>(last%64)&1
		dst[len(dst)-1], dst = uint8(255-count*255/2), dst[:len(dst)-1]
	}
	var spare [32]uint8
	for i, skipped := x/32, x%32; len(dst) > 0; i, skipped = i+1, 0 {
		levels, whole := &spare, skipped == 0 && len(dst) >= 32
		if whole {
			levels = (*[32]uint8)(dst)
		}
		a, b := upper[i], lower[i]
		for part := 0; part < 32; part += 4 {
			counts := inkInPairs[uint8(a)] + inkInPairs[uint8(b)]
			binary.LittleEndian.PutUint32(levels[part:], ^(counts*63 + counts - counts>>2&0x01010101))
			a, b = a>>8, b>>8
		}
		if whole {
			dst = dst[32:]
		} else {
			dst = dst[copy(dst, spare[skipped:]):]
		}
	}
}

// quarterInk writes the mean of each square of 16 pixels in row y of such squares.
func quarterInk(dst []uint8, ink *raster.Bitmap, y int) {
	const ones, pairs, nibbles, bytes = 0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f, 0x0101010101010101
	row := func(i int) []uint64 { return ink.Row(ofFour(y, i, ink.H)) }
	inNibbles := func(word uint64) uint64 {
		word -= word >> 1 & ones
		return word&pairs + word>>2&pairs
	}
	levels := func(counts uint64) uint64 { return ^(counts*15 + counts - counts>>4&bytes) }
	apart := func(four uint32) uint64 { // puts a clear byte after each
		spread := (uint64(four) | uint64(four)<<16) & 0x0000ffff0000ffff
		return (spread | spread<<8) & 0x00ff00ff00ff00ff
	}
	a, b, c, d := row(0), row(1), row(2), row(3)
	for i, rest := 0, dst; len(rest) > 0; i++ {
		upper, lower := inNibbles(a[i])+inNibbles(b[i]), inNibbles(c[i])+inNibbles(d[i])
		even, odd := levels(upper&nibbles+lower&nibbles), levels(upper>>4&nibbles+lower>>4&nibbles)
		var sixteen [16]uint8
		binary.LittleEndian.PutUint64(sixteen[:], apart(uint32(even))|apart(uint32(odd))<<8)
		binary.LittleEndian.PutUint64(sixteen[8:], apart(uint32(even>>32))|apart(uint32(odd>>32))<<8)
		if len(rest) < 16 {
			copy(rest, sixteen[:])
			break
		}
		*(*[16]uint8)(rest), rest = sixteen, rest[16:]
	}
	last, count := len(dst)-1, uint64(0) // its square may reach past the edge
	for i := range 4 {
		x := ofFour(last, i, ink.W)
		count += a[x/64]>>(x%64)&1 + b[x/64]>>(x%64)&1 + c[x/64]>>(x%64)&1 + d[x/64]>>(x%64)&1
	}
	dst[last] = uint8(levels(count))
}

// ofFour returns the place of pixel i in a group of four. As in each halving, an odd last one counts twice.
func ofFour(group, i, size int) int { return min(2*min(2*group+i/2, (size-1)/2)+i%2, size-1) }
