// Package bmp reads Windows and OS/2 bitmaps.
package bmp

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"io"

	"github.com/jsummers/gobmp"

	"inklift/processing/codec/internal/pageio"
)

// Places in the two headers, BITMAPFILEHEADER and BITMAPINFOHEADER.
const (
	infoSizeAt, resolutionAt = 14, 38
	resolutionEnd            = resolutionAt + 8
)

// Matches reports whether a file starts as a bitmap does. The signature alone
// is two letters that any text might start with.
func Matches(head []byte) bool {
	return len(head) >= infoSizeAt+4 && string(head[:2]) == "BM" && binary.LittleEndian.Uint32(head[infoSizeAt:]) < 256
}

// Pages describes the one page of a file.
func Pages(file *io.SectionReader) ([]pageio.Page, error) {
	config, err := gobmp.DecodeConfig(strictReader{pageio.From(file, 0)})
	if err != nil {
		return nil, classify(err)
	}
	page := pageio.Page{W: config.Width, H: config.Height, Planes: 3, Decode: func(ctx context.Context) (*pageio.Decoded, error) { return decode(ctx, file) }}
	if head, _ := pageio.Bytes(file, 0, resolutionEnd); head != nil && binary.LittleEndian.Uint32(head[infoSizeAt:]) >= resolutionEnd-infoSizeAt {
		x, y := binary.LittleEndian.Uint32(head[resolutionAt:]), binary.LittleEndian.Uint32(head[resolutionAt+4:])
		page.Resolution = pageio.Density(float64(x), float64(y), pageio.MetresPerInch)
	}
	return []pageio.Page{page}, nil
}

func decode(ctx context.Context, file *io.SectionReader) (*pageio.Decoded, error) {
	decoded, err := gobmp.Decode(bufio.NewReaderSize(strictReader{pageio.Interruptible(ctx, pageio.From(file, 0))}, 1<<16))
	if err != nil {
		return nil, classify(err)
	}
	layout := pageio.Layout{W: decoded.Bounds().Dx(), H: decoded.Bounds().Dy(), Bits: 8}
	var pix []byte
	switch decoded := decoded.(type) {
	case *image.Paletted:
		layout.Model, layout.Channels, pix = pageio.Indexed, 1, decoded.Pix
		for _, colour := range decoded.Palette {
			r, g, b, _ := colour.RGBA()
			layout.Palette = append(layout.Palette, [3]uint8{uint8(r >> 8), uint8(g >> 8), uint8(b >> 8)})
		}
	case *image.NRGBA:
		layout.Model, layout.Channels, pix = pageio.RGB, 4, decoded.Pix
		// Many programs declare an alpha channel and leave it zero throughout.
		for i := 3; i < len(pix) && layout.Alpha == 0; i += 4 {
			if pix[i] != 0 {
				layout.Alpha = 3
			}
		}
	}
	return pageio.PaintPacked(ctx, layout, pix)
}

func classify(err error) error {
	if feature, ok := errors.AsType[gobmp.UnsupportedError](err); ok {
		return pageio.Unsupported("this kind of BMP (%s)", string(feature))
	}
	return pageio.Classify(err)
}

// strictReader makes the end of the file an error, since gobmp would take it
// for the end of run-length data and pad the page.
type strictReader struct{ io.Reader }

func (r strictReader) Read(buffer []byte) (int, error) {
	n, err := r.Reader.Read(buffer)
	if errors.Is(err, io.EOF) {
		err = pageio.ErrTruncated
	}
	return n, err
}
