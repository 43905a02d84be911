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

	// alikeSize is the share of the main surface's size from which another has the same zoom.
	alikeSize = 0.9

	closestLook = 2 // the zoom past which LookAt does not go
)

type cameraMode int

const (
	wholePage cameraMode = iota // fits, whatever the surface's size
	pageWidth                   // fits across, and moves only up and down
	free
)

// Camera is the zoom and pan that several surfaces share.
type Camera struct {
	Page    image.Rectangle
	OnMoved func()

	// Main, if set, gives the size of the surface that the zoom refers to. Smaller
	// ones show the same part of the page, smaller.
	Main func() image.Point

	mode     cameraMode
	viewport view.Viewport // of the main surface; under pageWidth only its Y counts
}

func (c *Camera) scale(size image.Point) float64 {
	if c.Main != nil {
		main := c.Main()
		if share := min(float64(size.X)/float64(main.X), float64(size.Y)/float64(main.Y)); share > 0 && share < alikeSize {
			return share
		}
	}
	return 1
}

// At returns the viewport for a surface of that size.
func (c *Camera) At(size image.Point) view.Viewport {
	room := size.Sub(image.Pt(2*fitMargin, 2*fitMargin))
	v := view.Fit(c.Page, room)
	switch c.mode {
	case wholePage:
	case pageWidth:
		v.Zoom = view.Fit(c.Page, image.Pt(room.X, math.MaxInt32)).Zoom
		if half := float64(room.Y) / 2 / v.Zoom; 2*half < float64(c.Page.Dy()) {
			v.Y = min(max(c.viewport.Y, float64(c.Page.Min.Y)+half), float64(c.Page.Max.Y)-half)
		}
	case free:
		v = c.viewport.Within(c.Page)
		v.Zoom *= c.scale(size)
	}
	v.Size = size
	return v
}

func (c *Camera) set(mode cameraMode, v view.Viewport) {
	v.Zoom /= c.scale(v.Size)
	c.viewport, c.mode = v, mode
	c.OnMoved()
}

// Fit shows the whole page, now and at any later size.
func (c *Camera) Fit() { c.set(wholePage, view.Viewport{}) }

// FitWidth shows the top of the page across the whole width, now and at any later size.
func (c *Camera) FitWidth() { c.set(pageWidth, view.Viewport{Y: math.Inf(-1)}) }

// LookAt shows a place on the page, with some of its surroundings.
func (c *Camera) LookAt(size image.Point, place image.Rectangle) {
	v := view.Fit(place.Inset(-max(place.Dx(), place.Dy())/5), size)
	v.Zoom = min(v.Zoom, closestLook)
	c.set(free, v)
}

// Zoom takes steps in or out, keeping the page still under a spot. Zooming out
// ends where the page fits.
func (c *Camera) Zoom(size image.Point, steps float64, at Spot) {
	v, scale := c.At(size), c.scale(size)
	level := math.Round(2*math.Log2(v.Zoom/scale)+steps) / 2
	if math.Abs(steps) < 1 { // a touch pad sends many small steps
		level = math.Log2(v.Zoom / scale * math.Pow(zoomStep, steps))
	}
	if zoom := scale * math.Exp2(level); steps < 0 && zoom <= min(view.Fit(c.Page, size).Zoom, scale) {
		c.Fit()
	} else {
		c.set(free, v.Zoomed(zoom, at.X, at.Y))
	}
}

// Scroll zooms for the wheel over a surface, or after FitWidth moves along the page.
func (c *Camera) Scroll(s *Surface, event *fyne.ScrollEvent) {
	const notch = 25 // what Fyne reports for one click of the wheel
	size, notches := s.Pixels(), float64(event.Scrolled.DY)/notch
	if c.FitsWidth() {
		c.Pan(size, Spot{}, Spot{Y: notches * float64(size.Y) / 6})
	} else {
		c.Zoom(size, min(max(notches, -1), 1), s.spotAt(event.Position))
	}
}

// Pan follows a drag.
func (c *Camera) Pan(size image.Point, from, to Spot) {
	mode := free
	if c.FitsWidth() {
		mode = pageWidth
	}
	c.set(mode, c.At(size).Panned(to.X-from.X, to.Y-from.Y))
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
func (c *Camera) Fits() bool { return c.mode == wholePage }

// FitsWidth reports whether the user has not zoomed since FitWidth.
func (c *Camera) FitsWidth() bool { return c.mode == pageWidth }

// ActualSize zooms to one screen pixel for each of the page, around the centre.
func (c *Camera) ActualSize(size image.Point) {
	middle := Centre(size)
	c.set(free, c.At(size).Zoomed(1, middle.X, middle.Y))
}
