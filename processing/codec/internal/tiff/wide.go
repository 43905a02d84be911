package tiff

// #include "bridge.h"
import "C"

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"

	"inklift/processing/codec/internal/pageio"
)

// wideFormat is a sample format (section 19) that has to be brought to 16
// unsigned bits, by a scale that depends on the page's values.
type wideFormat struct {
	bytes int
	value func(sample []byte) float64
	// scales are the usual values of white, in ascending order.
	scales []float64
}

// wideFormatOf returns nil for a format that is not wide, or is not read.
func wideFormatOf(format, bits int) *wideFormat {
	native, floatScales := binary.NativeEndian, []float64{1, 0xff, 0xffff}
	if format == C.SAMPLEFORMAT_VOID {
		format = C.SAMPLEFORMAT_UINT
	}
	return map[[2]int]*wideFormat{
		{C.SAMPLEFORMAT_IEEEFP, 16}: {2, func(s []byte) float64 { return fromHalf(native.Uint16(s)) }, floatScales},
		{C.SAMPLEFORMAT_IEEEFP, 32}: {4, func(s []byte) float64 { return float64(math.Float32frombits(native.Uint32(s))) }, floatScales},
		{C.SAMPLEFORMAT_IEEEFP, 64}: {8, func(s []byte) float64 { return math.Float64frombits(native.Uint64(s)) }, floatScales},
		{C.SAMPLEFORMAT_UINT, 32}:   {4, func(s []byte) float64 { return float64(native.Uint32(s)) }, []float64{0xff, 0xffff, math.MaxUint32}},
		{C.SAMPLEFORMAT_INT, 32}:    {4, func(s []byte) float64 { return float64(int32(native.Uint32(s))) }, []float64{0xff, 0xffff, math.MaxInt32}},
		{C.SAMPLEFORMAT_INT, 16}:    {2, func(s []byte) float64 { return float64(int16(native.Uint16(s))) }, []float64{0xff, math.MaxInt16}},
	}[[2]int{format, bits}]
}

// fromHalf decodes IEEE 754 binary16.
func fromHalf(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&0x1f), float64(bits&0x3ff)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 0x1f:
		return math.NaN()
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}

// wideHistogram counts values by the first 20 bits of their single-precision
// form, in ascending order. A bin is a 2048th of its value wide.
type wideHistogram [1 << 20]uint32

func (h *wideHistogram) add(value float64) {
	if single := float32(value); math.Abs(float64(single)) <= math.MaxFloat32 {
		bits := math.Float32bits(single)
		h[(bits^(uint32(int32(bits)>>31)|1<<31))>>12]++
	}
}

// span returns the lowest and highest values but for a few strays, such as dead
// pixels or a marker for missing data. Both are rounded towards zero.
func (h *wideHistogram) span() (low, high float64) {
	total := 0
	for _, count := range h {
		total += int(count)
	}
	ranked := func(bin, step int) float64 {
		for passed := int(h[bin]); passed <= total/10_000 && total > 0; passed += int(h[bin]) {
			bin += step
		}
		if bin < len(h)/2 {
			return -float64(math.Float32frombits(uint32(len(h)/2-1-bin) << 12))
		}
		return float64(math.Float32frombits(uint32(bin-len(h)/2) << 12))
	}
	return ranked(0, 1), ranked(len(h)-1, -1)
}

// scaleFor returns the values of black and white. Values that fit no usual
// scale are spread from the lowest to the highest, with a note.
func (f *wideFormat) scaleFor(low, high float64) (black, white float64, note string) {
	// Sharpening and flat-field correction overshoot a little at both ends.
	const overshoot, darkest = 0.25, 1.0 / 8
	for _, scale := range f.scales {
		if low >= -overshoot*scale && high <= (1+overshoot)*scale && (high > darkest*scale || high == 0) {
			return 0, scale, ""
		}
	}
	if !(high > low) { // one value, or none that is a number
		return 0, f.scales[0], ""
	}
	if low > 0 {
		low = 0 // so that the grain of an empty leaf is not magnified
	}
	return low, high, fmt.Sprintf("The file's values from %.4g to %.4g were spread from black to white.", low, high)
}

// decodeWide reads the page once for its scale, and again for its pixels.
func (p *picture) decodeWide(ctx context.Context) (*pageio.Decoded, error) {
	l, size := p.layout, p.wide.bytes
	counts := new(wideHistogram)
	if err := p.eachRun(ctx, func(_, _, n int, planes [][]byte) {
		for channel := range l.Model.Channels() {
			samples, step := p.channel(planes, channel)
			for x := range n {
				counts.add(p.wide.value(samples[x*step*size:]))
			}
		}
	}); err != nil {
		return nil, err
	}
	black, white, note := p.wide.scaleFor(counts.span())
	pixels := make([]uint16, p.blockW*l.Channels)
	return pageio.Paint(ctx, l, func(canvas *pageio.Canvas) error {
		if note != "" {
			canvas.Note(note)
		}
		return p.eachRun(ctx, func(left, y, n int, planes [][]byte) {
			for channel := range p.usedChannels() {
				samples, step := p.channel(planes, channel)
				for x := range n {
					share := (p.wide.value(samples[x*step*size:]) - black) / (white - black)
					if math.IsNaN(share) {
						share = 1
					}
					pixels[x*l.Channels+channel] = uint16(math.Round(0xffff * min(max(share, 0), 1)))
				}
			}
			canvas.PutSamples(left, y, pixels[:n*l.Channels])
		})
	})
}

// channel returns a run's first sample of a channel, and the samples from one pixel to the next.
func (p *picture) channel(planes [][]byte, channel int) (samples []byte, step int) {
	if p.planar {
		return planes[channel], 1
	}
	return planes[0][channel*p.wide.bytes:], p.layout.Channels
}
