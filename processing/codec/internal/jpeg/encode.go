package jpeg

/*
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <jpeglib.h>

// As for decoding, each call is wrapped, and returns 0 on failure.
typedef struct {
	struct jpeg_compress_struct info;
	struct jpeg_error_mgr errors;
	jmp_buf failure;
	char message[JMSG_LENGTH_MAX];
	unsigned char *data;
	unsigned long size;
} encoder;

static void give_up(j_common_ptr info) {
	encoder *e = (encoder *)info;
	e->errors.format_message(info, e->message);
	longjmp(e->failure, 1);
}

static int begin(encoder *e, int w, int h, int channels, int quality) {
	e->info.err = jpeg_std_error(&e->errors);
	e->errors.error_exit = give_up;
	if (setjmp(e->failure)) return 0;
	jpeg_create_compress(&e->info);
	jpeg_mem_dest(&e->info, &e->data, &e->size);
	e->info.image_width = w;
	e->info.image_height = h;
	e->info.input_components = channels;
	e->info.in_color_space = channels == 3 ? JCS_RGB : JCS_GRAYSCALE;
	jpeg_set_defaults(&e->info);
	jpeg_set_quality(&e->info, quality, TRUE);
	// Halving the colours would blur thin lines of red ink.
	e->info.comp_info[0].h_samp_factor = e->info.comp_info[0].v_samp_factor = 1;
	e->info.optimize_coding = TRUE;
	e->info.write_JFIF_header = FALSE;
	jpeg_start_compress(&e->info, TRUE);
	return 1;
}

static int write_row(encoder *e, unsigned char *row) {
	if (setjmp(e->failure)) return 0;
	jpeg_write_scanlines(&e->info, &row, 1);
	if (e->info.next_scanline == e->info.image_height) jpeg_finish_compress(&e->info);
	return 1;
}
*/
import "C"

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"unsafe"

	"inklift/processing/codec/internal/icc"
	"inklift/processing/codec/internal/pageio"
)

// Encode returns 8-bit grey or RGB rows as baseline JPEG that says nothing of itself.
func Encode(rows pageio.Rows, quality int) ([]byte, error) {
	e := (*C.encoder)(C.calloc(1, C.sizeof_encoder))
	defer C.free(unsafe.Pointer(e))
	defer C.jpeg_destroy_compress(&e.info)
	ok := C.begin(e, C.int(rows.W), C.int(rows.H), C.int(rows.Channels), C.int(quality)) != 0
	for y := 0; ok && y < rows.H; y++ {
		ok = C.write_row(e, (*C.uchar)(&rows.Row(y)[0])) != 0
	}
	if !ok { // and data may be a buffer that libjpeg has outgrown and freed
		return nil, errors.New("the JPEG library failed: " + C.GoString(&e.message[0]))
	}
	defer C.free(unsafe.Pointer(e.data))
	return bytes.Clone(unsafe.Slice((*byte)(e.data), e.size)), nil
}

// longestSegment is the most content that follows a marker.
const longestSegment = math.MaxUint16 - 2

func appendSegment(out []byte, marker byte, label string, content []byte) []byte {
	out = binary.BigEndian.AppendUint16(append(out, 0xff, marker), uint16(2+len(label)+len(content)))
	return append(append(out, label...), content...)
}

// Write writes a page as a JFIF file (ITU-T T.871), whose resolution is in whole dots an inch.
func Write(out io.Writer, page *pageio.Output) error {
	const xmpLabel = "http://ns.adobe.com/xap/1.0/\x00"
	rows, xmp := pageio.RowsOf(page.Tones(), 0), page.WholeXMP()
	switch {
	case max(rows.W, rows.H) > LongestSide:
		return pageio.TooLarge("a JPEG file has at most %d pixels a side; choose JPEG 2000 or TIFF", LongestSide)
	case len(xmpLabel)+len(xmp) > longestSegment:
		return pageio.TooLarge("a JPEG file holds at most 64 KB of description; shorten that, or choose another format")
	}
	data, err := Encode(rows, cmp.Or(page.Quality, pageio.UsualQuality))
	if err != nil {
		return err
	}
	density := []byte{0, 0, 1, 0, 1} // square pixels of no known size
	if r := page.Resolution; r.Known() {
		whole := func(dpi float64) uint16 { return uint16(min(max(math.Round(dpi), 1), math.MaxUint16)) }
		density = binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16([]byte{1}, whole(r.X)), whole(r.Y))
	}
	head := appendSegment(slices.Clone(data[:2]), markerJFIF, "JFIF\x00\x01\x02", append(density, 0, 0))
	head = appendSegment(head, markerEXIF, xmpLabel, xmp)
	head = appendSegment(head, markerProfile, profileLabel+"\x01\x01", icc.SRGB(rows.Channels == 1))
	for part := range slices.Chunk(page.Record, longestSegment-len(pageio.RecordLabel)) {
		head = appendSegment(head, markerRecord, pageio.RecordLabel, part)
	}
	if _, err := out.Write(head); err != nil {
		return err
	}
	_, err = out.Write(data[2:])
	return err
}
