package pageio

import (
	"context"
	"encoding/binary"
)

// Model says what a pixel's colour samples mean.
type Model int

// The colour models.
const (
	Gray    Model = iota // zero is black
	Indexed              // a place in Layout.Palette
	RGB
	CMYK // zero is no ink
	Lab  // CIE L*a*b* with a and b signed, as in TIFF
)

// Channels returns the number of colour samples in a pixel.
func (m Model) Channels() int { return [...]int{Gray: 1, Indexed: 1, RGB: 3, CMYK: 4, Lab: 3}[m] }

// Layout describes the stored samples of a page.
type Layout struct {
	W, H  int
	Model Model
	Bits  int // of a sample, 1 to 16
	// Channels counts a pixel's samples: the colour, then any others.
	Channels int
	// Alpha is the channel that holds opacity; 0 means none.
	Alpha         int
	Premultiplied bool
	Inverted      bool // colour samples count down from full
	NativeOrder   bool // 16-bit samples are in the processor's byte order, not big-endian
	// Full is the greatest sample, where that is not 2^Bits - 1.
	Full    int
	Palette [][3]uint8
	// Clear holds a lowest and a highest value for each colour channel. A pixel
	// within all of them is transparent.
	Clear []uint16
	// Profile is an embedded ICC profile. Without one, Gamma is the power that
	// turns a sample into light, or zero for sRGB.
	Profile []byte
	Gamma   float64
}

// Planes returns 1 for a page that can only be grey, and otherwise 3.
func (l *Layout) Planes() int {
	if l.Model.Channels() > 1 {
		return 3
	}
	for _, colour := range l.Palette {
		if colour[0] != colour[1] || colour[0] != colour[2] {
			return 3
		}
	}
	return 1
}

// RowBytes returns the length of a packed row of that many pixels.
func (l *Layout) RowBytes(pixels int) int { return (pixels*l.Channels*l.Bits + 7) / 8 }

func (l *Layout) full() int {
	if l.Full > 0 {
		return l.Full
	}
	return 1<<l.Bits - 1
}

// Unpack fills samples from packed bytes, the most significant bit first.
func (l *Layout) Unpack(samples []uint16, packed []byte) {
	switch {
	case l.Bits == 8:
		for i, sample := range packed[:len(samples)] {
			samples[i] = uint16(sample)
		}
	case l.Bits == 16 && l.NativeOrder:
		for i := range samples {
			samples[i] = binary.NativeEndian.Uint16(packed[2*i:])
		}
	case l.Bits == 16:
		for i := range samples {
			samples[i] = binary.BigEndian.Uint16(packed[2*i:])
		}
	default:
		var pending uint32
		held := 0
		for i := range samples {
			for ; held < l.Bits; held += 8 {
				pending, packed = pending<<8|uint32(packed[0]), packed[1:]
			}
			held -= l.Bits
			samples[i] = uint16(pending >> held & (1<<l.Bits - 1))
		}
	}
}

// Page returns the description of a page whose pixels come from Paint.
func (l *Layout) Page(fill func(*Canvas) error) Page {
	return Page{W: l.W, H: l.H, Planes: l.Planes(), Decode: func(ctx context.Context) (*Decoded, error) { return Paint(ctx, *l, fill) }}
}

// ModelOf returns the usual model for a number of colour channels.
func ModelOf(channels int) (model Model, known bool) {
	model, known = map[int]Model{1: Gray, 3: RGB, 4: CMYK}[channels]
	return model, known
}
