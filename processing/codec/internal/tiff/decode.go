package tiff

// #include "bridge.h"
import "C"

import (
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
	s.complaint, s.exhausted, s.strict = "", false, true
	return s, nil
}

func (p *picture) fill(canvas *pageio.Canvas) error {
	if p.libtiffConverts {
		return p.fillConverted(canvas)
	}
	stored, planeCount := p.layout, 1
	if p.planar {
		stored.Channels, planeCount = 1, max(p.layout.Model.Channels(), p.layout.Alpha+1)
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
		if p.tiled && int(C.TIFFTileRowSize(s.tiff)) != rowBytes || !p.tiled && int(C.TIFFScanlineSize(s.tiff)) != rowBytes {
			return errTwoSizes
		}
		planes[i] = plane{s, C.uint16_t(i), make([]byte, rowBytes*blockH)}
	}
	channel, pixels := make([]uint16, p.blockW), make([]uint16, p.blockW*canvas.Channels)
	for top := 0; top < canvas.H; top += blockH {
		for left := 0; left < canvas.W; left += p.blockW {
			w, h := min(p.blockW, canvas.W-left), min(blockH, canvas.H-top)
			for _, plane := range planes {
				if err := p.decodeBlock(plane, left, top, h*rowBytes, blockH != p.blockH); err != nil {
					return err
				}
			}
			for y := range h {
				if !p.planar {
					canvas.Put(left, top+y, w, planes[0].block[y*rowBytes:])
					continue
				}
				for i, plane := range planes {
					stored.Unpack(channel[:w], plane.block[y*rowBytes:])
					for x, sample := range channel[:w] {
						pixels[x*canvas.Channels+i] = sample
					}
				}
				canvas.PutSamples(left, top+y, pixels[:w*canvas.Channels])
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
		if err := s.check(C.TIFFRGBAImageGet(image, &band[0], image.width, C.uint32_t(h)) != 0); err != nil {
			return err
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
