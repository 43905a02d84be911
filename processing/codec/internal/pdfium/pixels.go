package pdfium

import (
	"slices"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/structs"

	"inklift/processing/raster"
)

// A page is rendered in bands, which saves memory. They are few, since a very
// large picture is decoded again for each.
const usualBands, smallestBand, largestBand = 4, 1 << 18, 32 << 20 // pixels

// Pixels returns a picture's own pixels without its mask, or nil if it cannot
// be decoded. A stencil is white where it paints.
func (p *Page) Pixels(picture Picture) *raster.Image {
	got, ok := try(p.in.FPDFImageObj_GetBitmap, requests.FPDFImageObj_GetBitmap{ImageObject: picture.object})
	if !ok {
		return nil
	}
	w := call(p, p.in.FPDFBitmap_GetWidth, requests.FPDFBitmap_GetWidth{Bitmap: got.Bitmap}).Width
	h := call(p, p.in.FPDFBitmap_GetHeight, requests.FPDFBitmap_GetHeight{Bitmap: got.Bitmap}).Height
	out := raster.NewImage(raster.NewGray(w, h))
	p.drain(got.Bitmap, out, 0)
	return out
}

// Decodes reports whether a picture can be drawn.
func (p *Page) Decodes(picture Picture) bool {
	// These two are decoded whole or not at all. The others start on a sound description.
	if filters := p.Filters(picture); slices.Contains(filters, "JBIG2Decode") || slices.Contains(filters, "JPXDecode") {
		got, ok := try(p.in.FPDFImageObj_GetBitmap, requests.FPDFImageObj_GetBitmap{ImageObject: picture.object})
		if ok {
			call(p, p.in.FPDFBitmap_Destroy, requests.FPDFBitmap_Destroy{Bitmap: got.Bitmap})
		}
		return ok
	}
	return p.depth(picture) > 0
}

// Style says how a page is rendered. Its zero value is as a viewer does.
type Style struct{ OnBlack, WithoutAnnotations bool }

// Render draws the page. The matrix leads to pixels from the page as a
// viewer lays it out: upright, in points, with y running down from its top left corner.
func (p *Page) Render(toPixels Matrix, w, h int, style Style) *raster.Image {
	ground, flags := uint64(0xffffffff), enums.FPDF_RENDER_FLAG_ANNOT
	if style.OnBlack {
		ground = 0xff000000
	}
	if style.WithoutAnnotations {
		flags = 0
	}
	out := raster.NewImage(raster.NewGray(w, h))
	for top, rows := 0, min(max(w*h/usualBands, smallestBand), largestBand)/w+1; top < h && p.err == nil; top += rows {
		rows = min(rows, h-top)
		band, toBand := call(p, p.in.FPDFBitmap_Create, requests.FPDFBitmap_Create{Width: w, Height: rows}).Bitmap, toPixels
		toBand[5] -= float64(top)
		call(p, p.in.FPDFBitmap_FillRect, requests.FPDFBitmap_FillRect{Bitmap: band, Width: w, Height: rows, Color: ground})
		call(p, p.in.FPDF_RenderPageBitmapWithMatrix, requests.FPDF_RenderPageBitmapWithMatrix{
			Bitmap: band, Page: p.page, Matrix: toMatrix(toBand), Flags: flags,
			Clipping: structs.FPDF_FS_RECTF{Right: float32(w), Bottom: float32(rows)},
		})
		p.drain(band, out, top)
	}
	return out
}

// drain copies a bitmap to the rows of an image from top on, and destroys it.
// The image gains colour planes at the first pixel that is not grey.
func (p *Page) drain(bitmap references.FPDF_BITMAP, to *raster.Image, top int) {
	format := call(p, p.in.FPDFBitmap_GetFormat, requests.FPDFBitmap_GetFormat{Bitmap: bitmap}).Format
	stride := call(p, p.in.FPDFBitmap_GetStride, requests.FPDFBitmap_GetStride{Bitmap: bitmap}).Stride
	data := call(p, p.in.FPDFBitmap_GetBuffer, requests.FPDFBitmap_GetBuffer{Bitmap: bitmap}).Buffer
	size := 4
	if format == enums.FPDF_BITMAP_FORMAT_BGR {
		size = 3
	}
	for y := top; len(data) > 0; y, data = y+1, data[stride:] {
		if format == enums.FPDF_BITMAP_FORMAT_GRAY {
			copy(to.Planes[0].Row(y), data)
			continue
		}
		if len(to.Planes) == 1 && !isGrey(data[:size*to.Planes[0].W], size) {
			to.Planes = append(to.Planes, to.Planes[0].Clone(), to.Planes[0].Clone())
		}
		for channel, plane := range to.Planes {
			row := plane.Row(y)
			for x := range row {
				row[x] = data[size*x+2-channel] // blue comes first
			}
		}
	}
	call(p, p.in.FPDFBitmap_Destroy, requests.FPDFBitmap_Destroy{Bitmap: bitmap})
}

func isGrey(pixels []byte, size int) bool {
	for i := 0; i < len(pixels); i += size {
		if pixels[i] != pixels[i+1] || pixels[i] != pixels[i+2] {
			return false
		}
	}
	return true
}
