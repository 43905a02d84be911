package ui

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"inklift/ui/internal/view"
)

const (
	// zoomStep doubles the zoom in two steps, so that stepping passes through 1:1.
	zoomStep = math.Sqrt2

	// mat is the margin around a fitted page, which gives white paper an edge.
	mat = 3
)

// camera is the zoom and pan that several surfaces share.
type camera struct {
	page     image.Rectangle
	moved    bool // until then the page fits, whatever the surface's size
	viewport view.Viewport
	onMoved  func()
}

// at returns the viewport for a surface of that size.
func (c *camera) at(size image.Point) view.Viewport {
	v := c.viewport.Within(c.page)
	if !c.moved {
		v = view.Fit(c.page, size.Sub(image.Pt(2*mat, 2*mat)))
	}
	v.Size = size
	return v
}

func (c *camera) set(v view.Viewport) {
	c.viewport, c.moved = v, true
	c.onMoved()
}

func (c *camera) fit() {
	c.moved = false
	c.onMoved()
}

// zoom takes steps in or out, keeping the page still under a spot. Zooming out
// ends where the page fits.
func (c *camera) zoom(size image.Point, steps float64, at spot) {
	v := c.at(size)
	level := math.Round(2*math.Log2(v.Zoom)+steps) / 2
	if math.Abs(steps) < 1 { // a touch pad sends many small steps
		level = math.Log2(v.Zoom * math.Pow(zoomStep, steps))
	}
	if zoom := math.Exp2(level); steps < 0 && zoom <= min(view.Fit(c.page, size).Zoom, 1) {
		c.fit()
	} else {
		c.set(v.Zoomed(zoom, at.x, at.y))
	}
}

func (c *camera) scroll(s *surface, event *fyne.ScrollEvent) {
	const notch = 25 // what Fyne reports for one click of the wheel
	c.zoom(s.pixels(), min(max(float64(event.Scrolled.DY)/notch, -1), 1), s.spot(event.Position))
}

func (c *camera) pan(size image.Point, from, to spot) {
	c.set(c.at(size).Panned(to.x-from.x, to.y-from.y))
}

// arrow pans for an arrow key, and reports whether it was one.
func (c *camera) arrow(size image.Point, key *fyne.KeyEvent) bool {
	step := float64(min(size.X, size.Y)) / 12
	shifts := map[fyne.KeyName]spot{fyne.KeyLeft: {step, 0}, fyne.KeyRight: {-step, 0}, fyne.KeyUp: {0, step}, fyne.KeyDown: {0, -step}}
	shift, isArrow := shifts[key.Name]
	if isArrow {
		c.pan(size, spot{}, shift)
	}
	return isArrow
}

func centre(size image.Point) spot { return spot{float64(size.X) / 2, float64(size.Y) / 2} }
