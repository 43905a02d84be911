package pageio

import (
	"encoding/binary"
	"io"
	"math/bits"

	"inklift/processing/raster"
)

// Rows gives a picture's rows in the packed form that every format stores.
type Rows struct {
	Layout
	// Row returns row y, which is valid until the next call and must not be
	// written to.
	Row func(y int) []byte
}

// RowsOf packs a bitmap to one bit, with the given bit for ink and clear bits
// after a row's end, and other pictures to 8-bit grey or RGB.
func RowsOf(picture raster.Picture, ink uint8) Rows {
	size := picture.Bounds().Size()
	rows := Rows{Layout: Layout{W: size.X, H: size.Y, Bits: 8, Channels: 1}}
	switch picture := picture.(type) {
	case *raster.Bitmap:
		rows.Bits = 1
		line, length := make([]byte, 8*picture.Stride), rows.RowBytes(rows.W)
		flip := uint64(ink) - 1
		rows.Row = func(y int) []byte {
			for i, word := range picture.Row(y) {
				binary.BigEndian.PutUint64(line[8*i:], bits.Reverse64(word^flip))
			}
			line[length-1] &= 0xff << (8*length - picture.W)
			return line[:length]
		}
	case *raster.Gray:
		rows.Row = picture.Row
	case *raster.Image:
		if len(picture.Planes) == 1 {
			return RowsOf(picture.Planes[0], ink)
		}
		rows.Model, rows.Channels = RGB, 3
		line := make([]byte, 3*rows.W)
		rows.Row = func(y int) []byte {
			for channel, plane := range picture.Planes {
				for x, level := range plane.Row(y) {
					line[3*x+channel] = level
				}
			}
			return line
		}
	}
	return rows
}

// Copy writes all rows, one after another.
func (r Rows) Copy(out io.Writer) error {
	for y := range r.H {
		if _, err := out.Write(r.Row(y)); err != nil {
			return err
		}
	}
	return nil
}
