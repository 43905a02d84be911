package tiff

// #include "bridge.h"
import "C"

import (
	"bytes"
	"context"
	"slices"

	"inklift/processing/codec/internal/jpeg"
	"inklift/processing/codec/internal/pageio"
)

// The warnings of PackBits and of old JPEG about more data than the pixels need.
var surplusWarnings = []string{"to avoid buffer overrun", "extraneous bytes"}

const surplusNote = "The compressed data holds stray bytes, which can be a sign of damage; check the page for shifted or discoloured bands."

// The warnings of libjpeg that a sound picture can give.
var jpegWarnings = []string{
	"extraneous bytes", "Premature end of JPEG file", "unknown JFIF revision", "Invalid SOS parameters", "Unknown Adobe color transform",
	"Inconsistent progression",
}

// checkExcused follows up a warning about the block at (x, y). libtiff passes on only
// libjpeg's first, which would hide a later one about missing pixels, so such a block is decoded again.
func (p *picture) checkExcused(ctx context.Context, from plane, x, y int) error {
	if from.excused == "" {
		return nil
	}
	if from.excused = ""; p.jpegTables == nil {
		p.notes.Note(surplusNote)
		return nil
	}
	block, rows := C.TIFFComputeStrip(from.tiff, C.uint32_t(y), from.index), min(p.blockH, p.layout.H-y/p.blockH*p.blockH)
	if p.tiled {
		block, rows = C.TIFFComputeTile(from.tiff, C.uint32_t(x), C.uint32_t(y), 0, from.index), p.blockH
	}
	data, err := pageio.Bytes(p.data, int64(C.TIFFGetStrileOffset(from.tiff, block)), int64(C.TIFFGetStrileByteCount(from.tiff, block)))
	if err != nil {
		return err
	}
	// The shared tables are a JPEG stream without pixels.
	const start, end = "\xff\xd8", "\xff\xd9"
	if tables := p.jpegTables(); len(tables) > len(start) {
		data = slices.Concat(bytes.TrimSuffix(bytes.TrimRight(tables, "\x00"), []byte(end)), bytes.TrimPrefix(data, []byte(start)))
	}
	notes, err := jpeg.Verify(ctx, data, rows)
	p.notes.Note(notes...)
	return err
}
