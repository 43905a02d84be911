package tiff

// #include "bridge.h"
import "C"

import (
	"cmp"
	"context"
	"unsafe"

	"inklift/processing/codec/internal/pageio"
)

// largestStrip is the most bytes that are decoded at once. Larger strips, which
// may be the whole page, are decoded a row at a time.
const largestStrip = 8 << 20

var errTwoSizes = pageio.Malformed("its header contradicts itself")

// open returns a handle of its own on the picture, ready to decode.
func (p *picture) open(byRows bool) (*stream, error) {
	s := &stream{in: p.data, size: p.data.Size()}
	mode := "rhmc" // header only, no memory map, strips as they are stored
	if byRows {
		mode = "rhmC" // a huge plain strip is fetched in parts
	}
	if err := s.open(mode); err != nil {
		return nil, err
	}
	if C.TIFFSetSubDirectory(s.tiff, C.uint64_t(p.offset)) == 0 || p.jpegConverts && !s.setInt(C.TIFFTAG_JPEGCOLORMODE, C.JPEGCOLORMODE_RGB) {
		defer s.close()
		return nil, s.check(false)
	}
	// What libtiff said of tags that it could do without no longer matters.
	s.complaint, s.exhausted, s.strict, s.faulty = "", false, true, p.faulty
	s.excusable = surplusWarnings
	return s, nil
}

func (p *picture) fill(canvas *pageio.Canvas) error {
	defer func() { canvas.Note(p.notes.Notes...) }()
	if p.libtiffConverts {
		return p.fillConverted(canvas)
	}
	if p.group3 {
		p.faulty = newFaultyLines(canvas.H)
		defer p.faulty.noteOn(canvas)
	}
	if !p.planar {
		return p.eachRun(canvas.Context, func(left, y, n int, planes [][]byte) { canvas.Put(left, y, n, planes[0]) })
	}
	channel, pixels := make([]uint16, p.blockW), make([]uint16, p.blockW*canvas.Channels)
	return p.eachRun(canvas.Context, func(left, y, n int, planes [][]byte) {
		for i, plane := range planes {
			canvas.Unpack(channel[:n], plane)
			for x, sample := range channel[:n] {
				pixels[x*canvas.Channels+i] = sample
			}
		}
		canvas.PutSamples(left, y, pixels[:n*canvas.Channels])
	})
}

// usedChannels counts the channels up to the last that is colour or alpha.
func (p *picture) usedChannels() int { return max(p.layout.Model.Channels(), p.layout.Alpha+1) }

// eachRun decodes the page and visits each row of each block: n pixels from
// (left, y), as they are stored in each plane.
func (p *picture) eachRun(ctx context.Context, visit func(left, y, n int, planes [][]byte)) error {
	stored, planeCount := p.layout, 1
	if stored.Bits = p.storedBits; p.planar {
		stored.Channels, planeCount = 1, p.usedChannels()
	}
	rowBytes, blockH := stored.RowBytes(p.blockW), p.blockH
	if !p.tiled && rowBytes*blockH > largestStrip && p.decodesRows {
		blockH = 1
	}
	// Each plane has its own handle, since rows cannot be decoded out of order.
	planes := make([]plane, planeCount)
	for i := range planes {
		s, err := p.open(blockH != p.blockH)
		if err != nil {
			return err
		}
		defer s.close()
		if p.jpegTables != nil {
			s.excusable = jpegWarnings
		}
		if p.tiled && int(C.TIFFTileRowSize(s.tiff)) != rowBytes || !p.tiled && int(C.TIFFScanlineSize(s.tiff)) != rowBytes {
			return errTwoSizes
		}
		planes[i] = plane{s, C.uint16_t(i), make([]byte, rowBytes*blockH)}
	}
	run := make([][]byte, planeCount)
	for top := 0; top < stored.H; top += blockH {
		for left := 0; left < stored.W; left += p.blockW {
			w, h := min(p.blockW, stored.W-left), min(blockH, stored.H-top)
			for _, plane := range planes {
				if err := cmp.Or(ctx.Err(), p.decodeBlock(plane, left, top, h*rowBytes, blockH != p.blockH), p.checkExcused(ctx, plane, left, top)); err != nil {
					return err
				}
			}
			for y := range h {
				for i, plane := range planes {
					run[i] = plane.block[y*rowBytes:]
				}
				visit(left, top+y, w, run)
			}
		}
	}
	return nil
}

// plane holds the current block of one channel, or of all if they are interleaved.
type plane struct {
	*stream
	index C.uint16_t
	block []byte
}

// decodeBlock decodes the block at (x, y), of which size bytes are in the page.
func (p *picture) decodeBlock(to plane, x, y, size int, oneRow bool) error {
	block := unsafe.Pointer(&to.block[0])
	switch {
	case oneRow:
		return to.check(C.TIFFReadScanline(to.tiff, block, C.uint32_t(y), to.index) > 0)
	case p.tiled:
		tile := C.TIFFComputeTile(to.tiff, C.uint32_t(x), C.uint32_t(y), 0, to.index)
		return to.check(int(C.TIFFReadEncodedTile(to.tiff, tile, block, C.tmsize_t(len(to.block)))) == len(to.block))
	}
	strip := C.TIFFComputeStrip(to.tiff, C.uint32_t(y), to.index)
	return to.check(int(C.TIFFReadEncodedStrip(to.tiff, strip, block, C.tmsize_t(size))) == size)
}

// fillConverted leaves subsampled YCbCr to libtiff's RGBA interface, which is
// right for it as long as it is not asked to turn the picture.
func (p *picture) fillConverted(canvas *pageio.Canvas) error {
	s, err := p.open(false)
	if err != nil {
		return err
	}
	defer s.close()
	image := (*C.TIFFRGBAImage)(C.malloc(C.sizeof_TIFFRGBAImage))
	defer C.free(unsafe.Pointer(image))
	var message [1024]C.char
	if C.TIFFRGBAImageBegin(image, s.tiff, 1, &message[0]) == 0 {
		return pageio.Unsupported("this kind of YCbCr TIFF (%s)", C.GoString(&message[0]))
	}
	defer C.TIFFRGBAImageEnd(image)
	if int(image.width) != canvas.W || int(image.height) != canvas.H {
		return errTwoSizes
	}
	image.req_orientation = image.orientation
	band, row := make([]C.uint32_t, canvas.W*min(p.blockH, canvas.H)), make([]byte, 3*canvas.W)
	for top := 0; top < canvas.H; top += p.blockH {
		h := min(p.blockH, canvas.H-top)
		image.row_offset, image.col_offset = C.int(top), 0
		if err := cmp.Or(canvas.Context.Err(), s.check(C.TIFFRGBAImageGet(image, &band[0], image.width, C.uint32_t(h)) != 0)); err != nil {
			return err
		}
		if s.excused != "" {
			canvas.Note(surplusNote)
		}
		for y := range h {
			for x, pixel := range band[y*canvas.W:][:canvas.W] {
				row[3*x], row[3*x+1], row[3*x+2] = byte(pixel), byte(pixel>>8), byte(pixel>>16)
			}
			canvas.Put(0, top+y, canvas.W, row)
		}
	}
	return nil
}
