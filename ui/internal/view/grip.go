package view

import (
	"image"
	"math"
)

// grip is a hold on a rectangle: on some of its edges to resize it, or on all
// four to move it.
type grip struct {
	Left, Top, Right, Bottom bool

	start image.Rectangle
	x, y  float64
}

// newGrip starts a new rectangle at the pixel corner nearest to a place on the page.
func newGrip(x, y float64) grip {
	corner := image.Pt(int(math.Round(x)), int(math.Round(y)))
	return grip{Right: true, Bottom: true, start: image.Rectangle{Min: corner, Max: corner}, x: float64(corner.X), y: float64(corner.Y)}
}

// grabRectangle takes hold of r at a place on the page, if that is inside it or within
// reach of an edge.
func grabRectangle(r image.Rectangle, x, y, reach float64) (grip, bool) {
	left, top, right, bottom := x-float64(r.Min.X), y-float64(r.Min.Y), float64(r.Max.X)-x, float64(r.Max.Y)-y
	if r.Empty() || min(left, top, right, bottom) < -reach {
		return grip{}, false
	}
	// A small rectangle keeps a middle to be moved by.
	across, down := min(reach, float64(r.Dx())/4), min(reach, float64(r.Dy())/4)
	grip := grip{Left: left <= across, Right: right <= across, Top: top <= down, Bottom: bottom <= down, start: r, x: x, y: y}
	if !grip.Left && !grip.Right && !grip.Top && !grip.Bottom {
		grip.Left, grip.Right, grip.Top, grip.Bottom = true, true, true, true
	}
	return grip, true
}

// moves reports whether the grip moves the whole rectangle.
func (g grip) moves() bool { return g.Left && g.Right }

// to returns the rectangle when the grip has been dragged to (x, y), kept on the page.
func (g grip) to(x, y float64, page image.Rectangle) image.Rectangle {
	r, dx, dy := g.start, int(math.Round(x-g.x)), int(math.Round(y-g.y))
	if g.moves() {
		dx = max(min(dx, page.Max.X-r.Max.X), page.Min.X-r.Min.X)
		dy = max(min(dy, page.Max.Y-r.Max.Y), page.Min.Y-r.Min.Y)
	}
	if g.Left {
		r.Min.X += dx
	}
	if g.Right {
		r.Max.X += dx
	}
	if g.Top {
		r.Min.Y += dy
	}
	if g.Bottom {
		r.Max.Y += dy
	}
	return r.Canon().Intersect(page)
}
