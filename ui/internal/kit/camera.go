package kit

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"inklift/ui/internal/view"
)

const (
	// zoomStep doubles the zoom in two steps, so that stepping passes through 1:1.
	zoomStep = math.Sqrt2

	// fitMargin is the margin around a fitted page, which gives white paper an edge.
	fitMargin = 3
)

// Camera is the zoom and pan that several surfaces share.
type Camera struct {
	Page    image.Rectangle
	OnMoved func()

	moved    bool // until then the page fits, whatever the surface's size
	viewport view.Viewport
}

// At returns the viewport for a surface of that size.
func (c *Camera) At(size image.Point) view.Viewport {
	v := c.viewport.Within(c.Page)
	if !c.moved {
		v = view.Fit(c.Page, size.Sub(image.Pt(2*fitMargin, 2*fitMargin)))
	}
	v.Size = size
	return v
}

func (c *Camera) set(v view.Viewport) {
	c.viewport, c.moved = v, true
	c.OnMoved()
}

// Fit shows the whole page, now and at any later size.
func (c *Camera) Fit() {
	c.moved = false
	c.OnMoved()
}

// Zoom takes steps in or out, keeping the page still under a spot. Zooming out
// ends where the page fits.
func (c *Camera) Zoom(size image.Point, steps float64, at Spot) {
	v := c.At(size)
	level := math.Round(2*math.Log2(v.Zoom)+steps) / 2
	if math.Abs(steps) < 1 { // a touch pad sends many small steps
		level = math.Log2(v.Zoom * math.Pow(zoomStep, steps))
	}
	if zoom := math.Exp2(level); steps < 0 && zoom <= min(view.Fit(c.Page, size).Zoom, 1) {
		c.Fit()
	} else {
		c.set(v.Zoomed(zoom, at.X, at.Y))
	}
}

// Scroll zooms for the wheel over a surface.
func (c *Camera) Scroll(s *Surface, event *fyne.ScrollEvent) {
	const notch = 25 // what Fyne reports for one click of the wheel
	c.Zoom(s.Pixels(), min(max(float64(event.Scrolled.DY)/notch, -1), 1), s.spotAt(event.Position))
}

// Pan follows a drag.
func (c *Camera) Pan(size image.Point, from, to Spot) {
	c.set(c.At(size).Panned(to.X-from.X, to.Y-from.Y))
}

// Arrow pans for an arrow key, and reports whether it was one.
func (c *Camera) Arrow(size image.Point, key *fyne.KeyEvent) bool {
	step := float64(min(size.X, size.Y)) / 12
	shifts := map[fyne.KeyName]Spot{fyne.KeyLeft: {step, 0}, fyne.KeyRight: {-step, 0}, fyne.KeyUp: {0, step}, fyne.KeyDown: {0, -step}}
	shift, isArrow := shifts[key.Name]
	if isArrow {
		c.Pan(size, Spot{}, shift)
	}
	return isArrow
}

// Fits reports whether the user has neither zoomed nor panned since Fit.
func (c *Camera) Fits() bool { return !c.moved }

// ActualSize zooms to one screen pixel for each of the page, around the centre.
func (c *Camera) ActualSize(size image.Point) {
	middle := Centre(size)
	c.set(c.At(size).Zoomed(1, middle.X, middle.Y))
}
