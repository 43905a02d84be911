package kit

import (
	"bytes"
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
)

// Change is a part of the window as the next painting will show it.
type Change struct {
	Picture *image.RGBA // valid until its surface is drawn again
	At      image.Point // its corner in the window, in pixels
}

// DrawChange draws the surface now, and returns the part that differs from its last picture.
// It finds none if the next painting will resize or stretch the picture.
func (s *Surface) DrawChange(on fyne.Canvas) (change Change, found bool) {
	inPixels := func(p fyne.Position) image.Point { // rounded as Fyne's painter does
		return image.Pt(int(math.Round(float64(p.X*on.Scale()))), int(math.Round(float64(p.Y*on.Scale()))))
	}
	size := s.buffer.Rect.Size()
	if isStretched(on) || inPixels(fyne.Position{}.Add(s.Size())) != size {
		return Change{}, false
	}
	s.before, s.buffer.Pix = s.buffer.Pix, slices.Grow(s.before[:0], len(s.buffer.Pix))[:len(s.buffer.Pix)]
	s.paint(size.X, size.Y)
	part := differing(s.buffer, s.before)
	if part.Empty() {
		return Change{}, false
	}
	inset, _ := on.InteractiveArea()
	corner := fyne.CurrentApp().Driver().AbsolutePositionForObject(s.raster).Add(inset)
	return Change{s.buffer.SubImage(part).(*image.RGBA), inPixels(corner).Add(part.Min)}, inPixels(corner.Add(s.Size())).Sub(inPixels(corner)) == size
}

// isStretched reports whether a canvas is not a whole number of pixels each way, which Fyne rounds up.
func isStretched(c fyne.Canvas) bool {
	short := func(length float32) float64 { return math.Ceil(float64(length*c.Scale())) - float64(length*c.Scale()) }
	return max(short(c.Size().Width), short(c.Size().Height)) > 0.01
}

// differing returns the smallest rectangle outside which a picture at the origin has the other pixels.
func differing(picture *image.RGBA, other []uint8) image.Rectangle {
	width := picture.Rect.Dx()
	part := image.Rectangle{Min: picture.Rect.Max}
	for y := range picture.Rect.Dy() {
		row := y * picture.Stride
		same := func(from, to int) bool {
			return bytes.Equal(picture.Pix[row+4*from:row+4*to], other[row+4*from:row+4*to])
		}
		if same(0, width) {
			continue
		}
		part.Min.Y, part.Max.Y = min(part.Min.Y, y), y+1
		for !same(0, part.Min.X) {
			part.Min.X--
		}
		for !same(part.Max.X, width) {
			part.Max.X++
		}
	}
	return part.Intersect(picture.Rect)
}
