package pdf

import (
	"bytes"
	"cmp"
	"fmt"
	"image"

	"inklift/processing/codec/internal/jbig2"
	"inklift/processing/codec/internal/jpeg"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/png"
	"inklift/processing/codec/internal/tiff"
	"inklift/processing/raster"
)

// image writes an image object (8.9.5) and returns its number.
func (w *Writer) image(size image.Point, entries string, data []byte) int {
	return w.stream(w.newObject(), fmt.Sprintf("/Type /XObject /Subtype /Image /Width %d /Height %d %s ", size.X, size.Y, entries), data)
}

func samplesOf(l pageio.Layout) string {
	if l.Model == pageio.RGB {
		return "/BitsPerComponent 8 /ColorSpace /DeviceRGB"
	}
	return fmt.Sprintf("/BitsPerComponent %d /ColorSpace /DeviceGray", l.Bits)
}

// wholeImage writes an opaque page.
func (w *Writer) wholeImage(output *pageio.Output) int {
	if bitmap, ok := output.Picture.(*raster.Bitmap); ok {
		return w.bitonalImage(bitmap, samplesOf(pageio.RowsOf(bitmap, 0).Layout), output.JBIG2)
	}
	return w.tonalImage(output.Picture, cmp.Or(output.Quality, pageio.Lossless), "")
}

// tonalImage writes grey or colour as JPEG, or else without loss, which a picture too long for JPEG needs too.
func (w *Writer) tonalImage(picture raster.Picture, quality int, entries string) int {
	rows := pageio.RowsOf(picture, 0)
	if entries = samplesOf(rows.Layout) + entries; quality != pageio.Lossless && max(rows.W, rows.H) <= jpeg.LongestSide {
		data, err := jpeg.Encode(rows, quality)
		w.fail(err)
		return w.image(picture.Bounds().Size(), entries+" /Filter /DCTDecode", data)
	}
	var deflated bytes.Buffer
	w.fail(png.Compress(&deflated, rows))
	return w.image(picture.Bounds().Size(), fmt.Sprintf("%s /Filter /FlateDecode /DecodeParms << /Predictor 12 /Colors %d /Columns %d >>",
		entries, rows.Channels, rows.W), deflated.Bytes())
}

// stencil writes a mask (8.9.6.2) that paints where the bitmap has ink. Unlike
// a soft mask it is no transparency, which PDF/A-1 forbids.
func (w *Writer) stencil(bitmap *raster.Bitmap, asJBIG2 bool) int {
	return w.bitonalImage(bitmap, "/ImageMask true /BitsPerComponent 1", asJBIG2)
}

func (w *Writer) bitonalImage(bitmap *raster.Bitmap, entries string, asJBIG2 bool) int {
	if asJBIG2 {
		return w.image(bitmap.Bounds().Size(), entries+" /Filter /JBIG2Decode", jbig2.Encode(bitmap))
	}
	data, err := tiff.EncodeGroup4(bitmap)
	w.fail(err)
	return w.image(bitmap.Bounds().Size(), fmt.Sprintf("%s /Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns %d /Rows %d >>", entries, bitmap.W, bitmap.H), data)
}

// areaImage writes a picture area, cut to its shape by a mask (8.9.6.3).
func (w *Writer) areaImage(area pageio.Area, ink *raster.Bitmap, output *pageio.Output) int {
	mask := ""
	if area.Shape != nil {
		mask = fmt.Sprintf(" /Mask %d 0 R", w.stencil(area.Shape, output.JBIG2))
	}
	return w.tonalImage(shownPart(area, ink), cmp.Or(output.Quality, pageio.UsualQuality), mask)
}

// shownPart returns an area's image without what lies outside its shape or beneath the ink, which
// anyone could take out of the file. The last pixel shown is repeated there, which JPEG codes cheaply.
func shownPart(area pageio.Area, ink *raster.Bitmap) *raster.Image {
	return area.Image.EachPlane(func(plane *raster.Gray) *raster.Gray {
		plane = plane.Clone()
		for y := range plane.H {
			row, last := plane.Row(y), uint8(255)
			for x := range row {
				if (area.Shape == nil || area.Shape.At(x, y)) && !ink.At(area.At.X+x, area.At.Y+y) {
					last = row[x]
				}
				row[x] = last
			}
		}
		return plane
	})
}
