// Package tiff reads and writes TIFF through libtiff, and lends its fax coding
// to PDF. Numbers of sections are those of TIFF 6.0.
package tiff

/*
#cgo pkg-config: libtiff-4
#include "bridge.h"
*/
import "C"

import (
	"errors"
	"io"
	"runtime/cgo"
	"slices"
	"strings"
	"unsafe"

	"inklift/processing/codec/internal/pageio"
)

// stream is an open libtiff handle, and the Go end of its input, output and
// messages.
type stream struct {
	tiff           *C.TIFF
	handle         cgo.Handle
	in             io.ReaderAt
	out            io.WriterAt
	position, size int64

	err       error        // the first failure of in or out
	exhausted bool         // a read went past the end
	complaint string       // libtiff's first message that counts
	excused   string       // the last warning after which the pixels may still be whole
	strict    bool         // warnings count
	excusable []string     // words of such warnings
	faulty    *faultyLines // nil if none are allowed
}

func (s *stream) open(mode string) error {
	text := C.CString(mode)
	defer C.free(unsafe.Pointer(text))
	s.handle = cgo.NewHandle(s)
	if s.tiff = C.open_stream(C.uintptr_t(s.handle), text); s.tiff == nil {
		s.handle.Delete()
		return s.check(false)
	}
	return nil
}

func (s *stream) close() {
	if s.tiff != nil {
		C.TIFFClose(s.tiff)
		s.tiff = nil
		s.handle.Delete()
	}
}

// check returns an error if a call failed or libtiff complained during it.
func (s *stream) check(succeeded bool) error {
	switch {
	case s.err != nil:
		return s.err
	case succeeded && s.complaint == "":
		return nil
	case s.out != nil && strings.Contains(s.complaint, "Maximum TIFF file size"):
		return errTooLong
	case s.out != nil:
		return errors.New("the TIFF library failed: " + s.complaint)
	case s.exhausted:
		return pageio.ErrTruncated
	case s.complaint == "":
		return pageio.Malformed("its pixels cannot be decoded")
	}
	return pageio.Complaint(s.complaint)
}

func (s *stream) setInt(tag, value int) bool {
	return C.set_int(s.tiff, C.uint32_t(tag), C.uint32_t(value)) != 0
}

func streamOf(handle C.uintptr_t) *stream { return cgo.Handle(handle).Value().(*stream) }

//export inkliftTIFFRead
func inkliftTIFFRead(handle C.uintptr_t, data unsafe.Pointer, size C.int64_t) C.int64_t {
	s := streamOf(handle)
	n, err := s.in.ReadAt(unsafe.Slice((*byte)(data), size), s.position)
	s.position += int64(n)
	if errors.Is(err, io.EOF) {
		s.exhausted = s.exhausted || n < int(size)
	} else if s.err == nil {
		s.err = err
	}
	return C.int64_t(n)
}

//export inkliftTIFFWrite
func inkliftTIFFWrite(handle C.uintptr_t, data unsafe.Pointer, size C.int64_t) C.int64_t {
	s := streamOf(handle)
	if s.err != nil || s.out == nil {
		return 0
	}
	var n int
	n, s.err = s.out.WriteAt(unsafe.Slice((*byte)(data), size), s.position)
	s.position += int64(n)
	s.size = max(s.size, s.position)
	return C.int64_t(n)
}

//export inkliftTIFFSeek
func inkliftTIFFSeek(handle C.uintptr_t, offset C.int64_t, whence C.int) C.int64_t {
	s := streamOf(handle)
	s.position = int64(offset) + [...]int64{io.SeekStart: 0, io.SeekCurrent: s.position, io.SeekEnd: s.size}[whence]
	return C.int64_t(s.position)
}

//export inkliftTIFFSize
func inkliftTIFFSize(handle C.uintptr_t) C.int64_t { return C.int64_t(streamOf(handle).size) }

// harmless lists the warnings during decoding after which the pixels are still
// right. After the others libtiff pads or guesses.
var harmless = []string{
	"Old-style LZW",
	"old-style JPEG compression",
	"Subsampling",
	"JPEG strip size exceeds expected dimensions",
	"progressive mode",
}

//export inkliftTIFFReport
func inkliftTIFFReport(handle C.uintptr_t, fatal C.int, text *C.char) {
	s, message := streamOf(handle), C.GoString(text)
	mentioned := func(words string) bool { return strings.Contains(message, words) }
	if fatal == 0 && slices.ContainsFunc(s.excusable, mentioned) {
		s.excused = message
	} else if s.complaint == "" && !s.faulty.excuses(message) && (fatal != 0 || s.strict && !slices.ContainsFunc(harmless, mentioned)) {
		s.complaint = strings.Join(strings.Fields(message), " ")
	}
}
