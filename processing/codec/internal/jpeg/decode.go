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
	int truncated, stray_bytes;
	int stopped; // set by another thread
} decoder;

static void fail(j_common_ptr info) {
	decoder *d = (decoder *)info;
	d->errors.format_message(info, d->message);
	d->truncated = d->errors.msg_code == JWRN_JPEG_EOF;
	longjmp(d->failure, 1);
}

// After most warnings libjpeg would carry on with invented pixels.
static void warn(j_common_ptr info, int level) {
	decoder *d = (decoder *)info;
	if (level >= 0) return;
	switch (d->errors.msg_code) {
	case JWRN_EXTRANEOUS_DATA:
		d->stray_bytes |= d->info.input_scan_number > 0;
	case JWRN_JFIF_MAJOR:
	case JWRN_NOT_SEQUENTIAL:
		return;
	}
	fail(info);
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
	"io"
	"unsafe"

	"inklift/processing/codec/internal/pageio"
)

// Fill decodes the picture that the header came from. The canvas must have the
// header's size and channels.
func (h *Header) Fill(canvas *pageio.Canvas, file *io.SectionReader) error {
	data := C.malloc(C.size_t(file.Size()))
	defer C.free(data)
	if _, err := io.ReadFull(pageio.Interruptible(canvas.Context, pageio.From(file, 0)), unsafe.Slice((*byte)(data), file.Size())); err != nil {
		return err
	}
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
	if C.start(d, (*C.uchar)(data), C.size_t(file.Size()), untransformed) == 0 {
		return failure(d)
	}
	if int(d.info.output_width) != canvas.W || int(d.info.output_height) != canvas.H || int(d.info.output_components) != canvas.Channels {
		return pageio.Malformed("it gives two different sizes")
	}
	row := make([]byte, canvas.W*canvas.Channels)
	for y := range canvas.H {
		if C.read_row(d, (*C.uchar)(&row[0])) == 0 {
			return failure(d)
		}
		canvas.Put(0, y, canvas.W, row)
	}
	if d.stray_bytes != 0 {
		canvas.Note("The JPEG data holds stray bytes, which can be a sign of damage; check the page for shifted or discoloured bands.")
	}
	return nil
}

func failure(d *C.decoder) error {
	if d.truncated != 0 {
		return pageio.ErrTruncated
	}
	return pageio.Complaint(C.GoString(&d.message[0]))
}
