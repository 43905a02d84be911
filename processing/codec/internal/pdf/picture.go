package pdf

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"slices"

	"golang.org/x/image/ccitt"

	"inklift/processing/codec/internal/jp2"
	"inklift/processing/codec/internal/jpeg"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/tiff"
)

// picture is all that is needed to decode an image object, without the document.
type picture struct {
	encoded               // up to the codec
	codec   filter        // the last filter, if it is one for pictures
	layout  pageio.Layout // with Bits of no meaning for JPEG 2000
	// JPEG 2000 may bring its own colours and opacity.
	ownColours, ownAlpha bool
	ranges               []float64 // the Decode array
	mask                 *picture  // white where the picture shows, or the reverse for a stencil
	stencil, opaque      bool
}

func (d *document) picture(s *stream, at *state, resources dict) *picture {
	p := d.unmaskedPicture(s, at, resources)
	mask := d.resolve(s.dict["SMask"])
	if _, soft := mask.(*stream); !soft {
		mask = d.resolve(s.dict["Mask"])
	}
	switch mask := mask.(type) {
	case *stream:
		p.mask = d.unmaskedPicture(mask, &state{}, resources)
		if p.mask.layout.W != p.layout.W || p.mask.layout.H != p.layout.H || mask.dict["Matte"] != nil {
			d.fail(notAScan("it is made of masked layers, as in a highly compressed PDF"))
		}
	case array:
		if len(mask) != 2*p.layout.Channels || p.codec.name == "CCITTFaxDecode" || p.ownColours {
			d.fail(unsupported("a picture with this kind of transparent colour"))
		}
		for _, bound := range d.numbers(mask) {
			p.layout.Clear = append(p.layout.Clear, uint16(min(max(bound, 0), 0xffff)))
		}
	default:
		p.opaque = !p.stencil && !p.ownAlpha
	}
	return p
}

func (d *document) unmaskedPicture(s *stream, at *state, resources dict) *picture {
	p := &picture{encoded: d.encoded(s), stencil: d.flag(s.dict["ImageMask"]), ranges: d.numbers(s.dict["Decode"])}
	if last := len(p.filters) - 1; last >= 0 {
		switch p.filters[last].name {
		case "DCTDecode", "JPXDecode", "CCITTFaxDecode":
			p.codec, p.filters = p.filters[last], p.filters[:last]
		case "JBIG2Decode":
			d.fail(unsupported("JBIG2 compression"))
		}
	}
	l, bits := &p.layout, d.integer(s.dict["BitsPerComponent"], 0)
	switch {
	case p.stencil:
		if l.Model, l.Palette, bits = pageio.Indexed, [][3]uint8{at.fill, white}, 1; at.oddFill {
			d.fail(unsupported("a picture painted with a pattern or a special ink"))
		}
	case p.codec.name == "JPXDecode" && s.dict["ColorSpace"] == nil:
		l.Model, p.ownColours = pageio.RGB, true
	default:
		*l = d.imageSpace(s.dict["ColorSpace"], resources)
	}
	l.W, l.H, l.Bits, l.Channels = d.integer(s.dict["Width"], 0), d.integer(s.dict["Height"], 0), bits, l.Model.Channels()
	d.fail(pageio.CheckSize(l.W, l.H))
	switch {
	case p.codec.name == "JPXDecode":
		p.ownAlpha = d.integer(s.dict["SMaskInData"], 0) != 0
	case !slices.Contains([]int{1, 2, 4, 8, 16}, bits), p.codec.name == "CCITTFaxDecode" && bits*l.Channels != 1, p.codec.name == "DCTDecode" && bits != 8:
		d.fail(pageio.Malformed("its picture is said to have %d channels of %d bits", l.Channels, bits))
	default:
		d.fail(remap(l, p.ranges))
	}
	return p
}

func (p *picture) decode() (*pageio.Decoded, error) {
	decoded, err := p.decodeUnmasked()
	if err != nil || p.mask == nil {
		return decoded, err
	}
	mask, err := p.mask.decodeUnmasked()
	if err != nil {
		return nil, err
	}
	for _, plane := range decoded.Image.Planes {
		for i, opacity := range mask.Image.Planes[0].Pix {
			if p.mask.stencil {
				opacity = 255 - opacity
			}
			plane.Pix[i] = pageio.Blend(plane.Pix[i], int(opacity), 255)
		}
	}
	return decoded, nil
}

var errMismatch = pageio.Malformed("its picture differs from the page's description of it")

func (p *picture) decodeUnmasked() (*pageio.Decoded, error) {
	if p.codec.name == "" {
		return pageio.Paint(p.layout, p.fillPlain)
	}
	data := p.data
	if len(p.filters) > 0 {
		unpacked, err := p.bytes(1<<20 + 8*int64(p.layout.W*p.layout.H))
		if err != nil {
			return nil, err
		}
		data = io.NewSectionReader(bytes.NewReader(unpacked), 0, int64(len(unpacked)))
	}
	switch p.codec.name {
	case "DCTDecode":
		header, err := jpeg.ReadHeader(pageio.From(data, 0))
		if err != nil {
			return nil, err
		}
		if l := header.Layout; l.W != p.layout.W || l.H != p.layout.H || l.Channels != p.layout.Channels {
			return nil, errMismatch
		}
		header.Untransformed = p.codec.parameter("ColorTransform", 1) == 0
		return pageio.Paint(p.layout, func(canvas *pageio.Canvas) error { return header.Fill(canvas, data) })
	case "JPXDecode":
		return p.decodeJPX(data)
	}
	return p.decodeFax(data)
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

func (p *picture) decodeJPX(data *io.SectionReader) (*pageio.Decoded, error) {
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
		l.Model, l.Palette, l.Inverted, l.Clear = p.layout.Model, p.layout.Palette, p.layout.Inverted, p.layout.Clear
	}
	if !p.ownAlpha || l.Alpha < l.Model.Channels() {
		l.Alpha = 0
	}
	if err := remap(&l, p.ranges); err != nil {
		return nil, err
	}
	if l.Planes() > p.layout.Planes() {
		return nil, errMismatch
	}
	return pageio.Paint(l, header.Fill)
}

func (p *picture) decodeFax(data *io.SectionReader) (*pageio.Decoded, error) {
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
		return pageio.Paint(l, func(canvas *pageio.Canvas) error {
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
		return nil, unsupported("two-dimensional Group 3 coding without line ends")
	case hasLineEnds:
		coding = tiff.Group3
	case aligned:
		coding = tiff.Group3Aligned
	default:
		coding = tiff.Group3Bare
	}
	return pageio.Paint(l, func(canvas *pageio.Canvas) error { return tiff.DecodeFax(canvas, coded, coding, columns) })
}
