package codec

import (
	"path/filepath"
	"strings"
)

// Format is a file format that pages can be written in.
type Format string

// The formats. PBM stands for its family: grey is written as PGM, colour as PPM.
const (
	TIFF Format = "tiff"
	PNG  Format = "png"
	PBM  Format = "pbm"
	PDF  Format = "pdf"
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
	}
	return "", false
}

// Extension returns the format's usual extension, with its dot.
func (f Format) Extension() string {
	if f == TIFF {
		return ".tif"
	}
	return "." + string(f)
}

// HoldsManyPages reports whether a file can take more than one page.
func (f Format) HoldsManyPages() bool { return f == TIFF || f == PDF }
