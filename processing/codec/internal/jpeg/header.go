// Package jpeg reads and writes JPEG through libjpeg, a few rows at a time.
package jpeg

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"

	"inklift/processing/codec/internal/ifd"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// Signature starts every JPEG file.
const Signature = "\xff\xd8\xff"

// LongestSide is the most pixels that libjpeg takes.
const LongestSide = 65500

const endMarker = "\xff\xd9"

// The markers that the header is read from (ITU-T T.81, table B.1).
const (
	markerBaseline              = 0xc0
	markerExtended              = 0xc1
	markerProgressive           = 0xc2
	markerHuffmanTables         = 0xc4
	markerArithmetic            = 0xc9
	markerArithmeticProgressive = 0xca
	markerArithmeticTables      = 0xcc
	markerLastFrame             = 0xcf
	markerScan                  = 0xda
	markerJFIF                  = 0xe0
	markerEXIF                  = 0xe1
	markerProfile               = 0xe2
	markerPhotoshop             = 0xed
	markerAdobe                 = 0xee
	markerRecord                = 0xef
)

// profileLabel comes before the number, the count and the data of each part of
// a colour profile (ICC.1, B.4).
const profileLabel = "ICC_PROFILE\x00"

// Header is what precedes the pixels.
type Header struct {
	Layout pageio.Layout
	// Untransformed says that three channels are RGB, not YCbCr, unless an
	// Adobe marker says otherwise. Only a PDF around the picture can know it.
	Untransformed bool

	start           int64 // of the JPEG data in the file
	heightAt        int64 // from there
	notes           []string
	adobe           bool
	jfif, photoshop raster.Resolution
	record          []byte
	exif            []byte
	profileParts    [256][]byte // by their number
}

// Pages describes the one page of a JPEG file.
func Pages(file *io.SectionReader) ([]pageio.Page, error) {
	header, err := ReadHeader(file, 0)
	if err != nil {
		return nil, err
	}
	header.Layout.Inverted = header.adobe && header.Layout.Model == pageio.CMYK
	page := header.Layout.Page(func(canvas *pageio.Canvas) error { return header.Fill(canvas, file) })
	page.Resolution = header.jfif
	if end, _ := pageio.Bytes(file, file.Size()-2, 2); string(end) == endMarker {
		page.Record = header.record
	}
	if header.exif != nil {
		ifd.ApplyEXIF(&page, pageio.Section(header.exif))
	}
	page.Resolution = pageio.Likelier(page.Resolution, header.photoshop)
	return []pageio.Page{page}, nil
}

// IsAfterOtherBytes reports whether a file is a JPEG behind a few other bytes, such as mail
// and old Macintosh programs leave. The preview in a camera's raw file does not end the file.
func IsAfterOtherBytes(file *io.SectionReader, head []byte) bool {
	const padding = 1024
	tail, _ := pageio.Bytes(file, max(0, file.Size()-padding), min(padding, file.Size()))
	return bytes.Contains(head, []byte(Signature)) && bytes.HasSuffix(bytes.TrimRight(tail, "\x00\r\n "), []byte(endMarker))
}

// ReadHeader reads up to the first pixels. Height, unless it is zero, is what a PDF or TIFF
// around the picture gives. It replaces a greater or missing height in the header, which
// scanners write before they know where the sheet ends.
func ReadHeader(file *io.SectionReader, height int) (*Header, error) {
	const farthestStart = 4096
	head, err := pageio.Bytes(file, 0, min(file.Size(), farthestStart))
	if err != nil {
		return nil, err
	}
	h := &Header{start: int64(bytes.Index(head, []byte(Signature)))}
	if h.start < 0 {
		return nil, pageio.Malformed("it has no JPEG header")
	} else if h.start > 0 {
		h.notes = append(h.notes, "Other bytes come before the JPEG data, and were passed over.")
	}
	source := pageio.From(file, h.start)
	for in := bufio.NewReader(source); ; {
		marker, content, err := nextSegment(in)
		if err != nil {
			return nil, pageio.Classify(err)
		}
		if marker == markerScan {
			h.Layout.Profile = bytes.Join(h.profileParts[:], nil)
			return h, h.settleSize(height)
		}
		if marker <= markerLastFrame && marker != markerHuffmanTables && marker != markerArithmeticTables {
			read, _ := source.Seek(0, io.SeekCurrent) // which cannot fail
			h.heightAt = read - int64(in.Buffered()+len(content)) + 1
			if err := h.takeFrame(marker, content); err != nil {
				return nil, err
			}
		}
		h.take(marker, content)
	}
}

