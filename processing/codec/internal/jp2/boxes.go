// Package jp2 reads and writes JPEG 2000. It interprets the container itself and gives
// OpenJPEG the codestream, which lets a page be decoded in bands. Numbers of
// clauses are those of ITU-T T.800.
package jp2

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"

	"inklift/processing/codec/internal/icc"
	"inklift/processing/codec/internal/ifd"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// The starts of a JP2 file and of a bare codestream.
const (
	Signature           = "\x00\x00\x00\x0cjP  \r\n\x87\n"
	CodestreamSignature = "\xff\x4f\xff\x51"
)

// What starts a box of EXIF or XMP data. The label of a record has the same length.
const (
	exifUUID = "JpgTiffExif->JP2"
	xmpUUID  = "\xbe\x7a\xcf\xcb\x97\xa9\x42\xe8\x9c\x71\x99\x94\x91\xe3\xaf\xac"
)

// Header is all that precedes the pixels.
type Header struct {
	// Layout has the colour channels in their usual order, then any opacity.
	Layout pageio.Layout

	codestream *io.SectionReader
	grid       grid
	sources    []int // the component of each channel of Layout
	ycc        bool
	boxes      map[string][]byte // the first box of each kind
	exif       *io.SectionReader
	record     []byte
}

// Pages describes the one page of a file.
func Pages(file *io.SectionReader) ([]pageio.Page, error) {
	h, err := ReadHeader(file)
	if err != nil {
		return nil, err
	}
	page := h.Layout.Page(h.Fill)
	page.Record = h.record
	page.Resolution = pageio.Likelier(resolution(h.boxes["resc"]), resolution(h.boxes["resd"]))
	if h.exif != nil {
		ifd.ApplyEXIF(&page, h.exif)
	}
	return []pageio.Page{page}, nil
}

// ReadHeader reads a JP2 file or a bare codestream, and checks that it is whole.
func ReadHeader(file *io.SectionReader) (*Header, error) {
	h := &Header{boxes: map[string][]byte{}}
	if start, _ := pageio.Bytes(file, 0, int64(len(CodestreamSignature))); string(start) == CodestreamSignature {
		h.codestream = file
	} else if err := h.readBoxes(file, 0); err != nil {
		return nil, err
	}
	if h.codestream == nil {
		return nil, pageio.ErrTruncated
	}
	var err error
	if h.grid, err = readGrid(h.codestream); err != nil {
		return nil, err
	}
	return h, h.arrangeChannels()
}

func (h *Header) readBoxes(file *io.SectionReader, depth int) error {
	for offset := int64(0); offset < file.Size(); {
		name, content, end, err := boxAt(file, offset)
		if err != nil {
			if depth == 0 && h.codestream != nil && name != "jp2c" {
				h.record = nil // of a file that was cut short, perhaps
				break          // padding after the picture
			}
			return err
		}
		if err := h.takeBox(name, content, depth); err != nil {
			return err
		}
		offset = end
	}
	return nil
}

// boxAt reads the header of a box (I.4).
func boxAt(file *io.SectionReader, offset int64) (name string, content *io.SectionReader, end int64, err error) {
	head, err := pageio.Bytes(file, offset, 8)
	if err != nil {
		return "", nil, 0, err
	}
	name = string(head[4:])
	length, headLength := int64(binary.BigEndian.Uint32(head)), int64(8)
	switch length {
	case 0:
		length = file.Size() - offset
	case 1:
		if head, err = pageio.Bytes(file, offset+8, 8); err != nil {
			return name, nil, 0, err
		}
		length, headLength = int64(binary.BigEndian.Uint64(head)), 16
	}
	if length < headLength {
		return name, nil, 0, pageio.Malformed("its %q block has no length", name)
	}
	if length > file.Size()-offset {
		return name, nil, 0, pageio.ErrTruncated
	}
	return name, io.NewSectionReader(file, offset+headLength, length-headLength), offset + length, nil
}

func (h *Header) takeBox(name string, content *io.SectionReader, depth int) (err error) {
	switch name {
	case "jp2h", "res ":
		if depth < 2 {
			return h.readBoxes(content, depth+1)
		}
	case "colr", "pclr", "cmap", "cdef", "resc", "resd":
		if h.boxes[name] == nil {
			h.boxes[name], err = pageio.Bytes(content, 0, min(content.Size(), icc.MaxSize))
		}
	case "uuid":
		if id, _ := pageio.Bytes(content, 0, int64(len(exifUUID))); string(id) == exifUUID {
			h.exif = pageio.From(content, int64(len(exifUUID)))
		} else if string(id) == pageio.RecordLabel && content.Size() <= pageio.MaxRecordField {
			h.record, err = pageio.Bytes(content, int64(len(id)), content.Size()-int64(len(id)))
		}
	case "jp2c", "ftbl":
		if h.codestream != nil || name == "ftbl" {
			return pageio.Unsupported("JPEG 2000 with several pictures or fragments")
		}
		h.codestream = content
	}
	return err
}

