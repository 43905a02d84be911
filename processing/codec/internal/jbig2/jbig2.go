// Package jbig2 codes a bitmap as one lossless generic region of JBIG2 (ITU-T
// T.88). It never matches symbols, which can put one digit in place of another.
package jbig2

import (
	"encoding/binary"
	"slices"

	"inklift/processing/raster"
)

// The segment types of 7.3.
const (
	immediateLosslessGenericRegion = 39
	pageInformation                = 48
)

// Encode returns the segments of one page in the embedded organization (D.3),
// which PDF uses. Ink is black.
func Encode(bitmap *raster.Bitmap) []byte {
	const (
		eventuallyLossless = 1 // 7.4.8.5
		typicalPrediction  = 8 // 7.4.6.2, with arithmetic coding and template 0
		// The nominal places of the four adaptive pixels (figure 3), as signed x and y.
		adaptivePixels = "\x03\xff\xfd\xff\x02\xfe\xfe\xfe"
	)
	// Both segments start with the size and two zeros: an unknown resolution, or the origin.
	size := func() []byte {
		data := binary.BigEndian.AppendUint32(nil, uint32(bitmap.W))
		return append(binary.BigEndian.AppendUint32(data, uint32(bitmap.H)), make([]byte, 8)...)
	}
	page := append(size(), eventuallyLossless, 0, 0)                          // 7.4.8, without stripes
	region := append(append(size(), 0, typicalPrediction), adaptivePixels...) // 7.4.1 and 7.4.6
	return appendSegment(appendSegment(nil, 0, pageInformation, page), 1, immediateLosslessGenericRegion, append(region, encodeRegion(bitmap)...))
}

// appendSegment adds a segment of page 1 that refers to no other (7.2).
func appendSegment(out []byte, number uint32, kind byte, data []byte) []byte {
	out = append(binary.BigEndian.AppendUint32(out, number), kind, 0, 1)
	return append(binary.BigEndian.AppendUint32(out, uint32(len(data))), data...)
}

// encodeRegion is the inverse of 6.2.5.7.
func encodeRegion(bitmap *raster.Bitmap) []byte {
	const sameRowContext = 0x9b25 // figure 8
	coder := newCoder()
	blank := make([]uint64, bitmap.Stride)
	twoAbove, above, wasSame := blank, blank, false
	for y := range bitmap.H {
		row := bitmap.Row(y)
		same := slices.Equal(row, above)
		if same == wasSame {
			coder.encode(sameRowContext, 0)
		} else {
			coder.encode(sameRowContext, 1)
		}
		if !same {
			encodeRow(coder, twoAbove, above, row, bitmap.W)
		}
		twoAbove, above, wasSame = above, row, same
	}
	return coder.flush()
}

// encodeRow codes each pixel in the context of the five pixels around it two
// rows up, the seven one row up, and the four before it.
func encodeRow(coder *coder, twoAbove, above, row []uint64, w int) {
	pixel := func(words []uint64, x int) uint16 {
		if x >= w {
			return 0
		}
		return uint16(words[x>>6] >> (x & 63) & 1)
	}
	far, near := pixel(twoAbove, 0)<<1|pixel(twoAbove, 1), pixel(above, 0)<<2|pixel(above, 1)<<1|pixel(above, 2)
	var before uint16
	for x := range w {
		far, near = far<<1&0x1f|pixel(twoAbove, x+2), near<<1&0x7f|pixel(above, x+3)
		bit := pixel(row, x)
		coder.encode(far<<11|near<<4|before, uint8(bit))
		before = before<<1&0xf | bit
	}
}
