// Package raster holds the three kinds of picture that Inklift works on: Gray,
// Bitmap and Image.
//
// The origin is the top-left pixel. A picture belongs to whoever made it until
// it is returned; from then on it may be cached and shared between goroutines,
// so nobody writes to a picture that they were given.
package raster

import (
	"image"
	"slices"

	"inklift/internal/parallel"
)

// Gray is an 8-bit picture: 0 is black and 255 white. Rows follow each other
// in Pix without padding.
type Gray struct {
	W, H int
	Pix  []uint8
}

// NewGray returns a black picture.
func NewGray(w, h int) *Gray {
	return &Gray{W: w, H: h, Pix: make([]uint8, w*h)}
}

// Bounds returns the rectangle that the picture covers.
func (g *Gray) Bounds() image.Rectangle { return image.Rect(0, 0, g.W, g.H) }

// Row returns row y, sharing its memory.
func (g *Gray) Row(y int) []uint8 { return g.Pix[y*g.W : (y+1)*g.W : (y+1)*g.W] }

// At returns the pixel at (x, y), which must lie inside.
func (g *Gray) At(x, y int) uint8 { return g.Pix[y*g.W+x] }

// Clone returns a copy that the caller may write to.
func (g *Gray) Clone() *Gray { return &Gray{W: g.W, H: g.H, Pix: slices.Clone(g.Pix)} }

// Crop returns a copy of the part of r that lies inside the picture.
func (g *Gray) Crop(r image.Rectangle) *Gray {
	r = r.Intersect(g.Bounds())
	out := NewGray(r.Dx(), r.Dy())
	for y := range out.H {
		copy(out.Row(y), g.Row(r.Min.Y + y)[r.Min.X:])
	}
	return out
}

// Map returns the picture with every level looked up in table.
func (g *Gray) Map(table *[256]uint8) *Gray {
	out := NewGray(g.W, g.H)
	parallel.Rows(g.H, func(from, to int) {
		src := g.Pix[from*g.W : to*g.W]
		dst := out.Pix[from*g.W:][:len(src)]
		for i, level := range src {
			dst[i] = table[level]
		}
	})
	return out
}

// Invert returns the negative.
func (g *Gray) Invert() *Gray {
	var table [256]uint8
	for level := range table {
		table[level] = uint8(255 - level)
	}
	return g.Map(&table)
}

// Std returns the picture as a standard image that shares its memory.
func (g *Gray) Std() image.Image {
	return &image.Gray{Pix: g.Pix, Stride: g.W, Rect: g.Bounds()}
}
