package tiff

// #include "bridge.h"
import "C"

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"unsafe"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

// libtiff offers its fax coder only inside a TIFF, so both directions go
// through one in memory.

// EncodeGroup4 returns a bitmap as a bare Group 4 stream (ITU-T T.6) with ink as black.
func EncodeGroup4(bitmap *raster.Bitmap) ([]byte, error) {
	file, err := encode(&pageio.Output{Picture: bitmap}, nil)
	if err != nil {
		return nil, err
	}
	s := &stream{in: bytes.NewReader(file), size: int64(len(file))}
	if err := s.open("rmc"); err != nil {
		return nil, err
	}
	defer s.close()
	return file[C.TIFFGetStrileOffset(s.tiff, 0):][:C.TIFFGetStrileByteCount(s.tiff, 0)], nil
}

// faultyLines counts the lines of a Group 3 fax that came through wrong. Each
// line starts with an end-of-line code (ITU-T T.4, 4.1.2), so the next is right again.
type faultyLines struct {
	allowed int
	places  map[string]bool
}

// newFaultyLines allows for the few lines that a telephone line loses. More is a damaged file.
func newFaultyLines(height int) *faultyLines {
	const oneIn = 100
	return &faultyLines{allowed: max(2, height/oneIn), places: map[string]bool{}}
}

var faultyLine = regexp.MustCompile(`^(?:Premature EOL|Line length mismatch|Bad code word) at (line \d+ of \w+ \d+)`)

// excuses reports whether libtiff's message is about one of the few lines allowed.
func (f *faultyLines) excuses(message string) bool {
	match := faultyLine.FindStringSubmatch(message)
	if f == nil || match == nil {
		return false
	}
	f.places[match[1]] = true
	return len(f.places) <= f.allowed
}

func (f *faultyLines) noteOn(canvas *pageio.Canvas) {
	switch {
	case f == nil || len(f.places) == 0:
	case len(f.places) == 1:
		canvas.Note("The fax has 1 line that is too short or garbled; check the page for a thin gap.")
	default:
		canvas.Note(fmt.Sprintf("The fax has %d lines that are too short or garbled; check the page for thin gaps.", len(f.places)))
	}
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
	w, err := file.create()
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
	if coding == Group3 || coding == Group3Mixed {
		s.faulty = newFaultyLines(canvas.H)
		defer s.faulty.noteOn(canvas)
	}
	if coding == Group3Bare {
		s.setInt(C.TIFFTAG_FAXMODE, C.FAXMODE_NORTC|C.FAXMODE_NOEOL)
	}
	row := make([]byte, (columns+7)/8)
	for y := range canvas.H {
		if err := cmp.Or(canvas.Context.Err(), s.check(C.TIFFReadScanline(s.tiff, unsafe.Pointer(&row[0]), C.uint32_t(y), 0) > 0)); err != nil {
			return err
		}
		canvas.Put(0, y, canvas.W, row)
	}
	return nil
}
