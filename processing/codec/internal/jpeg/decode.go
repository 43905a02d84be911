package jpeg

/*
#cgo pkg-config: libjpeg
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <jpeglib.h>
#include <jerror.h>

// libjpeg reports failure by a long jump, which must not cross into Go, so each
// call is wrapped. The wrappers return 0 on failure.
typedef struct {
	struct jpeg_decompress_struct info;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	jmp_buf failure;
	char message[JMSG_LENGTH_MAX];
	char warning[JMSG_LENGTH_MAX]; // the first that does no harm
	int ended; // the data ran out before its end marker
	int doubtful_scans, stray_bytes;
	int unread; // stray bytes before the end
	int stopped; // set by another thread
} decoder;

static void fail(j_common_ptr info) {
	decoder *d = (decoder *)info;
	d->errors.format_message(info, d->message);
	longjmp(d->failure, 1);
}

// After most warnings libjpeg would carry on with invented pixels.
static void warn(j_common_ptr info, int level) {
	decoder *d = (decoder *)info;
	if (level >= 0) return;
	switch (d->errors.msg_code) {
	case JWRN_JPEG_EOF: // if pixels are missing, another warning follows
		d->ended = 1;
		return;
	case JWRN_EXTRANEOUS_DATA:
		if (d->ended) d->unread = d->errors.msg_parm.i[0];
		d->stray_bytes |= d->info.input_scan_number > 0;
		break;
	case JWRN_BOGUS_PROGRESSION:
		d->doubtful_scans = 1;
		break;
	case JWRN_ADOBE_XFORM:
	case JWRN_JFIF_MAJOR:
	case JWRN_NOT_SEQUENTIAL:
		break;
	default:
		fail(info);
	}
	if (!d->warning[0]) d->errors.format_message(info, d->warning);
}

// Data that ends between two scans gives no other warning.
static int has_every_scan(decoder *d) {
	for (int c = 0; c < d->info.num_components; c++) {
		if (!d->info.comp_info[c].quant_table) return 0; // the first scan of a channel sets it
		for (int k = 0; d->info.progressive_mode && k < DCTSIZE2; k++) {
			if (d->info.coef_bits[c][k] != 0) return 0;
		}
	}
	return 1;
}

static void stop(decoder *d) { __atomic_store_n(&d->stopped, 1, __ATOMIC_RELAXED); }

static void on_progress(j_common_ptr info) {
	decoder *d = (decoder *)info;
	if (__atomic_load_n(&d->stopped, __ATOMIC_RELAXED)) longjmp(d->failure, 1);
	// Each scan costs a pass over the page, and real files have about ten.
	if (d->info.input_scan_number > 200) {
		snprintf(d->message, sizeof d->message, "too many scans");
		longjmp(d->failure, 1);
	}
}

static int start(decoder *d, unsigned char *data, size_t size, int untransformed) {
	d->info.err = jpeg_std_error(&d->errors);
	d->errors.error_exit = fail;
	d->errors.emit_message = warn;
	if (setjmp(d->failure)) return 0;
	jpeg_create_decompress(&d->info);
	d->progress.progress_monitor = on_progress;
	d->info.progress = &d->progress;
	jpeg_mem_src(&d->info, data, size);
	jpeg_read_header(&d->info, TRUE);
	if (untransformed && d->info.num_components == 3 && !d->info.saw_Adobe_marker) d->info.jpeg_color_space = JCS_RGB;
	return jpeg_start_decompress(&d->info);
}

static int read_row(decoder *d, unsigned char *row) {
	if (setjmp(d->failure)) return 0;
	if (jpeg_read_scanlines(&d->info, &row, 1) != 1) return 0;
	return d->info.output_scanline < d->info.output_height || jpeg_finish_decompress(&d->info);
}
*/
import "C"

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"unsafe"

	"inklift/processing/codec/internal/pageio"
)

// Fill decodes the picture that the header came from. The canvas must have the
// header's size and channels.
func (h *Header) Fill(canvas *pageio.Canvas, file *io.SectionReader) error {
	file = pageio.From(file, h.start)
	memory := C.malloc(C.size_t(file.Size()))
	defer C.free(memory)
	data := unsafe.Slice((*byte)(memory), file.Size())
	if _, err := io.ReadFull(pageio.Interruptible(canvas.Context, file), data); err != nil {
		return err
	}
	binary.BigEndian.PutUint16(data[h.heightAt:], uint16(h.Layout.H))
	d := (*C.decoder)(C.malloc(C.sizeof_decoder))
	defer C.free(unsafe.Pointer(d))
	clear(unsafe.Slice((*byte)(unsafe.Pointer(d)), C.sizeof_decoder))
	defer C.jpeg_destroy_decompress(&d.info)
	stopped := make(chan struct{})
	release := context.AfterFunc(canvas.Context, func() {
		C.stop(d)
		close(stopped)
	})
	defer func() {
		if !release() {
			<-stopped // before d is freed
		}
	}()

	var untransformed C.int
	if h.Untransformed {
		untransformed = 1
	}
	if C.start(d, (*C.uchar)(memory), C.size_t(file.Size()), untransformed) == 0 {
		return failure(d)
	}
	if int(d.info.output_width) != canvas.W || int(d.info.output_height) != canvas.H || int(d.info.output_components) != canvas.Channels {
		return pageio.Malformed("it gives two different sizes")
	}
	whole := C.has_every_scan(d) != 0
	row := make([]byte, canvas.W*canvas.Channels)
	for y := range canvas.H {
		if C.read_row(d, (*C.uchar)(&row[0])) == 0 {
			return failure(d)
		}
		canvas.Put(0, y, canvas.W, row)
	}
	switch {
	// Arithmetic coding decodes any data that ends early, and gives no sign of it.
	case d.ended != 0 && (!whole || d.info.arith_code != 0 || decodedPadding(data, int(d.unread))):
		return pageio.ErrTruncated
	case d.doubtful_scans != 0 && !whole:
		return pageio.Malformed("some of its scans are missing")
	case d.ended != 0:
		canvas.Note("The JPEG data lacks its end marker, but no pixel is missing.")
	case d.stray_bytes != 0:
		canvas.Note("The JPEG data holds stray bytes, which can be a sign of damage; check the page for shifted or discoloured bands.")
	case d.warning[0] != 0:
		canvas.Note(fmt.Sprintf("The JPEG header is irregular (%s), but no pixel is missing.", C.GoString(&d.warning[0])))
	}
	canvas.Note(h.notes...)
	return nil
}

// decodedPadding reports whether pixels were made from the run of equal bytes that ends
// the data, as when a copy stopped in a file that had its full length already.
func decodedPadding(data []byte, unread int) bool {
	const readAhead = 9 // libjpeg's buffer of bits, and a last byte that may be zero
	run := 0
	for run < len(data) && data[len(data)-1-run] == data[len(data)-1] {
		run++
	}
	return unread > 0 && run-unread > readAhead
}

func failure(d *C.decoder) error {
	if d.ended != 0 {
		return pageio.ErrTruncated
	}
	return pageio.Complaint(C.GoString(&d.message[0]))
}
