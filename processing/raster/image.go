package raster

import (
	"image"

	"inklift/internal/parallel"
	"inklift/processing/internal/rowwise"
)

// Image is a scan: one grey plane, or red, green and blue planes of one size.
type Image struct {
	Planes []*Gray
}

// NewImage wraps one or three planes without copying them.
func NewImage(planes ...*Gray) *Image { return &Image{Planes: planes} }

// FromStd copies a standard image. Transparent pixels count as white.
func FromStd(src image.Image) *Image {
	bounds := src.Bounds()
	w, h := bounds.Dx(), bounds.Dy()
	if gray, ok := src.(*image.Gray); ok {
		out := NewGray(w, h)
		for y := range h {
			copy(out.Row(y), gray.Pix[gray.PixOffset(bounds.Min.X, bounds.Min.Y+y):])
		}
		return NewImage(out)
	}
	at := func(x, y int) (r, g, b, a uint32) { return src.At(x, y).RGBA() }
	if direct, ok := src.(image.RGBA64Image); ok { // spares an allocation a pixel
		at = func(x, y int) (r, g, b, a uint32) { return direct.RGBA64At(x, y).RGBA() }
	}
	red, green, blue := NewGray(w, h), NewGray(w, h), NewGray(w, h)
	parallel.Rows(h, func(from, to int) {
		for y := from; y < to; y++ {
			for x := range w {
				r, g, b, a := at(bounds.Min.X+x, bounds.Min.Y+y)
				white, i := 0xffff-a, y*w+x
				red.Pix[i], green.Pix[i], blue.Pix[i] = uint8((r+white)>>8), uint8((g+white)>>8), uint8((b+white)>>8)
			}
		}
	})
	return NewImage(red, green, blue)
}

// Bounds returns the rectangle that the picture covers.
func (m *Image) Bounds() image.Rectangle { return m.Planes[0].Bounds() }

// RGB returns the colour planes; for a grey scan all three are its one plane.
func (m *Image) RGB() (red, green, blue *Gray) {
	if len(m.Planes) == 1 {
		return m.Planes[0], m.Planes[0], m.Planes[0]
	}
	return m.Planes[0], m.Planes[1], m.Planes[2]
}

// EachPlane returns the image whose planes are the results of change.
func (m *Image) EachPlane(change func(*Gray) *Gray) *Image {
	planes := make([]*Gray, len(m.Planes))
	for i, plane := range m.Planes {
		planes[i] = change(plane)
	}
	return NewImage(planes...)
}

// Crop returns a copy of the part of r that lies inside the picture.
func (m *Image) Crop(r image.Rectangle) *Image {
	return m.EachPlane(func(plane *Gray) *Gray { return plane.Crop(r) })
}

// Luma returns the BT.601 grey of the image. For a grey scan that is its plane.
func (m *Image) Luma() *Gray {
	if len(m.Planes) == 1 {
		return m.Planes[0]
	}
	red, green, blue := m.RGB()
	out := NewGray(red.W, red.H)
	parallel.Rows(out.H, func(from, to int) {
		first := from * out.W
		rowwise.Luma(out.Pix[first:to*out.W], red.Pix[first:], green.Pix[first:], blue.Pix[first:])
	})
	return out
}

// Std returns the picture as a standard image.
func (m *Image) Std() image.Image {
	if len(m.Planes) == 1 {
		return m.Planes[0].Std()
	}
	red, green, blue := m.RGB()
	out := image.NewRGBA(m.Bounds())
	for i := range red.Pix {
		out.Pix[4*i], out.Pix[4*i+1], out.Pix[4*i+2], out.Pix[4*i+3] = red.Pix[i], green.Pix[i], blue.Pix[i], 0xff
	}
	return out
}

// Picture is a *Gray, a *Bitmap or an *Image.
type Picture interface {
	Bounds() image.Rectangle
	Std() image.Image
}
