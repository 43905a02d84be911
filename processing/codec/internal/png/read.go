// Package png reads and writes PNG a row at a time. The standard library would
// hold up to eight bytes a pixel, cannot write one bit a pixel from packed
// rows, and ignores resolution, orientation and text. Numbers of clauses are
// those of ISO/IEC 15948:2004.
package png

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"slices"

	"inklift/processing/codec/internal/icc"
	"inklift/processing/codec/internal/ifd"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// Signature starts every PNG file.
const Signature = "\x89PNG\r\n\x1a\n"

// The colour types (table 6.1).
const (
	typeGray      = 0
	typeRGB       = 2
	typeIndexed   = 3
	typeGrayAlpha = 4
	typeRGBAlpha  = 6
)

const (
	framing      = 12 // a chunk's length, name and checksum
	unitMetre    = 1
	recordPrefix = "Inklift record" + textSeparator
	// textSeparator ends an iTXt keyword and declares plain text in no language.
	textSeparator = "\x00\x00\x00\x00\x00"
)

var errChecksum = pageio.Malformed("a checksum does not match")

type chunk struct {
	name           string
	offset, length int64 // of the content
}

// chunkAt reads the length and name of a chunk (5.3).
func chunkAt(file *io.SectionReader, offset int64) (chunk, error) {
	head, err := pageio.Bytes(file, offset, 8)
	if err != nil {
		return chunk{}, err
	}
	c := chunk{string(head[4:]), offset + 8, int64(binary.BigEndian.Uint32(head))}
	if c.end() > file.Size() {
		return c, pageio.ErrTruncated
	}
	return c, nil
}

func (c chunk) end() int64 { return c.offset + c.length + 4 }

func (c chunk) content(file *io.SectionReader) ([]byte, error) {
	raw, err := pageio.Bytes(file, c.offset-4, c.length+8)
	if err != nil {
		return nil, err
	}
	if crc32.ChecksumIEEE(raw[:4+c.length]) != binary.BigEndian.Uint32(raw[4+c.length:]) {
		return nil, errChecksum
	}
	return raw[4 : 4+c.length], nil
}

// picture gathers what the chunks say.
type picture struct {
	file       *io.SectionReader
	layout     pageio.Layout
	interlaced bool
	srgb       bool
	pixelsAt   int64 // the first IDAT chunk
	resolution raster.Resolution
	exif       *io.SectionReader
	record     []byte
}

// Pages describes the one page of a PNG file.
func Pages(file *io.SectionReader) ([]pageio.Page, error) {
	p := &picture{file: file}
	for offset := int64(len(Signature)); ; {
		c, err := chunkAt(file, offset)
		if err != nil {
			return nil, err
		}
		if c.name == "CgBI" {
			return nil, pageio.Unsupported("Apple's own variant of PNG")
		}
		if (c.name == "IHDR") != (offset == int64(len(Signature))) {
			return nil, pageio.Malformed("its header is out of place")
		}
		if c.name == "IEND" {
			break
		}
		if err := p.take(c); err != nil {
			return nil, err
		}
		offset = c.end()
	}
	if p.pixelsAt == 0 {
		return nil, pageio.Malformed("it holds no pixels")
	}
	page := p.layout.Page(p.fill)
	page.Resolution, page.Record = p.resolution, p.record
	if p.exif != nil {
		ifd.ApplyEXIF(&page, p.exif)
	}
	return []pageio.Page{page}, nil
}

func (p *picture) take(c chunk) error {
	switch c.name {
	case "IDAT":
		if p.pixelsAt == 0 {
			p.pixelsAt = c.offset - 8
		}
	case "eXIf":
		p.exif = io.NewSectionReader(p.file, c.offset, c.length)
	case "acTL":
		return pageio.Unsupported("an animated PNG")
	case "iTXt":
		if prefix, _ := pageio.Bytes(p.file, c.offset, int64(len(recordPrefix))); string(prefix) == recordPrefix && c.length <= pageio.MaxRecordField {
			text, err := c.content(p.file)
			p.record = bytes.TrimPrefix(text, prefix)
			return err
		}
	case "iCCP":
		return p.readProfile(c)
	case "IHDR", "PLTE", "tRNS", "pHYs", "gAMA", "sRGB":
		if c.length > 3*256 {
			return pageio.Malformed("its %s block is too long", c.name)
		}
		content, err := c.content(p.file)
		if err != nil {
			return err
		}
		return p.parse(c.name, content)
	default:
		if optional := c.name[0]&0x20 != 0; !optional {
			if _, err := c.content(p.file); err != nil {
				return err
			}
			return pageio.Unsupported("a PNG with the block %q", c.name)
		}
	}
	return nil
}

// readProfile reads an embedded colour profile (11.3.3.3).
func (p *picture) readProfile(c chunk) error {
	if c.length > icc.MaxSize {
		return nil
	}
	content, err := c.content(p.file)
	if errors.Is(err, errChecksum) {
		p.layout.Profile = []byte("damaged") // which gives a note, and spares the pixels
		return nil
	} else if err != nil {
		return err
	}
	_, packed, _ := bytes.Cut(content, []byte{0, 0}) // after its name and the method
	if inflated, err := zlib.NewReader(bytes.NewReader(packed)); err == nil {
		p.layout.Profile, _ = io.ReadAll(io.LimitReader(inflated, icc.MaxSize)) // a part may hold the curves
	}
	return nil
}

