package jp2

// #include "bridge.h"
import "C"

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"runtime"
	"runtime/cgo"
	"slices"
	"unsafe"

	"inklift/processing/codec/internal/pageio"
	"inklift/processing/raster"
)

//export inkliftJP2Write
func inkliftJP2Write(handle C.uintptr_t, data unsafe.Pointer, size C.int64_t) {
	cgo.Handle(handle).Value().(*bytes.Buffer).Write(unsafe.Slice((*byte)(data), size))
}

// encode returns a codestream. It goes by tiles, since OpenJPEG holds several 32-bit copies of each.
func encode(planes []*raster.Gray, quality int) ([]byte, error) {
	const tile = 2048
	psnr := 0.0
	if quality != pageio.Lossless {
		psnr = 25 + float64(quality)/5 // in decibels; 42 for the usual quality
	}
	var codestream bytes.Buffer
	handle := cgo.NewHandle(&codestream)
	defer handle.Delete()
	var e C.encoder
	defer C.free_encoder(&e)
	w, h := planes[0].W, planes[0].H
	ok := C.start_encoder(&e, C.uintptr_t(handle), C.int(w), C.int(h), C.int(len(planes)), tile, C.float(psnr), C.int(runtime.GOMAXPROCS(0))) != 0
	var samples []byte
	for i, across := 0, ceilDiv(w, tile); ok && i < across*ceilDiv(h, tile); i++ {
		left, top := i%across*tile, i/across*tile
		samples = samples[:0]
		for _, plane := range planes {
			for y := top; y < min(top+tile, h); y++ {
				samples = append(samples, plane.Row(y)[left:min(left+tile, w)]...)
			}
		}
		ok = C.opj_write_tile(e.codec, C.OPJ_UINT32(i), (*C.OPJ_BYTE)(&samples[0]), C.OPJ_UINT32(len(samples)), e.stream) != 0
	}
	if !ok || C.opj_end_compress(e.codec, e.stream) == 0 {
		return nil, errors.New("the JPEG 2000 library failed; close other programs and try again")
	}
	return codestream.Bytes(), nil
}

// Box returns a box (I.4) of less than 4 GB.
func Box(name string, content ...[]byte) []byte {
	whole := slices.Concat(append([][]byte{{0, 0, 0, 0}, []byte(name)}, content...)...)
	binary.BigEndian.PutUint32(whole, uint32(len(whole)))
	return whole
}

// Write writes a page as a JP2 file in sRGB or its grey, without loss unless the page has a lower quality.
func Write(out io.Writer, page *pageio.Output) error {
	const eightBits, jpeg2000, enumerated = 7, 7, 1
	var planes []*raster.Gray
	switch tones := page.Tones().(type) {
	case *raster.Gray:
		planes = []*raster.Gray{tones}
	case *raster.Image:
		planes = tones.Planes
	}
	codestream, err := encode(planes, cmp.Or(page.Quality, pageio.Lossless))
	if err != nil {
		return err
	}
	big, space := binary.BigEndian, byte(spaceGray)
	if len(planes) == 3 {
		space = spaceSRGB
	}
	size := big.AppendUint32(big.AppendUint32(nil, uint32(planes[0].H)), uint32(planes[0].W))
	header := [][]byte{Box("ihdr", size, []byte{0, byte(len(planes)), eightBits, jpeg2000, 0, 0}), Box("colr", []byte{enumerated, 0, 0, 0, 0, 0, space})}
	if r := page.Resolution; r.Known() {
		header = append(header, Box("res ", Box("resc", perMetre(r)), Box("resd", perMetre(r))))
	}
	boxes := [][]byte{[]byte(Signature), Box("ftyp", []byte("jp2 \x00\x00\x00\x00jp2 ")), Box("jp2h", header...), Box("uuid", []byte(xmpUUID), page.WholeXMP())}
	if len(page.Record) > 0 {
		boxes = append(boxes, Box("uuid", []byte(pageio.RecordLabel), page.Record))
	}
	_, err = out.Write(append(slices.Concat(boxes...), Box("jp2c", codestream)...))
	return err
}

// perMetre is the inverse of resolution. With 254 below the line, dots an inch are exact.
func perMetre(r raster.Resolution) (box []byte) {
	var powers []byte
	for _, dpi := range []float64{r.Y, r.X} {
		shift := int(math.Floor(math.Log10((math.MaxUint16 - 1) / dpi)))
		box = binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16(box, uint16(math.Round(dpi*math.Pow10(shift)))), 254)
		powers = append(powers, byte(4-shift))
	}
	return append(box, powers...)
}
