package rowwise

import "encoding/binary"

// Below sets bit x%64 of word x/64 where pixels[x] < limits[x]. The words must
// start clear.
func Below(words []uint64, pixels, limits []uint8) {
	x := vectorPart(len(pixels), 32)
	if x > 0 {
		belowVector(words[:(x+63)/64], pixels[:x], limits[:x])
	}
	for ; x+8 <= len(pixels); x += 8 {
		// Subtract eight bytes side by side and gather their borrows.
		const top, gather = 0x8080808080808080, 0x0002040810204081
		a, b := binary.LittleEndian.Uint64(pixels[x:]), binary.LittleEndian.Uint64(limits[x:])
		borrows := (^a&b | ^(a^b)&^((a|top)-b&^top)) & top
		words[x>>6] |= borrows * gather >> 56 << (x & 63)
	}
	for ; x < len(pixels); x++ {
		if pixels[x] < limits[x] {
			words[x>>6] |= 1 << (x & 63)
		}
	}
}