func (p *picture) parse(name string, content []byte) error {
	number := func(at int) int { return int(binary.BigEndian.Uint32(content[at:])) }
	l := &p.layout
	switch {
	case name == "IHDR":
		if len(content) != 13 || content[10] != 0 || content[11] != 0 || content[12] > 1 || !p.setType(content[9], int(content[8])) {
			return pageio.Malformed("its header is invalid")
		}
		l.W, l.H, p.interlaced = number(0), number(4), content[12] == 1
		return pageio.CheckSize(l.W, l.H)
	case name == "pHYs" && len(content) == 9 && content[8] == unitMetre:
		p.resolution = pageio.Density(float64(number(0)), float64(number(4)), pageio.MetresPerInch)
	case name == "sRGB": // 11.3.3.5; it overrules gAMA
		p.srgb, l.Gamma = true, 0
	case name == "gAMA" && len(content) == 4 && !p.srgb: // 11.3.3.2
		// 1/2.2 is what programs write for sRGB. Beyond these bounds it is a mistake.
		if gamma := 100_000 / float64(number(0)); math.Abs(gamma-2.2) > 0.03 && gamma >= 0.9 && gamma <= 4 {
			l.Gamma = gamma
		}
	case name == "PLTE" && l.Model == pageio.Indexed:
		for l.Palette = nil; len(content) >= 3; content = content[3:] {
			l.Palette = append(l.Palette, [3]uint8(content))
		}
	case name == "tRNS" && l.Model == pageio.Indexed:
		for i, opacity := range content[:min(len(content), len(l.Palette))] {
			for channel, level := range l.Palette[i] {
				l.Palette[i][channel] = pageio.Blend(level, int(opacity), 255)
			}
		}
	case name == "tRNS" && l.Alpha == 0 && len(content) == 2*l.Channels:
		for l.Clear = nil; len(content) > 0; content = content[2:] {
			key := binary.BigEndian.Uint16(content)
			l.Clear = append(l.Clear, key, key)
		}
	}
	return nil
}

// setType reports whether PNG allows the colour type at that depth (table 11.1).
func (p *picture) setType(colourType byte, bits int) bool {
	l, depths := &p.layout, []int{8, 16}
	switch colourType {
	case typeGray:
		l.Model, l.Channels, depths = pageio.Gray, 1, []int{1, 2, 4, 8, 16}
	case typeIndexed:
		l.Model, l.Channels, depths = pageio.Indexed, 1, []int{1, 2, 4, 8}
	case typeGrayAlpha:
		l.Model, l.Channels, l.Alpha = pageio.Gray, 2, 1
	case typeRGB:
		l.Model, l.Channels = pageio.RGB, 3
	case typeRGBAlpha:
		l.Model, l.Channels, l.Alpha = pageio.RGB, 4, 3
	default:
		return false
	}
	l.Bits = bits
	return slices.Contains(depths, bits)
}

// pass is a grid of pixels that is stored as a picture of its own (8.2).
type pass struct{ x, y, stepX, stepY int }

var adam7 = []pass{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}

func (p *picture) fill(canvas *pageio.Canvas) error {
	inflated, err := zlib.NewReader(bufio.NewReaderSize(&pixelData{file: p.file, next: p.pixelsAt}, 1<<16))
	if err != nil {
		return err
	}
	passes := []pass{{0, 0, 1, 1}}
	if p.interlaced {
		passes = adam7
	}
	for _, pass := range passes {
		n := (canvas.W - pass.x + pass.stepX - 1) / pass.stepX
		rows := NewUnfilter(pageio.Interruptible(canvas.Context, inflated), canvas.RowBytes(n), canvas.RowBytes(1))
		for y := pass.y; y < canvas.H && n > 0; y += pass.stepY {
			row, err := rows.Next()
			if err != nil {
				return err
			}
			if pass.stepX == 1 {
				canvas.Put(0, y, n, row)
			} else {
				canvas.PutSpaced(pass.x, y, n, pass.stepX, row)
			}
		}
	}
	// The checksum of the pixels is compared at the end of the stream.
	surplus, err := io.Copy(io.Discard, io.LimitReader(inflated, 1))
	if surplus > 0 {
		return pageio.Malformed("it holds more pixels than its header says")
	}
	return err
}

// pixelData joins consecutive IDAT chunks. Their own checksums are passed
// over, since the compressed stream has one for the pixels.
type pixelData struct {
	file           *io.SectionReader
	at, left, next int64
}

func (d *pixelData) Read(buffer []byte) (int, error) {
	for d.left == 0 {
		c, err := chunkAt(d.file, d.next)
		if err != nil {
			return 0, err
		}
		if c.name != "IDAT" {
			return 0, io.EOF
		}
		d.at, d.left, d.next = c.offset, c.length, c.end()
	}
	n, err := d.file.ReadAt(buffer[:min(int64(len(buffer)), d.left)], d.at)
	d.at, d.left = d.at+int64(n), d.left-int64(n)
	return n, err
}
