package pdf

import (
	"compress/zlib"
	"context"
	"errors"
	"io"
	"slices"

	"golang.org/x/image/ccitt"

	"inklift/processing/codec/internal/jp2"
	"inklift/processing/codec/internal/jpeg"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/tiff"
)

// picture is all that is needed to decode an image object (8.9.5) without its
// mask, and without the document.
type picture struct {
	encoded               // up to the codec
	codec   filter        // the last filter, if it is one for pictures
	layout  pageio.Layout // with Bits of no meaning for JPEG 2000
	ranges  []float64     // the Decode array
	// ownColours is JPEG 2000 that brings its colour space along.
	ownColours bool
	stencil    bool
	// foreign says why only PDFium can decode it.
	foreign error
}

func (d *document) picture(s *stream, resources dict) *picture {
	p := &picture{encoded: d.encoded(s), stencil: d.flag(s.dict["ImageMask"]), ranges: d.numbers(s.dict["Decode"])}
	if last := len(p.filters) - 1; last >= 0 && slices.Contains([]name{"DCTDecode", "JPXDecode", "CCITTFaxDecode"}, p.filters[last].name) {
		p.codec, p.filters = p.filters[last], p.filters[:last]
	}
	w, h, bits := d.integer(s.dict["Width"], 0), d.integer(s.dict["Height"], 0), d.integer(s.dict["BitsPerComponent"], 0)
	if d.fail(pageio.CheckSize(w, h)); d.err != nil {
		return p
	}
	l := &p.layout
	switch {
	case p.stencil: // in black it reads as grey does
		bits = 1
	case p.codec.name == "JPXDecode" && s.dict["ColorSpace"] == nil:
		l.Model, p.ownColours = pageio.RGB, true
	default:
		*l = d.imageSpace(s.dict["ColorSpace"], resources)
	}
	l.W, l.H, l.Bits, l.Channels = w, h, bits, l.Model.Channels()
	switch {
	case p.codec.name == "JPXDecode":
	case !slices.Contains([]int{1, 2, 4, 8, 16}, bits), p.codec.name == "CCITTFaxDecode" && bits*l.Channels != 1, p.codec.name == "DCTDecode" && bits != 8:
		d.fail(errMismatch)
	default:
		d.fail(remap(l, p.ranges))
	}
	if errors.Is(d.err, pageio.ErrUnsupported) {
		p.foreign, l.Model = d.takeError(), pageio.RGB
	}
	return p
}

var errMismatch = leftToViewer("a picture that differs from its description")

// decode returns ErrUnsupported for a picture that is left to PDFium.
func (p *picture) decode(ctx context.Context) (*pageio.Decoded, error) {
	if p.foreign != nil {
		return nil, p.foreign
	}
	if p.codec.name == "" {
		return pageio.Paint(ctx, p.layout, p.fillPlain)
	}
	data := p.data
	if len(p.filters) > 0 {
		unpacked, err := p.bytes(1<<20 + 8*int64(p.layout.W*p.layout.H))
		if err != nil {
			return nil, err
		}
		data = pageio.Section(unpacked)
	}
	switch p.codec.name {
	case "DCTDecode":
		header, err := jpeg.ReadHeader(data, p.layout.H)
		if err != nil {
			return nil, err
		}
		if l := header.Layout; l.W != p.layout.W || l.H != p.layout.H || l.Channels != p.layout.Channels {
			return nil, errMismatch
		}
		layout := p.layout
		if layout.Profile == nil && layout.Model != pageio.Indexed { // so that a JPEG reads the same inside a PDF
			layout.Profile = header.Layout.Profile
		}
		header.Untransformed = p.codec.parameter("ColorTransform", 1) == 0
		return pageio.Paint(ctx, layout, func(canvas *pageio.Canvas) error { return header.Fill(canvas, data) })
	case "JPXDecode":
		return p.decodeJPX(ctx, data)
	}
	return p.decodeFax(ctx, data)
}

func (p *picture) fillPlain(canvas *pageio.Canvas) error {
	in, err := p.open()
	if err == nil {
		err = canvas.ReadRows(in)
	}
	if err != nil {
		return err
	}
	// A checksum follows the pixels, though not every writer adds it.
	if _, err := io.Copy(io.Discard, io.LimitReader(in, 1<<20)); errors.Is(err, zlib.ErrChecksum) {
		return err
	}
	return nil
}

// decodeJPX follows 7.4.9.
func (p *picture) decodeJPX(ctx context.Context, data *io.SectionReader) (*pageio.Decoded, error) {
	header, err := jp2.ReadHeader(data)
	if err != nil {
		return nil, err
	}
	l := header.Layout
	if l.W != p.layout.W || l.H != p.layout.H {
		return nil, errMismatch
	}
	// The page's colour space overrules the picture's, which a palette inside
	// the picture has already been turned into.
	if !p.ownColours && (l.Model != pageio.Indexed || p.layout.Model == pageio.Indexed) {
		if p.layout.Channels != l.Model.Channels() && p.layout.Channels != l.Channels {
			return nil, errMismatch
		}
		if l.Model, l.Palette, l.Inverted = p.layout.Model, p.layout.Palette, p.layout.Inverted; p.layout.Profile != nil {
			l.Profile = p.layout.Profile
		}
	}
	l.Alpha = 0 // it counts only with SMaskInData
	if err := remap(&l, p.ranges); err != nil {
		return nil, err
	}
	if l.Planes() > p.layout.Planes() {
		return nil, errMismatch
	}
	return pageio.Paint(ctx, l, header.Fill)
}

// decodeFax follows 7.4.6.
func (p *picture) decodeFax(ctx context.Context, data *io.SectionReader) (*pageio.Decoded, error) {
	const faxWidth = 1728
	l, kind, columns := p.layout, p.codec.parameter("K", 0), p.codec.parameter("Columns", faxWidth)
	aligned := p.codec.parameter("EncodedByteAlign", 0) != 0
	if columns < l.W || l.RowBytes(columns) != l.RowBytes(l.W) {
		return nil, errMismatch
	}
	// The decoders give black runs as ones; the page may want them as zeros.
	if p.codec.parameter("BlackIs1", 0) == 0 {
		if err := remap(&l, []float64{1, 0}); err != nil {
			return nil, err
		}
	}
	if kind < 0 && aligned { // which TIFF, and so libtiff, does not have
		return pageio.Paint(ctx, l, func(canvas *pageio.Canvas) error {
			return canvas.ReadRows(ccitt.NewReader(pageio.From(data, 0), ccitt.MSB, ccitt.Group4, columns, l.H, &ccitt.Options{Align: true, Invert: true}))
		})
	}
	coded, err := pageio.Bytes(data, 0, data.Size())
	if err != nil {
		return nil, err
	}
	// Only an end-of-line code has eleven zeros in a row.
	hasLineEnds := len(coded) >= 2 && coded[0] == 0 && coded[1] < 0x20
	var coding tiff.FaxCoding
	switch {
	case kind < 0:
		coding = tiff.Group4
	case kind > 0 && hasLineEnds:
		coding = tiff.Group3Mixed
	case kind > 0:
		return nil, leftToViewer("two-dimensional Group 3 coding without line ends")
	case hasLineEnds:
		coding = tiff.Group3
	case aligned:
		coding = tiff.Group3Aligned
	default:
		coding = tiff.Group3Bare
	}
	return pageio.Paint(ctx, l, func(canvas *pageio.Canvas) error { return tiff.DecodeFax(canvas, coded, coding, columns) })
}
