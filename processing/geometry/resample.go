package geometry

import (
	"context"
	"encoding/binary"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

const (
	fractionBits = 32 // of a position
	phaseBits    = 6  // of the fraction, that choose the weights
	weightBits   = 7

	// toPhase, added to a position, counts it from the centres of pixels and
	// makes truncation round it to the nearest phase.
	toPhase = 0.5/(1<<phaseBits) - 0.5
)

func fixed(v float64) int64 { return int64(math.Round(v * (1 << fractionBits))) }

// cubic holds the Catmull-Rom weights of four neighbours for each phase. They
// keep a hairline darker than straight interpolation does.
var cubic = func() (table [1 << phaseBits][4]int64) {
	const n = 1 << phaseBits
	weight := func(twiceCubed int) int64 { return int64((twiceCubed<<weightBits + n*n*n) >> (3*phaseBits + 1)) }
	for p := range table {
		before, next, after := weight(-p*(n-p)*(n-p)), weight(p*(n*n+4*p*n-3*p*p)), weight(-p*p*(n-p))
		table[p] = [4]int64{before, 1<<weightBits - before - next - after, next, after}
	}
	return table
}()

// resample is Resample for a rotation, which needs no grid of positions.
func (t Transform) resample(ctx context.Context, page, master *raster.Gray) error {
	sin, cos := t.rotation()
	stepX, stepY := fixed(cos), fixed(-sin)
	x, y := t.ToMaster(0.5, 0.5)
	firstX, firstY := fixed(x+toPhase), fixed(y+toPhase)
	around := newSurround(master)

	return parallel.Bands(ctx, page.H, tile, func(from, to int) {
		for left := 0; left < page.W && ctx.Err() == nil; left += 4 * tile {
			for row := from; row < to; row++ {
				x := firstX + int64(left)*stepX - int64(row)*stepY
				y := firstY + int64(left)*stepY + int64(row)*stepX
				around.line(page.Row(row)[left:min(left+4*tile, page.W)], x, y, stepX, stepY)
			}
		}
	})
}

// line fills dst from fixed-point positions along a line, on or off the master.
func (s *surround) line(dst []uint8, x, y, stepX, stepY int64) {
	for len(dst) > 0 {
		done := interpolate(dst, s.master, x, y, stepX, stepY)
		if done == 0 {
			dst[0], done = s.sample(x, y), 1
		}
		dst, x, y = dst[done:], x+int64(done)*stepX, y+int64(done)*stepY
	}
}

// interpolate fills dst from positions along a line, until one lacks some of its
// sixteen neighbours. It returns how many it filled.
func interpolate(dst []uint8, src *raster.Gray, x, y, stepX, stepY int64) int {
	// Four columns side by side in 16-bit lanes, in the order 0, 2, 1, 3.
	spread := func(pix []uint8) int64 {
		four := int64(binary.LittleEndian.Uint32(pix))
		return (four | four<<24) & 0x00ff00ff00ff00ff
	}
	const (
		bias  = 1 << 13 // keeps a lane above zero where the weights overshoot
		phase = fractionBits - phaseBits
	)
	pix, w := src.Pix, src.W
	columns, rows := uint(max(w-3, 0)), uint(max(src.H-3, 0))
	for i := range dst {
		left, top := int(x>>fractionBits)-1, int(y>>fractionBits)-1
		if uint(left) >= columns || uint(top) >= rows {
			return i
		}
		at := top*w + left
		across, down := &cubic[uint32(x)>>phase], &cubic[uint32(y)>>phase]
		lanes := bias*0x0001000100010001 +
			down[0]*spread(pix[at:at+4:at+4]) + down[1]*spread(pix[at+w:at+w+4:at+w+4]) +
			down[2]*spread(pix[at+2*w:at+2*w+4:at+2*w+4]) + down[3]*spread(pix[at+3*w:at+3*w+4:at+3*w+4])
		sum := across[0]*(lanes&0xffff) + across[2]*(lanes>>16&0xffff) + across[1]*(lanes>>32&0xffff) + across[3]*(lanes>>48&0xffff)
		dst[i] = uint8(min(max((sum-bias<<weightBits+1<<(2*weightBits-1))>>(2*weightBits), 0), 255))
		x, y = x+stepX, y+stepY
	}
	return len(dst)
}
