package tiff

// #include "bridge.h"
import "C"

import (
	"bytes"
	"unsafe"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// libtiff offers its fax coder only inside a TIFF, so both directions go
// through one in memory.

// memory is a Storage that grows as needed.
type memory struct{ data []byte }

func (m *memory) ReadAt(data []byte, offset int64) (int, error) {
	return bytes.NewReader(m.data).ReadAt(data, offset)
}

func (m *memory) WriteAt(data []byte, offset int64) (int, error) {
	m.data = append(m.data, make([]byte, max(0, int(offset)+len(data)-len(m.data)))...)
	return copy(m.data[offset:], data), nil
}

// EncodeGroup4 returns a bitmap as a bare Group 4 stream with ink as black.
func EncodeGroup4(bitmap *raster.Bitmap) ([]byte, error) {
	var file memory
	w, err := NewWriter(&file)
	if err != nil {
		return nil, err
	}
	defer w.close()
	if err := w.Add(&pageio.Sheet{Picture: bitmap}); err != nil {
		return nil, err
	}
	s := &stream{in: &file, size: int64(len(file.data))}
	if err := s.open("rmc"); err != nil {
		return nil, err
	}
	defer s.close()
	return file.data[C.TIFFGetStrileOffset(s.tiff, 0):][:C.TIFFGetStrileByteCount(s.tiff, 0)], nil
}

// FaxCoding is one of the forms of CCITT coding.
type FaxCoding int

// The forms that libtiff decodes.
const (
	Group4        FaxCoding = iota
	Group3                  // one-dimensional, with end-of-line codes
	Group3Mixed             // two-dimensional, with end-of-line codes
	Group3Aligned           // one-dimensional, each row from a new byte, without end-of-line codes
	Group3Bare              // one-dimensional, without end-of-line codes
)

// DecodeFax fills a 1-bit canvas from a bare stream of rows that are columns
// wide. Black runs become set bits.
func DecodeFax(canvas *pageio.Canvas, data []byte, coding FaxCoding, columns int) error {
	if len(data) == 0 {
		return pageio.ErrTruncated
	}
	var file memory
	w, err := NewWriter(&file)
	if err != nil {
		return err
	}
	defer w.close()
	compression := [...]int{
		Group4: C.COMPRESSION_CCITTFAX4, Group3: C.COMPRESSION_CCITTFAX3, Group3Mixed: C.COMPRESSION_CCITTFAX3,
		Group3Aligned: C.COMPRESSION_CCITTRLE, Group3Bare: C.COMPRESSION_CCITTRLE,
	}[coding]
	if err := w.check(w.setLayout(&pageio.Layout{W: columns, H: canvas.H, Bits: 1, Channels: 1}, true) &&
		w.setInt(C.TIFFTAG_COMPRESSION, compression) &&
		(coding != Group3Mixed || w.setInt(C.TIFFTAG_GROUP3OPTIONS, C.GROUP3OPT_2DENCODING)) &&
		C.TIFFWriteRawStrip(w.tiff, 0, unsafe.Pointer(&data[0]), C.tmsize_t(len(data))) > 0 &&
		C.TIFFWriteDirectory(w.tiff) != 0); err != nil {
		return err
	}

	s := &stream{in: &file, size: int64(len(file.data)), strict: true}
	if err := s.open("rmc"); err != nil {
		return err
	}
	defer s.close()
	if coding == Group3Bare {
		s.setInt(C.TIFFTAG_FAXMODE, C.FAXMODE_NORTC|C.FAXMODE_NOEOL)
	}
	row := make([]byte, (columns+7)/8)
	for y := range canvas.H {
		if err := s.check(C.TIFFReadScanline(s.tiff, unsafe.Pointer(&row[0]), C.uint32_t(y), 0) > 0); err != nil {
			return err
		}
		canvas.Put(0, y, canvas.W, row)
	}
	return nil
}
