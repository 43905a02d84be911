package pdf

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"

	"inklift/processing/codec/internal/jbig2"
	"inklift/processing/codec/internal/pageio"
	"inklift/processing/codec/internal/png"
	"inklift/processing/codec/internal/tiff"
	"inklift/processing/raster"
)

// jpegQuality keeps a photograph's tones at about a tenth of its lossless size.
const jpegQuality = 85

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

// losslessImage writes an opaque picture.
func (w *Writer) losslessImage(picture raster.Picture, asJBIG2 bool) int {
	rows := pageio.RowsOf(picture, 0)
	if bitmap, ok := picture.(*raster.Bitmap); ok {
		return w.bitonalImage(bitmap, samplesOf(rows.Layout), asJBIG2)
	}
	var deflated bytes.Buffer
	w.fail(png.Compress(&deflated, rows))
	return w.image(picture.Bounds().Size(), fmt.Sprintf("%s /Filter /FlateDecode /DecodeParms << /Predictor 12 /Colors %d /Columns %d >>",
		samplesOf(rows.Layout), rows.Channels, rows.W), deflated.Bytes())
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

// areaImage writes a picture area as JPEG, cut to its shape by a mask (8.9.6.3).
func (w *Writer) areaImage(area pageio.Area, ink *raster.Bitmap, asJBIG2 bool) int {
	entries := samplesOf(pageio.RowsOf(area.Image, 0).Layout) + " /Filter /DCTDecode"
	if area.Shape != nil {
		entries += fmt.Sprintf(" /Mask %d 0 R", w.stencil(area.Shape, asJBIG2))
	}
	var data bytes.Buffer
	w.fail(jpeg.Encode(&data, shownPart(area, ink).Std(), &jpeg.Options{Quality: jpegQuality}))
	return w.image(area.Image.Bounds().Size(), entries, data.Bytes())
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
