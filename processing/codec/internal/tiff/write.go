package tiff

// #include "bridge.h"
import "C"

import (
	"unsafe"

	"inklift/processing/codec/internal/pageio"
)

// Writer writes the pages of one file.
type Writer struct{ stream }

// NewWriter starts a little-endian classic TIFF, which every reader accepts.
func NewWriter(out Storage) (*Writer, error) {
	w := &Writer{stream{in: out, out: out}}
	return w, w.open("wl")
}

// Add writes a page: a bitmap as Group 4, and grey or colour with LZW.
func (w *Writer) Add(sheet *pageio.Sheet) error {
	rows := pageio.RowsOf(sheet.Picture, 1)
	if err := w.check(w.setLayout(&rows.Layout, sheet.Uncompressed) && w.setDescription(sheet)); err != nil {
		return err
	}
	line := make([]byte, rows.RowBytes(rows.W)) // libtiff may write to what it is given
	for y := range rows.H {
		copy(line, rows.Row(y))
		if err := w.check(C.TIFFWriteScanline(w.tiff, unsafe.Pointer(&line[0]), C.uint32_t(y), 0) > 0); err != nil {
			return err
		}
	}
	return w.check(C.TIFFWriteDirectory(w.tiff) != 0)
}

func (w *Writer) setLayout(l *pageio.Layout, uncompressed bool) bool {
	const stripBytes = 256 << 10
	photometric, compression, stripRows := C.PHOTOMETRIC_MINISBLACK, C.COMPRESSION_LZW, max(1, stripBytes/l.RowBytes(l.W))
	if l.Bits == 1 {
		// Many fax readers, and converters to PDF, want a page in one strip.
		photometric, compression, stripRows = C.PHOTOMETRIC_MINISWHITE, C.COMPRESSION_CCITTFAX4, l.H
	} else if l.Model == pageio.RGB {
		photometric = C.PHOTOMETRIC_RGB
	}
	if uncompressed {
		compression = C.COMPRESSION_NONE
	}
	return w.setInt(C.TIFFTAG_IMAGEWIDTH, l.W) &&
		w.setInt(C.TIFFTAG_IMAGELENGTH, l.H) &&
		w.setInt(C.TIFFTAG_BITSPERSAMPLE, l.Bits) &&
		w.setInt(C.TIFFTAG_SAMPLESPERPIXEL, l.Channels) &&
		w.setInt(C.TIFFTAG_PLANARCONFIG, C.PLANARCONFIG_CONTIG) &&
		w.setInt(C.TIFFTAG_ORIENTATION, C.ORIENTATION_TOPLEFT) &&
		w.setInt(C.TIFFTAG_PHOTOMETRIC, photometric) &&
		w.setInt(C.TIFFTAG_COMPRESSION, compression) &&
		w.setInt(C.TIFFTAG_ROWSPERSTRIP, min(stripRows, l.H)) &&
		(compression != C.COMPRESSION_LZW || w.setInt(C.TIFFTAG_PREDICTOR, C.PREDICTOR_HORIZONTAL))
}

func (w *Writer) setDescription(sheet *pageio.Sheet) bool {
	r := sheet.Resolution
	return (!r.Known() || w.setInt(C.TIFFTAG_RESOLUTIONUNIT, C.RESUNIT_INCH) &&
		C.set_real(w.tiff, C.TIFFTAG_XRESOLUTION, C.double(r.X)) != 0 &&
		C.set_real(w.tiff, C.TIFFTAG_YRESOLUTION, C.double(r.Y)) != 0) &&
		w.setText(C.TIFFTAG_DOCUMENTNAME, sheet.DocumentName) &&
		w.setText(C.TIFFTAG_SOFTWARE, sheet.Software) &&
		w.setText(C.TIFFTAG_ARTIST, sheet.Artist) &&
		w.setText(C.TIFFTAG_DATETIME, sheet.Time.Format("2006:01:02 15:04:05")) &&
		(len(sheet.Record) == 0 || w.setText(C.TIFFTAG_IMAGEDESCRIPTION, pageio.RecordLabel+string(sheet.Record)))
}

func (w *Writer) setText(tag C.uint32_t, value string) bool {
	text := C.CString(value)
	defer C.free(unsafe.Pointer(text))
	return value == "" || C.set_text(w.tiff, tag, text) != 0
}

// Close releases libtiff's memory. It may be called again.
func (w *Writer) Close() error {
	w.close()
	return w.check(true)
}
