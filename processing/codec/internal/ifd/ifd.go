// Package ifd reads the directories of tags that TIFF and EXIF are made of
// (TIFF 6.0, section 2).
package ifd

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// Tag names a field of a directory.
type Tag uint16

const (
	orientation    Tag = 274
	xResolution    Tag = 282
	yResolution    Tag = 283
	resolutionUnit Tag = 296
)

// describesPixels reports the tags without whose values the pixels would be wrong or missing:
// depths, strips, the palette, tiles, sample formats, and the tables of JPEG and YCbCr.
func (t Tag) describesPixels() bool {
	return t == 258 || t == stripOffsets || t == 279 || t >= 320 && t <= 347 || t >= 512 && t <= 532
}

// firstPrivate starts the tags that programs often leave dangling in sound files.
const firstPrivate Tag = 533

// The types of field that are not unsigned whole numbers.
const (
	typeRational       = 5
	typeSignedRational = 10
	typeFloat          = 11
	typeDouble         = 12
)

var typeSizes = [...]int64{1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4, 16: 8, 17: 8, 18: 8}

const maxFields = 4096 // as in libtiff

// File is a classic TIFF or BigTIFF structure.
type File struct {
	First int64 // the offset of the first directory
	data  *io.SectionReader
	order binary.ByteOrder
	word  int64 // bytes in an offset
}

// Open reads the header.
func Open(data *io.SectionReader) (*File, error) {
	head, err := pageio.Bytes(data, 0, 4)
	if err != nil {
		return nil, err
	}
	f := &File{data: data, order: binary.LittleEndian, word: 4}
	if head[0] == 'M' {
		f.order = binary.BigEndian
	}
	switch f.order.Uint16(head[2:]) {
	case 42:
	case 43:
		f.word = 8
	default:
		return nil, pageio.Malformed("it has no TIFF header")
	}
	first, err := pageio.Bytes(data, f.word, f.word)
	f.First = f.integer(first)
	return f, err
}

// integer decodes an unsigned number, capped so that sums cannot overflow.
func (f *File) integer(raw []byte) int64 {
	switch len(raw) {
	case 1:
		return int64(raw[0])
	case 2:
		return int64(f.order.Uint16(raw))
	case 4:
		return int64(f.order.Uint32(raw))
	case 8:
		return int64(min(f.order.Uint64(raw), 1<<56))
	}
	return 0
}

type field struct {
	kind          uint16
	count, offset int64
}

// Directory holds the tags of one picture.
type Directory struct {
	Offset, Next int64
	// Dangling is set if a value that bears on the pixels lies past the end.
	Dangling bool
	// Clipped is set if only the link, or a description such as the resolution, does.
	Clipped bool
	// Erased is set if the directory ends in zeros, so that its link is lost.
	Erased bool
	file   *File
	fields map[Tag]field
}

// sizes returns the bytes in a directory's count, and in each of its entries.
func (f *File) sizes() (count, field int64) {
	if f.word == 8 {
		return 8, 20
	}
	return 2, 12
}

