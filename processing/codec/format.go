package codec

import (
	"path/filepath"
	"strings"

	"inklift/processing/codec/internal/pageio"
)

// Format is a file format that pages can be written in.
type Format string

// The formats. PBM stands for its family: grey is written as PGM, colour as PPM.
const (
	TIFF Format = "tiff"
	PNG  Format = "png"
	PBM  Format = "pbm"
	PDF  Format = "pdf"
	JPEG Format = "jpeg"
	JP2  Format = "jp2" // JPEG 2000
)

// The formats as messages list them.
const (
	FormatNames      = "tiff, png, pbm, pdf, jpeg or jp2"
	FormatExtensions = ".tif, .png, .pbm, .pdf, .jpg or .jp2"
)

// Qualities run from 1 to Lossless, which in a JPEG file is only the least loss.
const (
	UsualQuality = pageio.UsualQuality
	Lossless     = pageio.Lossless
)

// FormatOf returns the format that a path's extension asks for.
func FormatOf(path string) (Format, bool) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".tif", ".tiff":
		return TIFF, true
	case ".png":
		return PNG, true
	case ".pbm", ".pgm", ".ppm", ".pnm":
		return PBM, true
	case ".pdf":
		return PDF, true
	case ".jpg", ".jpeg":
		return JPEG, true
	case ".jp2":
		return JP2, true
	}
	return "", false
}

// Extension returns the format's usual extension, with its dot.
func (f Format) Extension() string {
	switch f {
	case TIFF:
		return ".tif"
	case JPEG:
		return ".jpg"
	}
	return "." + string(f)
}

// HoldsManyPages reports whether a file can take more than one page.
func (f Format) HoldsManyPages() bool { return f == TIFF || f == PDF }

// HasQuality reports whether Options.Quality counts.
func (f Format) HasQuality() bool { return f == JPEG || f == JP2 || f == PDF }
