// Package view draws the part of a page that is in view into a picture of the
// viewport's size, so that drawing costs the same for a note and for a wall map.
package view

import (
	"image"
	"math"
)

// The limits of the zoom, in screen pixels to a page pixel.
const (
	minZoom = 1.0 / 512
	maxZoom = 64
)

// Viewport maps a page onto a screen area.
type Viewport struct {
	Size image.Point // in screen pixels
	X, Y float64     // the place on the page at the centre
	Zoom float64
}

// Fit returns the viewport of that size which shows all of area.
func Fit(area image.Rectangle, size image.Point) Viewport {
	zoom := min(float64(size.X)/float64(max(area.Dx(), 1)), float64(size.Y)/float64(max(area.Dy(), 1)))
	return Viewport{
		Size: size, Zoom: min(max(zoom, minZoom), maxZoom),
		X: float64(area.Min.X+area.Max.X) / 2, Y: float64(area.Min.Y+area.Max.Y) / 2,
	}
}

// origin is where the page's corner lies on the screen: on a whole pixel, so
// that at whole zooms all page pixels are squares of one size.
func (v Viewport) origin() (x, y float64) {
	return math.Round(float64(v.Size.X)/2 - v.X*v.Zoom), math.Round(float64(v.Size.Y)/2 - v.Y*v.Zoom)
}

// ToPage converts a place on the screen to one on the page.
func (v Viewport) ToPage(x, y float64) (float64, float64) {
	left, top := v.origin()
	return (x - left) / v.Zoom, (y - top) / v.Zoom
}

// ToScreen converts a place on the page to one on the screen.
func (v Viewport) ToScreen(x, y float64) (float64, float64) {
	left, top := v.origin()
	return x*v.Zoom + left, y*v.Zoom + top
}

// OnScreen returns the screen pixels that show a rectangle of the page.
func (v Viewport) OnScreen(r image.Rectangle) image.Rectangle {
	x0, y0 := v.ToScreen(float64(r.Min.X), float64(r.Min.Y))
	x1, y1 := v.ToScreen(float64(r.Max.X), float64(r.Max.Y))
	return image.Rect(int(math.Round(x0)), int(math.Round(y0)), int(math.Round(x1)), int(math.Round(y1)))
}

// Visible returns the page pixels in view, which may reach past the page.
func (v Viewport) Visible() image.Rectangle {
	x0, y0 := v.ToPage(0, 0)
	x1, y1 := v.ToPage(float64(v.Size.X), float64(v.Size.Y))
	return image.Rect(int(math.Floor(x0)), int(math.Floor(y0)), int(math.Ceil(x1)), int(math.Ceil(y1)))
}

// Zoomed returns the viewport at another zoom, with the page fixed under the
// screen place (x, y).
func (v Viewport) Zoomed(zoom, x, y float64) Viewport {
	zoom = min(max(zoom, minZoom), maxZoom)
	pageX, pageY := v.ToPage(x, y)
	v.X, v.Y, v.Zoom = pageX-(x-float64(v.Size.X)/2)/zoom, pageY-(y-float64(v.Size.Y)/2)/zoom, zoom
	return v
}

// Panned returns the viewport after the page was dragged by so many screen pixels.
func (v Viewport) Panned(dx, dy float64) Viewport {
	v.X, v.Y = v.X-dx/v.Zoom, v.Y-dy/v.Zoom
	return v
}

// Within returns the viewport with its centre on the page, which so cannot get lost.
func (v Viewport) Within(page image.Rectangle) Viewport {
	v.X = min(max(v.X, float64(page.Min.X)), float64(page.Max.X))
	v.Y = min(max(v.Y, float64(page.Min.Y)), float64(page.Max.Y))
	return v
}
