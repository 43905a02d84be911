package toggle

// wholeBlocks rounds a width up to the words of a bitmap, so that kernels need
// no code for a remainder.
func wholeBlocks(width int) int { return (width + 63) &^ 63 }

// kernels holds the inner loops. Every set of them gives the same results.
type kernels struct {
	lift   func(dst []uint16, levels []uint8, flip uint8)
	spread func(dst, above, middle, below []uint16, step int, loss uint16)
	decide func(ink []uint64, levels []uint8, light, dark []uint16)
	draw   func(dilation, erosion, operator, levels []uint8, light, dark []uint16)
}

var portable = kernels{lift, spread, decide, draw}

// fastest is the best set of kernels that this processor can run.
var fastest = portable

func lift(dst []uint16, levels []uint8, flip uint8) {
	for x, level := range levels[:len(dst)] {
		dst[x] = uint16(level^flip) * unit
	}
}

// spread raises each pixel to the highest of the eight at distance step, less
// loss. The three rows have margins of step pixels.
func spread(dst, above, middle, below []uint16, step int, loss uint16) {
	clear(dst)
	for offset := 0; offset <= 2*step; offset += step {
		a, b, c := above[offset:][:len(dst)], middle[offset:][:len(dst)], below[offset:][:len(dst)]
		for x := range dst {
			dst[x] = uint16(max(int32(dst[x]), int32(a[x]), int32(b[x]), int32(c[x])))
		}
	}
	for x, own := range middle[step:][:len(dst)] {
		dst[x] = uint16(max(int32(own), int32(dst[x])-int32(loss)))
	}
}

// gaps returns how far a level lies below the dilation and above the erosion.
func gaps(level uint8, light, dark uint16) (rise, fall int) {
	return int(light) - int(level)*unit, int(dark) - int(^level)*unit
}

// decide is the paper's Eq. 11, in which a tie is paper.
func decide(ink []uint64, levels []uint8, light, dark []uint16) {
	for i := range ink {
		var word uint64
		for x := i * 64; x < i*64+64; x++ {
			rise, fall := gaps(levels[x], light[x], dark[x])
			word = word>>1 | uint64(fall-rise)&(1<<63)
		}
		ink[i] = word
	}
}

// draw rounds the dilation and the erosion to grey levels, and gives the operator
// of Eq. 8 whichever is nearer to the page, or the page's own level in a tie.
func draw(dilation, erosion, operator, levels []uint8, light, dark []uint16) {
	for x := range dilation {
		dilation[x], erosion[x] = uint8((light[x]+unit/2)/unit), uint8((255*unit-dark[x]+unit/2)/unit)
		switch rise, fall := gaps(levels[x], light[x], dark[x]); {
		case rise < fall:
			operator[x] = dilation[x]
		case rise > fall:
			operator[x] = erosion[x]
		default:
			operator[x] = levels[x]
		}
	}
}
