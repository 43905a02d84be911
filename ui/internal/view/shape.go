package view

import (
	"image"
	"math"
	"slices"

	"inklift/processing/geometry"
)

// ShapeKind says how the points of a Shape are joined, and so how it can be dragged.
type ShapeKind int

// The kinds of shape.
const (
	Box     ShapeKind = iota // an upright rectangle on whole pixels
	Polygon                  // closed; each corner and each side moves by itself
	Line                     // two ends
	Dots                     // not joined
)

// Shape is an outline with a handle at each of its points. It has none if it is empty.
type Shape struct {
	Kind   ShapeKind
	Points geometry.Polygon
}

// NewBox returns the shape of a rectangle.
func NewBox(r image.Rectangle) Shape {
	if r.Empty() {
		return Shape{}
	}
	return Shape{Box, geometry.Corners(r)}
}

// Empty reports whether the shape has no points.
func (s Shape) Empty() bool { return len(s.Points) == 0 }

// Bounds returns the whole pixels that hold the shape.
func (s Shape) Bounds() image.Rectangle { return s.Points.Bounds() }

// sides returns how many there are. Side i runs from point i to the next.
func (s Shape) sides() int {
	switch s.Kind {
	case Dots:
		return 0
	case Line:
		return len(s.Points) / 2
	}
	return len(s.Points)
}

// corner returns the index of the nearest point within reach, or -1.
func (s Shape) corner(at geometry.Point, reach float64) int {
	nearest := -1
	for i, p := range s.Points {
		if distance := math.Hypot(p.X-at.X, p.Y-at.Y); distance <= reach {
			nearest, reach = i, distance
		}
	}
	return nearest
}

// side returns the index of the nearest side within reach, or -1, and the nearest place on it.
func (s Shape) side(at geometry.Point, reach float64) (nearest int, foot geometry.Point) {
	nearest = -1
	for i, a := range s.Points[:s.sides()] {
		p := nearestOn(a, s.Points[(i+1)%len(s.Points)], at)
		if distance := math.Hypot(p.X-at.X, p.Y-at.Y); distance <= reach {
			nearest, foot, reach = i, p, distance
		}
	}
	return nearest, foot
}

// nearestOn returns the place between a and b that is nearest to p.
func nearestOn(a, b, p geometry.Point) geometry.Point {
	dx, dy := b.X-a.X, b.Y-a.Y
	along := min(max(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/max(dx*dx+dy*dy, math.SmallestNonzeroFloat64), 0), 1)
	return geometry.Point{X: a.X + along*dx, Y: a.Y + along*dy}
}

// IsUpright reports whether the points are the corners of their bounds, to about a pixel.
func (s Shape) IsUpright() bool {
	return len(s.Points) == 4 && !slices.ContainsFunc(geometry.Corners(s.Bounds()), func(corner geometry.Point) bool { return s.corner(corner, 2) < 0 })
}

// contains follows the even-odd rule.
func (s Shape) contains(at geometry.Point) (inside bool) {
	for i, a := range s.Points {
		if b := s.Points[(i+1)%len(s.Points)]; (a.Y <= at.Y) != (b.Y <= at.Y) && at.X < a.X+(at.Y-a.Y)*(b.X-a.X)/(b.Y-a.Y) {
			inside = !inside
		}
	}
	return inside
}

// ToggleCorner returns a closed shape as a polygon, without its corner at a place or
// with a new one on its side there. It keeps three corners, and reports whether it changed any.
func (s Shape) ToggleCorner(at geometry.Point, reach float64) (Shape, bool) {
	if i := s.corner(at, reach); i >= 0 {
		if len(s.Points) <= 3 {
			return s, false
		}
		return Shape{Polygon, slices.Delete(slices.Clone(s.Points), i, i+1)}, true
	}
	if i, foot := s.side(at, reach); i >= 0 {
		return Shape{Polygon, slices.Insert(slices.Clone(s.Points), i+1, foot)}, true
	}
	return s, false
}

// Hold is the part of a shape that the pointer drags.
type Hold struct {
	start  Shape
	from   geometry.Point
	moving []int // the points that follow; unused for a Box
	grip   grip  // of a Box
}

// NewHold starts a new Line at a place, or for any other kind a Box.
func NewHold(kind ShapeKind, at geometry.Point) Hold {
	if kind == Line {
		return Hold{start: Shape{Line, geometry.Polygon{at, at}}, from: at, moving: []int{1}}
	}
	return Hold{grip: newGrip(at.X, at.Y)}
}

// Grab takes hold of the shape by a point or a side within reach, or else by its inside.
func (s Shape) Grab(at geometry.Point, reach float64) (hold Hold, ok bool) {
	hold = Hold{start: s, from: at}
	if s.Kind == Box {
		hold.grip, ok = grabRectangle(s.Bounds(), at.X, at.Y, reach)
		return hold, ok
	}
	if i := s.corner(at, reach); i >= 0 {
		hold.moving = []int{i}
	} else if i, _ := s.side(at, reach); i >= 0 {
		hold.moving = []int{i, (i + 1) % len(s.Points)}
	} else if s.Kind == Polygon && s.contains(at) {
		for i := range s.Points {
			hold.moving = append(hold.moving, i)
		}
	}
	return hold, hold.moving != nil
}

// Moves reports whether the hold moves the whole shape.
func (h Hold) Moves() bool {
	if h.start.Kind == Box {
		return h.grip.moves()
	}
	return len(h.moving) == len(h.start.Points)
}

// Corner returns the index of the first point that moves. It is not for a Box.
func (h Hold) Corner() int { return h.moving[0] }

// Side reports whether the hold is on one side, and whether that is nearer upright than level.
func (h Hold) Side() (upright, ok bool) {
	if g := h.grip; h.start.Kind == Box {
		return g.Left || g.Right, (g.Left || g.Right) != (g.Top || g.Bottom)
	}
	if len(h.moving) != 2 {
		return false, false
	}
	a, b := h.start.Points[h.moving[0]], h.start.Points[h.moving[1]]
	return math.Abs(b.Y-a.Y) > math.Abs(b.X-a.X), true
}

// To returns the shape when the hold has been dragged to a place. A side moves
// squarely to itself. No point leaves the page, or goes further from it than it was.
func (h Hold) To(at geometry.Point, page image.Rectangle) Shape {
	if h.start.Kind == Box {
		return NewBox(h.grip.to(at.X, at.Y, page))
	}
	points, dx, dy := slices.Clone(h.start.Points), at.X-h.from.X, at.Y-h.from.Y
	if len(h.moving) == 2 {
		a, b := points[h.moving[0]], points[h.moving[1]]
		alongX, alongY := b.X-a.X, b.Y-a.Y
		along := (dx*alongX + dy*alongY) / max(alongX*alongX+alongY*alongY, math.SmallestNonzeroFloat64)
		dx, dy = dx-along*alongX, dy-along*alongY
	}
	limit := func(shift, from float64, least, most int) float64 {
		return min(max(shift, min(float64(least)-from, 0)), max(float64(most)-from, 0))
	}
	limited := func(p geometry.Point) (float64, float64) {
		return limit(dx, p.X, page.Min.X, page.Max.X), limit(dy, p.Y, page.Min.Y, page.Max.Y)
	}
	if len(h.moving) > 2 { // the whole keeps its form
		for _, p := range points {
			dx, dy = limited(p)
		}
	}
	for _, i := range h.moving {
		x, y := limited(points[i])
		points[i] = geometry.Point{X: points[i].X + x, Y: points[i].Y + y}
	}
	return Shape{h.start.Kind, points}
}