// Directory reads the directory at an offset.
func (f *File) Directory(offset int64) (*Directory, error) {
	countSize, fieldSize := f.sizes()
	raw, err := pageio.Bytes(f.data, offset, countSize)
	if err != nil {
		return nil, err
	}
	count := f.integer(raw)
	if count == 0 || count > maxFields {
		return nil, pageio.Malformed("a page's header has %d entries", count)
	}
	if raw, err = pageio.Bytes(f.data, offset+countSize, count*fieldSize); err != nil {
		return nil, err
	}
	link, err := pageio.Bytes(f.data, offset+countSize+count*fieldSize, f.word)
	if err != nil && !errors.Is(err, pageio.ErrTruncated) {
		return nil, err
	}
	d := &Directory{Offset: offset, Next: f.integer(link), Clipped: link == nil, file: f, fields: map[Tag]field{}}
	d.Erased = d.Next == 0 && len(bytes.Trim(raw[(count-1)*fieldSize:], "\x00")) == 0
	for at := int64(0); at < count*fieldSize; at += fieldSize {
		entry := raw[at : at+fieldSize]
		tag := Tag(f.order.Uint16(entry))
		value := field{f.order.Uint16(entry[2:]), f.integer(entry[4 : 4+f.word]), offset + countSize + at + 4 + f.word}
		if d.Has(tag) || int(value.kind) >= len(typeSizes) || typeSizes[value.kind] == 0 {
			continue
		}
		size := value.count * typeSizes[value.kind]
		if size > f.word {
			value.offset = f.integer(entry[4+f.word:])
		}
		if value.offset+size <= f.data.Size() {
			d.fields[tag] = value
		} else if tag.describesPixels() {
			d.Dangling = true
		} else if tag < firstPrivate {
			d.Clipped = true
		}
	}
	return d, nil
}

// Count returns the number of values that a tag has.
func (d *Directory) Count(tag Tag) int { return int(d.fields[tag].count) }

// Has reports whether a tag has a value.
func (d *Directory) Has(tag Tag) bool { return d.Count(tag) > 0 }

// raw returns n values from the first given, or nil if they are not all there.
func (d *Directory) raw(tag Tag, first, n int) []byte {
	value := d.fields[tag]
	if first < 0 || n <= 0 || first+n > d.Count(tag) {
		return nil
	}
	size := typeSizes[value.kind]
	raw, _ := pageio.Bytes(d.file.data, value.offset+int64(first)*size, int64(n)*size) // a failing disk fails the pixels too
	return raw
}

// Ints returns n whole numbers from the first given, or nil if they are not all there.
func (d *Directory) Ints(tag Tag, first, n int) (values []int) {
	raw, size := d.raw(tag, first, n), typeSizes[d.fields[tag].kind]
	for ; len(raw) > 0; raw = raw[size:] {
		values = append(values, int(d.file.integer(raw[:size])))
	}
	return values
}

// Int returns a tag's first whole number, or the fallback.
func (d *Directory) Int(tag Tag, fallback int) int {
	if values := d.Ints(tag, 0, 1); values != nil {
		return values[0]
	}
	return fallback
}

// Bytes returns up to limit bytes of a tag's value.
func (d *Directory) Bytes(tag Tag, limit int) []byte { return d.raw(tag, 0, min(limit, d.Count(tag))) }

// Text returns up to limit bytes of a tag's text.
func (d *Directory) Text(tag Tag, limit int) []byte {
	text, _, _ := bytes.Cut(d.Bytes(tag, limit), []byte{0})
	return text
}

func (d *Directory) real(tag Tag) float64 {
	raw, order := d.raw(tag, 0, 1), d.file.order
	if raw == nil {
		return 0
	}
	switch d.fields[tag].kind {
	case typeRational, typeSignedRational:
		return float64(order.Uint32(raw)) / float64(order.Uint32(raw[4:]))
	case typeFloat:
		return float64(math.Float32frombits(order.Uint32(raw)))
	case typeDouble:
		return math.Float64frombits(order.Uint64(raw))
	}
	return float64(d.file.integer(raw))
}

// Resolution returns the stored resolution, if it has a unit.
func (d *Directory) Resolution() raster.Resolution {
	const inch, centimetre = 2, 3
	x, y := d.real(xResolution), d.real(yResolution)
	if !d.Has(yResolution) {
		y = x
	}
	switch d.Int(resolutionUnit, inch) {
	case inch:
		return pageio.Density(x, y, 1)
	case centimetre:
		return pageio.Density(x, y, pageio.CentimetresPerInch)
	}
	return raster.Resolution{}
}

// Orientation returns the way to turn the picture upright.
func (d *Directory) Orientation() pageio.Orientation {
	return pageio.OrientationOf(d.Int(orientation, 1))
}