func (h *Header) settleSize(height int) error {
	l := &h.Layout
	if height > 0 && (l.H > height || l.H == 0) {
		h.notes = append(h.notes, fmt.Sprintf("The JPEG header gives %d rows and the file around it %d, which were read.", l.H, height))
		l.H = height
	}
	switch {
	case l.H == 0 && l.W > 0:
		return pageio.Unsupported("JPEG that gives its height after its pixels")
	case max(l.W, l.H) > LongestSide && l.W*l.H <= pageio.MaxPixels:
		return pageio.Unsupported("JPEG of more than %d pixels a side", LongestSide)
	}
	return pageio.CheckSize(l.W, l.H)
}

// WithHeight returns JPEG data whose header has the height that ReadHeader settles on, or nil if it has already.
func WithHeight(data []byte, height int) []byte {
	h, err := ReadHeader(pageio.Section(data), height)
	if err != nil || int(binary.BigEndian.Uint16(data[h.start+h.heightAt:])) == h.Layout.H {
		return nil
	}
	data = bytes.Clone(data[h.start:])
	binary.BigEndian.PutUint16(data[h.heightAt:], uint16(h.Layout.H))
	return data
}

// Verify decodes JPEG data that another library will read, and returns its notes or its damage.
// Height is as for ReadHeader.
func Verify(ctx context.Context, data []byte, height int) ([]string, error) {
	file := pageio.Section(data)
	header, err := ReadHeader(file, height)
	if err != nil {
		return nil, err
	}
	decoded, err := pageio.Paint(ctx, header.Layout, func(canvas *pageio.Canvas) error { return header.Fill(canvas, file) })
	if err != nil {
		return nil, err
	}
	return decoded.Notes, nil
}

// nextSegment passes over padding and markers that have no content (T.81, B.1.1).
func nextSegment(in *bufio.Reader) (marker byte, content []byte, err error) {
	for previous := byte(0); previous != 0xff || marker < markerBaseline || marker == 0xff || marker >= 0xd0 && marker < markerScan; {
		previous = marker
		if marker, err = in.ReadByte(); err != nil {
			return 0, nil, err
		}
	}
	var length uint16
	if err := binary.Read(in, binary.BigEndian, &length); err != nil {
		return 0, nil, err
	}
	content = make([]byte, max(length, 2)-2)
	_, err = io.ReadFull(in, content)
	return marker, content, err
}

func (h *Header) take(marker byte, content []byte) {
	starts := func(label string) bool { return bytes.HasPrefix(content, []byte(label)) }
	switch {
	case marker == markerJFIF && starts("JFIF\x00") && len(content) >= 12:
		unitsPerInch := map[byte]float64{1: 1, 2: pageio.CentimetresPerInch}[content[7]]
		h.jfif = pageio.Density(float64(binary.BigEndian.Uint16(content[8:])), float64(binary.BigEndian.Uint16(content[10:])), unitsPerInch)
	case marker == markerEXIF && starts(ifd.EXIFLabel) && h.exif == nil:
		h.exif = content
	case marker == markerProfile && starts(profileLabel) && len(content) > len(profileLabel)+2:
		h.profileParts[content[len(profileLabel)]] = content[len(profileLabel)+2:]
	case marker == markerRecord && starts(pageio.RecordLabel):
		h.record = append(h.record, pageio.RecordIn(content)...)
	case marker == markerPhotoshop:
		// The resolution resource: unnamed, 16 bytes, pixels per inch in 16.16 bits.
		if _, info, _ := bytes.Cut(content, []byte("8BIM\x03\xed\x00\x00\x00\x00\x00\x10")); len(info) >= 16 {
			h.photoshop = pageio.Density(float64(binary.BigEndian.Uint32(info)), float64(binary.BigEndian.Uint32(info[8:])), 1.0/(1<<16))
		}
	case marker == markerAdobe && starts("Adobe"):
		h.adobe = true
	}
}

// takeFrame reads the frame header (T.81, B.2.2).
func (h *Header) takeFrame(marker byte, content []byte) error {
	if len(content) < 6 {
		return pageio.Malformed("its header is invalid")
	}
	switch marker {
	case markerBaseline, markerExtended, markerProgressive, markerArithmetic, markerArithmeticProgressive:
	default:
		return pageio.Unsupported("lossless or hierarchical JPEG")
	}
	l := pageio.Layout{H: int(binary.BigEndian.Uint16(content[1:])), W: int(binary.BigEndian.Uint16(content[3:])), Bits: int(content[0]), Channels: int(content[5])}
	model, known := pageio.ModelOf(l.Channels)
	l.Model = model
	h.Layout = l
	if !known || l.Bits != 8 {
		return pageio.Unsupported("JPEG with %d channels of %d bits", l.Channels, l.Bits)
	}
	return nil
}
