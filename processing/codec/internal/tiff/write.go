package tiff

// #include "bridge.h"
import "C"

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"math"
	"unsafe"

	"inklift/processing/codec/internal/ifd"
	"inklift/processing/codec/internal/pageio"
)

// Writer writes a little-endian classic TIFF, which every reader accepts, from
// start to end. libtiff would read and seek to link the pages, which some shares
// do not allow, so it writes each page in memory as a file of its own.
type Writer struct {
	out    io.Writer
	length int64 // with held
	// held is the end of the file so far, from the link to the next directory on.
	held []byte
}

// headerSize counts the signature and the link to the first directory (section 2).
const headerSize = 8

// NewWriter starts a file.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

// Add writes a page: a bitmap as Group 4, and grey or colour with LZW.
func (w *Writer) Add(output *pageio.Output) error {
	var xmp []byte
	if w.held == nil { // it belongs in the first directory
		xmp = output.XMP()
	}
	page, err := encode(output, xmp)
	if err != nil {
		return err
	}
	page = append(page, make([]byte, len(page)%2)...) // directories start on a word boundary
	distance := max(0, w.length-headerSize)
	if w.length = distance + int64(len(page)); w.length > math.MaxUint32 {
		return errTooLong
	}
	start, link, err := ifd.Move(page, uint32(distance))
	if err != nil {
		return err
	}
	body := page[:link]
	if w.held != nil {
		binary.LittleEndian.PutUint32(w.held, uint32(start+distance))
		if _, err := w.out.Write(w.held); err != nil {
			return err
		}
		body = body[headerSize:]
	}
	w.held = bytes.Clone(page[link:])
	_, err = w.out.Write(body)
	return err
}

// Close ends the file.
func (w *Writer) Close() error {
	_, err := w.out.Write(w.held)
	return err
}

var errTooLong = pageio.TooLarge("a TIFF file holds at most 4 GB; write fewer pages to a file")

// encode returns a file of one page.
func encode(output *pageio.Output, xmp []byte) ([]byte, error) {
	rows := pageio.RowsOf(output.Picture, 1)
	var file memory
	if output.Uncompressed {
		file.data = make([]byte, 0, rows.RowBytes(rows.W)*rows.H+len(output.Record)+1<<16)
	}
	w, err := file.create()
	if err != nil {
		return nil, err
	}
	defer w.close()
	if err := w.check(w.setLayout(&rows.Layout, output.Uncompressed) && w.setDescription(output, xmp)); err != nil {
		return nil, err
	}
	line := make([]byte, rows.RowBytes(rows.W)) // libtiff may write to what it is given
	for y := range rows.H {
		copy(line, rows.Row(y))
		if err := w.check(C.TIFFWriteScanline(w.tiff, unsafe.Pointer(&line[0]), C.uint32_t(y), 0) > 0); err != nil {
			return nil, err
		}
	}
	err = w.check(C.TIFFWriteDirectory(w.tiff) != 0)
	return file.data, err
}

// memory is a file for libtiff to write, which grows as needed.
type memory struct{ data []byte }

func (m *memory) create() (*stream, error) {
	s := &stream{in: m, out: m}
	return s, s.open("wl")
}

func (m *memory) ReadAt(data []byte, offset int64) (int, error) {
	return bytes.NewReader(m.data).ReadAt(data, offset)
}

func (m *memory) WriteAt(data []byte, offset int64) (int, error) {
	m.data = append(m.data, make([]byte, max(0, int(offset)+len(data)-len(m.data)))...)
	return copy(m.data[offset:], data), nil
}

func (s *stream) setLayout(l *pageio.Layout, uncompressed bool) bool {
	const stripBytes = 256 << 10
	photometric, compression, stripRows := C.PHOTOMETRIC_MINISBLACK, C.COMPRESSION_LZW, max(1, stripBytes/l.RowBytes(l.W))
	if l.Bits == 1 {
		// Many fax readers, and converters to PDF, want a page in one strip.
		photometric, compression, stripRows = C.PHOTOMETRIC_MINISWHITE, C.COMPRESSION_CCITTFAX4, l.H
	} else if l.Model == pageio.RGB {
		photometric = C.PHOTOMETRIC_RGB
	}
	if uncompressed {
		compression = C.COMPRESSION_NONE
	}
	return s.setInt(C.TIFFTAG_IMAGEWIDTH, l.W) &&
		s.setInt(C.TIFFTAG_IMAGELENGTH, l.H) &&
		s.setInt(C.TIFFTAG_BITSPERSAMPLE, l.Bits) &&
		s.setInt(C.TIFFTAG_SAMPLESPERPIXEL, l.Channels) &&
		s.setInt(C.TIFFTAG_PLANARCONFIG, C.PLANARCONFIG_CONTIG) &&
		s.setInt(C.TIFFTAG_ORIENTATION, C.ORIENTATION_TOPLEFT) &&
		s.setInt(C.TIFFTAG_PHOTOMETRIC, photometric) &&
		s.setInt(C.TIFFTAG_COMPRESSION, compression) &&
		s.setInt(C.TIFFTAG_ROWSPERSTRIP, min(stripRows, l.H)) &&
		(compression != C.COMPRESSION_LZW || s.setInt(C.TIFFTAG_PREDICTOR, C.PREDICTOR_HORIZONTAL))
}

func (s *stream) setDescription(output *pageio.Output, xmp []byte) bool {
	r := output.Resolution
	return (!r.Known() || s.setInt(C.TIFFTAG_RESOLUTIONUNIT, C.RESUNIT_INCH) &&
		C.set_real(s.tiff, C.TIFFTAG_XRESOLUTION, C.double(r.X)) != 0 &&
		C.set_real(s.tiff, C.TIFFTAG_YRESOLUTION, C.double(r.Y)) != 0) &&
		s.setText(C.TIFFTAG_DOCUMENTNAME, cmp.Or(output.Metadata.Title, output.DocumentName)) &&
		s.setText(C.TIFFTAG_COPYRIGHT, output.Metadata.Rights) &&
		(xmp == nil || C.set_bytes(s.tiff, C.TIFFTAG_XMLPACKET, C.uint32_t(len(xmp)), unsafe.Pointer(&xmp[0])) != 0) &&
		s.setText(C.TIFFTAG_SOFTWARE, output.Software) &&
		s.setText(C.TIFFTAG_ARTIST, output.Artist) &&
		s.setText(C.TIFFTAG_DATETIME, output.Time.Format("2006:01:02 15:04:05")) &&
		(len(output.Record) == 0 || s.setText(C.TIFFTAG_IMAGEDESCRIPTION, pageio.RecordLabel+string(output.Record)))
}

func (s *stream) setText(tag C.uint32_t, value string) bool {
	text := C.CString(value)
	defer C.free(unsafe.Pointer(text))
	return value == "" || C.set_text(s.tiff, tag, text) != 0
}
