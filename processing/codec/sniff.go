package codec

import (
	"bytes"
	"io"
	"slices"
	"unicode/utf8"

	"inklift/processing/codec/internal/bmp"
	"inklift/processing/codec/internal/jp2"
	"inklift/processing/codec/internal/jpeg"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/pdf"
	"inklift/processing/codec/internal/png"
	"inklift/processing/codec/internal/pnm"
	"inklift/processing/codec/internal/tiff"
	"inklift/processing/codec/internal/webp"
)

// Extensions lists what a folder scan and a file dialog look for, in lower case
// and without the dot.
var Extensions = []string{
	"tif", "tiff", "btf", "tf8", "jp2", "jpx", "jpf", "j2k", "j2c", "jpc", "jph", "jhc",
	"jpg", "jpeg", "jpe", "jfif", "png", "bmp", "webp", "pbm", "pgm", "ppm", "pnm", "pam", "pdf",
}

const zipSignature = "PK\x03\x04"

// pagesOf hands a file to the format that its first bytes belong to.
func pagesOf(file *io.SectionReader) ([]pageio.Page, error) {
	head, err := pageio.Bytes(file, 0, min(file.Size(), 1024))
	if err != nil {
		return nil, err
	}
	starts := func(signature string) bool { return bytes.HasPrefix(head, []byte(signature)) }
	switch {
	case pnm.Matches(head):
		return pnm.Pages(file)
	case slices.ContainsFunc(tiff.Signatures, starts):
		return tiff.Pages(file)
	case starts(png.Signature):
		return png.Pages(file)
	case starts(jpeg.Signature):
		return jpeg.Pages(file)
	case starts(jp2.Signature), starts(jp2.CodestreamSignature):
		return jp2.Pages(file)
	case bmp.Matches(head):
		return bmp.Pages(file)
	case webp.Matches(head):
		return webp.Pages(file)
	case bytes.Contains(head, []byte(pdf.Signature)): // which mail and web servers may put text before
		return pdf.Pages(pageio.From(file, int64(bytes.Index(head, []byte(pdf.Signature)))), knownPasswords())
	case !starts(zipSignature) && jpeg.IsAfterOtherBytes(file, head):
		return jpeg.Pages(file)
	}
	return nil, refuseUnknown(head)
}

// foreign names files that are often mistaken for scans that can be read.
var foreign = []struct {
	offset          int
	signature, name string
}{
	{0, "GIF8", "GIF"},
	{0, "AT&TFORM", "DjVu"},
	{0, "8BPS", "the Photoshop format"},
	{0, "\xff\x0a", "JPEG XL"},
	{4, "JXL ", "JPEG XL"},
	{0, "\x97JB2", "JBIG2"},
	{4, "ftyp", "HEIC, AVIF or video"},
	{0, "%!PS", "PostScript"},
}

// refuseUnknown says what a file is, since it is no scan.
func refuseUnknown(head []byte) error {
	const again = "copy or download it again"
	for _, kind := range foreign {
		if bytes.HasPrefix(head[min(kind.offset, len(head)):], []byte(kind.signature)) {
			return pageio.Unsupported("%s", kind.name)
		}
	}
	lower := bytes.ToLower(head)
	switch {
	case len(head) == 0:
		return pageio.Refuse(ErrMalformed, "the file is empty; %s", again)
	case len(bytes.Trim(head, "\x00")) == 0:
		return pageio.Malformed("it starts with nothing but zeros")
	case bytes.Contains(lower, []byte("<html")) || bytes.Contains(lower, []byte("<!doctype html")):
		return pageio.Refuse(ErrUnsupported, "it is a web page (HTML), not an image, as when a download fails; %s", again)
	case bytes.HasPrefix(head, []byte(zipSignature)):
		return pageio.Refuse(ErrUnsupported, "it is a ZIP archive or an office document, not an image; unpack it and open the scans inside")
	case utf8.Valid(head) && !bytes.Contains(head, []byte{0}):
		return pageio.Refuse(ErrUnsupported, "it holds text, not an image; if it should be a scan, %s", again)
	}
	return pageio.Refuse(ErrUnsupported, "it is not an image in a known format; use TIFF, JPEG 2000, JPEG, PNG, BMP, WebP, PNM or PDF")
}