// resolution decodes pixels per metre (I.5.3.7): two fractions, the vertical first, then
// their powers of ten.
func resolution(box []byte) raster.Resolution {
	if len(box) < 10 {
		return raster.Resolution{}
	}
	axis := func(i int) float64 {
		return float64(uint16At(box, 4*i)) / float64(uint16At(box, 4*i+2)) * math.Pow10(int(int8(box[8+i])))
	}
	return pageio.Density(axis(1), axis(0), pageio.MetresPerInch)
}

func uint16At(data []byte, at int) int { return int(binary.BigEndian.Uint16(data[at:])) }
func uint32At(data []byte, at int) int { return int(binary.BigEndian.Uint32(data[at:])) }

// arrangeChannels follows the channel definition box (I.5.3.6).
func (h *Header) arrangeChannels() error {
	l, components := &h.Layout, h.grid.components
	*l = pageio.Layout{W: h.grid.area.Dx(), H: h.grid.area.Dy(), Bits: components[0].bits}
	if err := h.chooseModel(); err != nil {
		return err
	}
	if h.boxes["pclr"] != nil {
		h.sources, l.Channels = []int{0}, 1
		return h.readPalette()
	}
	colours := l.Model.Channels()
	if len(components) < colours {
		return pageio.Malformed("it has too few channels for its colours")
	}
	h.sources = []int{0, 1, 2, 3}[:colours]
	if h.boxes["colr"] == nil && len(components) == colours+1 {
		h.sources = append(h.sources, colours) // a bare codestream cannot name its opacity
	}
	const colour, opacity, premultiplied = 0, 1, 2
	definitions := h.boxes["cdef"]
	for at := 2; at+6 <= len(definitions); at += 6 {
		component, kind, place := uint16At(definitions, at), uint16At(definitions, at+2), uint16At(definitions, at+4)
		switch {
		case component >= len(components):
			return pageio.Malformed("it describes a channel that it does not have")
		case kind == colour && place >= 1 && place <= colours:
			h.sources[place-1] = component
		case kind == opacity || kind == premultiplied:
			h.sources, l.Premultiplied = append(h.sources[:colours], component), kind == premultiplied
		}
	}
	if l.Channels, l.Bits = len(h.sources), components[h.sources[0]].bits; l.Channels > colours {
		l.Alpha = colours
	}
	return nil
}

// The enumerated colour spaces.
const (
	spaceBilevel, spaceCMYK, spaceBilevelLight = 0, 12, 15
	spaceSRGB, spaceGray, spaceSYCC, spaceROMM = 16, 17, 18, 21
)

// chooseModel follows the colour specification box (I.5.3.3).
func (h *Header) chooseModel() error {
	const enumerated, profileAt, profileSpaceAt = 1, 3, 3 + 16
	l, box, components := &h.Layout, h.boxes["colr"], h.grid.components
	switch {
	case len(box) >= 7 && box[0] == enumerated:
		space := uint32At(box, 3)
		model, known := map[int]pageio.Model{
			spaceBilevel: pageio.Gray, spaceBilevelLight: pageio.Gray, spaceGray: pageio.Gray,
			spaceSRGB: pageio.RGB, spaceSYCC: pageio.RGB, spaceROMM: pageio.RGB, spaceCMYK: pageio.CMYK,
		}[space]
		if !known {
			return pageio.Unsupported("JPEG 2000 colour space number %d", space)
		}
		l.Model, l.Inverted, h.ycc = model, space == spaceBilevel, space == spaceSYCC
		if space == spaceROMM {
			l.Gamma = 1.8 // ISO 22028-2
		}
	case len(box) >= profileSpaceAt+4:
		space := string(box[profileSpaceAt:][:4])
		model, known := map[string]pageio.Model{"GRAY": pageio.Gray, "RGB ": pageio.RGB, "CMYK": pageio.CMYK}[space]
		if l.Model, l.Profile = model, box[profileAt:]; !known {
			return pageio.Unsupported("JPEG 2000 in the colour space %q", space)
		}
	case len(components) >= 3:
		l.Model = pageio.RGB
	}
	if l.Model == pageio.RGB && h.boxes["pclr"] == nil {
		if len(components) < 3 {
			l.Model, h.ycc = pageio.Gray, false // some encoders call everything sRGB
		} else if components[1].step != components[0].step {
			h.ycc = true // only chroma is ever subsampled
		}
	}
	return nil
}

// readPalette (I.5.3.4) accepts what files hold in practice: 8-bit grey or RGB, in order.
func (h *Header) readPalette() error {
	l, box := &h.Layout, h.boxes["pclr"]
	columns := l.Model.Channels()
	inOrder := []byte{0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 1, 2}
	if columns > 3 || h.ycc || len(h.grid.components) != 1 || h.boxes["cdef"] != nil || !bytes.Equal(h.boxes["cmap"], inOrder[:4*columns]) ||
		len(box) < 3+columns || int(box[2]) != columns || bytes.Count(box[3:3+columns], []byte{7}) != columns {
		return pageio.Unsupported("JPEG 2000 with this kind of palette")
	}
	for entries := box[3+columns:]; len(entries) >= columns; entries = entries[columns:] {
		l.Palette = append(l.Palette, [3]uint8{entries[0], entries[1%columns], entries[2%columns]})
	}
	l.Model = pageio.Indexed
	return nil
}
