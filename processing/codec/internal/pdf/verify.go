package pdf

import (
	"bytes"
	"compress/zlib"
	"context"
	"errors"
	"io"
	"slices"

	"inklift/processing/codec/internal/jp2"
	"inklift/processing/codec/internal/jpeg"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/pdfium"
)

// PDFium draws what it can of a damaged picture and reports nothing, so the
// data of every picture that it draws is checked here.

var errUndecodable = pageio.Malformed("a picture on the page cannot be decoded")

// verify returns any damage that decoding finds.
func (p *picture) verify(ctx context.Context) error {
	_, err := p.decode(ctx)
	return damageIn(err)
}

// damageIn drops a refusal that says only what our own decoders cannot do.
func damageIn(err error) error {
	if errors.Is(err, pageio.ErrUnsupported) {
		return nil
	}
	return pageio.Classify(err)
}

// verifyData checks what PDFium gives out of a picture, and adds any doubt to
// the page's notes.
func verifyData(ctx context.Context, page *pdfium.Page, p pdfium.Picture, notes *pageio.Decoded) error {
	filters := page.Filters(p)
	last := ""
	if len(filters) > 0 {
		last = filters[len(filters)-1]
		if filters[0] == "FlateDecode" && failsChecksum(page.Stored(p), p.W*p.H) {
			return pageio.Classify(zlib.ErrChecksum)
		}
	}
	data := page.Unpacked(p)
	switch last {
	case "DCTDecode":
		if mended := jpeg.WithHeight(data, p.H); mended != nil { // PDFium would squeeze all its rows into the picture
			page.ReplaceJPEG(p, mended)
		}
		found, err := jpeg.Verify(ctx, data, p.H)
		notes.Note(found...)
		return damageIn(err)
	case "JPXDecode":
		return verifyJPX(ctx, data, notes)
	case "CCITTFaxDecode":
		if !isSomeFax(ctx, data, p.W, p.H) {
			notes.Note("A fax-coded picture on the PDF page may be damaged; check the page for missing or garbled lines.")
		}
		return nil
	case "JBIG2Decode":
		return nil // arithmetic coding has no invalid codes
	}
	// Neither the depth nor the channels are given out, so any usual ones will do.
	if !slices.ContainsFunc([]int{1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 40, 48, 64}, func(bits int) bool {
		const padding = 16
		row := (p.W*bits + 7) / 8
		return len(data) >= row*p.H && len(data) <= row*(p.H+1)+padding
	}) {
		return pageio.Malformed("a picture on the page is truncated")
	}
	return nil
}

func verifyJPX(ctx context.Context, data []byte, notes *pageio.Decoded) error {
	pages, err := jp2.Pages(pageio.Section(data))
	if err != nil {
		return damageIn(err)
	}
	decoded, err := pages[0].Decode(ctx)
	if err != nil {
		return damageIn(err)
	}
	notes.Note(decoded.Notes...)
	return nil
}

// failsChecksum reports Flate data whose Adler-32 (RFC 1950) is there and wrong.
func failsChecksum(data []byte, pixels int) bool {
	const mostBytesInAPixel = 9
	inflated, err := zlib.NewReader(bytes.NewReader(data))
	if err == nil {
		_, err = io.Copy(io.Discard, io.LimitReader(inflated, 1<<20+mostBytesInAPixel*int64(pixels)))
	}
	return errors.Is(err, zlib.ErrChecksum)
}

// isSomeFax reports whether data is sound in any fax coding, since PDFium does
// not give out which one it has.
func isSomeFax(ctx context.Context, data []byte, w, h int) bool {
	for _, k := range []int{-1, 0, 1} {
		for aligned := range 2 {
			p := picture{
				codec:  filter{parameters: map[name]int{"K": k, "Columns": w, "EncodedByteAlign": aligned}},
				layout: pageio.Layout{W: w, H: h, Bits: 1, Channels: 1},
			}
			if decoded, err := p.decodeFax(ctx, pageio.Section(data)); err == nil && decoded.Notes == nil {
				return true
			}
		}
	}
	return false
}
