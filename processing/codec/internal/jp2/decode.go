package jp2

/*
#cgo pkg-config: libopenjp2
#include "bridge.h"
*/
import "C"

import (
	"context"
	"errors"
	"io"
	"runtime"
	"runtime/cgo"
	"strings"
	"sync"
	"unsafe"

	"inklift/processing/codec/internal/pageio"
)

// OpenJPEG holds several 32-bit copies of every sample that it decodes, so a
// page is decoded in bands. Each band repeats some work, so they are few.
const (
	mostBands    = 8
	smallestBand = 3 << 20 // samples
)

// source is the Go end of OpenJPEG's input and messages.
type source struct {
	ctx        context.Context
	codestream *io.SectionReader
	lock       sync.Mutex // messages come from the decoder's threads
	err        error
}

func (s *source) fail(err error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.err == nil {
		s.err = err
	}
}

//export inkliftJP2Read
func inkliftJP2Read(handle C.uintptr_t, data unsafe.Pointer, size, offset C.int64_t) C.int64_t {
	s := cgo.Handle(handle).Value().(*source)
	if s.ctx.Err() != nil {
		s.fail(s.ctx.Err())
		return 0
	}
	n, err := s.codestream.ReadAt(unsafe.Slice((*byte)(data), size), int64(offset))
	if err != nil && !errors.Is(err, io.EOF) {
		s.fail(err)
	}
	return C.int64_t(n)
}

//export inkliftJP2Report
func inkliftJP2Report(handle C.uintptr_t, fatal C.int, text *C.char) {
	message := strings.Join(strings.Fields(C.GoString(text)), " ")
	// These warnings come from the checks that the format has against bit rot.
	if fatal != 0 || strings.Contains(message, "PTERM") || strings.Contains(message, "Expected SOP") || strings.Contains(message, "Expected EPH") {
		cgo.Handle(handle).Value().(*source).fail(pageio.Complaint(message))
	}
}

// Fill decodes the picture. The canvas must have the header's size, depth and
// channels.
func (h *Header) Fill(canvas *pageio.Canvas) error {
	s := &source{ctx: canvas.Context, codestream: h.codestream}
	handle := cgo.NewHandle(s)
	defer handle.Delete()
	area, tile := h.grid.area, h.grid.firstTile
	// Bands end where tiles do, or else where blocks of samples are likely to.
	height, unit := max(ceilDiv(area.Dy(), mostBands), smallestBand/(area.Dx()*len(h.grid.components))), 64
	if tile.Dy() <= 2*height {
		unit = tile.Dy()
	}
	height = ceilDiv(height, unit) * unit
	if h.grid.highThroughput { // for a part of such a tile, OpenJPEG 2.5.0 returns flat grey and no error
		unit = tile.Dy()
		height = ceilDiv(height, unit) * unit
	}
	for top := area.Min.Y; top < area.Max.Y; {
		bottom := min(area.Max.Y, top+height-(top-tile.Min.Y)%unit)
		if err := h.fillBand(canvas, s, handle, top, bottom); err != nil {
			return err
		}
		top = bottom
	}
	return nil
}

var errUndecodable = pageio.Malformed("its pixels cannot be decoded")

func (h *Header) fillBand(canvas *pageio.Canvas, s *source, handle cgo.Handle, top, bottom int) error {
	area, first := h.grid.area, top
	for _, c := range h.grid.components {
		first = max(area.Min.Y, min(first, top-top%c.step.Y)) // a subsampled row may start above the band
	}
	band := C.decode_band(C.uintptr_t(handle), C.uint64_t(s.codestream.Size()), C.int(first), C.int(bottom), C.int(runtime.GOMAXPROCS(0)))
	defer C.opj_image_destroy(band)
	if s.err != nil {
		return s.err
	}
	if band == nil || int(band.numcomps) != len(h.grid.components) {
		return errUndecodable
	}
	planes := unsafe.Slice(band.comps, band.numcomps)
	row := make([]uint16, canvas.W*canvas.Channels)
	for y := top; y < bottom; y++ {
		for channel, index := range h.sources {
			plane, c := &planes[index], h.grid.components[index]
			w, rows := int(plane.w), int(plane.h)
			if plane.data == nil || w == 0 || rows == 0 {
				return errUndecodable
			}
			line := min(max(y/c.step.Y-int(plane.y0), 0), rows-1)
			h.spread(row[channel:], unsafe.Slice((*int32)(unsafe.Pointer(plane.data)), w*rows)[line*w:][:w], c, int(plane.x0))
		}
		if h.ycc {
			fromYCC(row, canvas.Channels, canvas.Bits)
		}
		canvas.PutSamples(0, y-area.Min.Y, row)
	}
	return nil
}

// spread puts one component's samples, which start at column left of its own
// grid, into a channel of a row of pixels, unsigned and at the row's depth.
func (h *Header) spread(row []uint16, samples []int32, c component, left int) {
	var bias int32
	if c.signed {
		bias = 1 << (c.bits - 1)
	}
	l := &h.Layout
	for x := range l.W {
		at := x
		if c.step.X > 1 {
			at = max((h.grid.area.Min.X+x)/c.step.X-left, 0)
		}
		sample := int(samples[min(at, len(samples)-1)] + bias)
		if c.bits != l.Bits {
			sample = sample * (1<<l.Bits - 1) / (1<<c.bits - 1)
		}
		row[x*l.Channels] = uint16(sample)
	}
}

func fromYCC(row []uint16, channels, bits int) {
	level := func(scaled int) uint16 { return uint16(min(max((scaled+1<<15)>>16, 0), 1<<bits-1)) }
	for ; len(row) > 0; row = row[channels:] {
		luma, cb, cr := int(row[0])<<16, int(row[1])-1<<(bits-1), int(row[2])-1<<(bits-1)
		row[0], row[1], row[2] = level(luma+91881*cr), level(luma-22554*cb-46802*cr), level(luma+116130*cb)
	}
}
