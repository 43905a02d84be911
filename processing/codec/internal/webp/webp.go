// Package webp reads still WebP pictures (RFC 9649, whose section 2 gives the chunks).
package webp

import (
	"bufio"
	"context"
	"encoding/binary"
	"image"
	"io"

	"golang.org/x/image/webp"

	"inklift/processing/codec/internal/icc"
	"inklift/processing/codec/internal/ifd"
	"inklift/processing/codec/internal/pageio"
)

const fileHeader, chunkHeader = 12, 8

// Matches reports whether a file starts as WebP does.
func Matches(head []byte) bool {
	return len(head) >= fileHeader && string(head[:4]) == "RIFF" && string(head[8:fileHeader]) == "WEBP"
}

// Pages describes the one page of a file.
func Pages(file *io.SectionReader) ([]pageio.Page, error) {
	head, err := pageio.Bytes(file, 0, fileHeader)
	if err != nil {
		return nil, err
	}
	end := chunkHeader + int64(binary.LittleEndian.Uint32(head[4:]))
	if end > file.Size() {
		return nil, pageio.ErrTruncated
	}
	var profile []byte
	page := pageio.Page{Planes: 3, Decode: func(ctx context.Context) (*pageio.Decoded, error) { return decode(ctx, file, profile) }}
	for offset := int64(fileHeader); offset+chunkHeader <= end; {
		if head, err = pageio.Bytes(file, offset, chunkHeader); err != nil {
			return nil, err
		}
		length := int64(binary.LittleEndian.Uint32(head[4:]))
		switch string(head[:4]) {
		case "ANIM":
			return nil, pageio.Unsupported("an animated WebP")
		case "ICCP":
			if profile, err = pageio.Bytes(file, offset+chunkHeader, min(length, icc.MaxSize)); err != nil {
				return nil, err
			}
		case "EXIF":
			ifd.ApplyEXIF(&page, io.NewSectionReader(file, offset+chunkHeader, length))
		}
		offset += chunkHeader + length + length&1
	}
	config, err := webp.DecodeConfig(pageio.From(file, 0))
	page.W, page.H = config.Width, config.Height
	return []pageio.Page{page}, err
}

func decode(ctx context.Context, file *io.SectionReader, profile []byte) (*pageio.Decoded, error) {
	decoded, err := webp.Decode(bufio.NewReaderSize(pageio.Interruptible(ctx, pageio.From(file, 0)), 1<<16))
	if err != nil {
		return nil, err
	}
	layout := pageio.Layout{W: decoded.Bounds().Dx(), H: decoded.Bounds().Dy(), Model: pageio.RGB, Bits: 8, Channels: 4, Alpha: 3, Profile: profile}
	switch decoded := decoded.(type) {
	case *image.NRGBA:
		return pageio.PaintPacked(ctx, layout, decoded.Pix)
	case *image.NYCbCrA:
		return paintLossy(ctx, layout, decoded)
	case *image.YCbCr:
		return paintLossy(ctx, layout, &image.NYCbCrA{YCbCr: *decoded})
	}
	return nil, pageio.Unsupported("this kind of WebP")
}

// paintLossy converts video levels, where black is 16 and white 235. The
// standard library would take them for JPEG's full range and grey the page.
func paintLossy(ctx context.Context, layout pageio.Layout, picture *image.NYCbCrA) (*pageio.Decoded, error) {
	level := func(scaled int) byte { return byte(min(max((scaled+1<<15)>>16, 0), 255)) }
	return pageio.Paint(ctx, layout, func(canvas *pageio.Canvas) error {
		row := make([]byte, 4*layout.W)
		for y := range layout.H {
			for x := range layout.W {
				chroma := picture.COffset(x, y)
				luma, cb, cr := 76309*(int(picture.Y[picture.YOffset(x, y)])-16), int(picture.Cb[chroma])-128, int(picture.Cr[chroma])-128
				pixel := row[4*x : 4*x+4]
				pixel[0], pixel[1], pixel[2], pixel[3] = level(luma+104597*cr), level(luma-25675*cb-53279*cr), level(luma+132201*cb), 255
				if picture.A != nil {
					pixel[3] = picture.A[picture.AOffset(x, y)]
				}
			}
			canvas.Put(0, y, layout.W, row)
		}
		return nil
	})
}
