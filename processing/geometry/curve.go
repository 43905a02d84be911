package geometry

import (
	"errors"
	"image"
	"math"
)

// Curve is the Mapping that flattens a bent leaf. It moves each of Points, a grid
// that follows the leaf on the master, to its node in a regular grid over Area.
// Between the nodes the displacement is a Catmull-Rom spline, and outside Area it
// levels off. A curve must not change once it is in use.
type Curve struct {
	Area    image.Rectangle // in the master's pixels
	Columns int
	Points  []Point // row after row
}

// NewCurve returns a curve that moves nothing, with at least two nodes each way.
func NewCurve(area image.Rectangle, columns, rows int) *Curve {
	c := &Curve{Area: area, Columns: columns, Points: make([]Point, columns*rows)}
	for i := range c.Points {
		c.Points[i] = c.node(i%columns, i/columns)
	}
	return c
}

func (c *Curve) rows() int { return len(c.Points) / c.Columns }

func (c *Curve) cell() (w, h float64) {
	return float64(c.Area.Dx()) / float64(c.Columns-1), float64(c.Area.Dy()) / float64(c.rows()-1)
}

func (c *Curve) node(column, row int) Point {
	w, h := c.cell()
	return Point{float64(c.Area.Min.X) + float64(float64(column)*w), float64(c.Area.Min.Y) + float64(float64(row)*h)}
}

// Check refuses a grid that is incomplete, or that folds the leaf over itself.
// Only a curve that passes is a Mapping.
func (c *Curve) Check() error {
	if c.Area.Empty() || c.Columns < 2 || len(c.Points)%c.Columns != 0 || c.rows() < 2 {
		return errors.New("the curve is damaged: it needs an area, and at least two full rows of two or more points")
	}
	const (
		samples    = 4    // in a cell, each way
		leastScale = 0.05 // of an area on the master to the same area flattened
	)
	w, h := c.cell()
	for row := -2 * samples; row <= (c.rows()+1)*samples; row++ {
		for column := -2 * samples; column <= (c.Columns+1)*samples; column++ {
			x, y := float64(c.Area.Min.X)+float64(column)*w/samples, float64(c.Area.Min.Y)+float64(row)*h/samples
			if _, across, down := c.gradient(x, y); !(cross(across, down) >= leastScale) { // also for NaN
				return errors.New("the curve folds the page over itself: move its points apart, or remove it")
			}
		}
	}
	return nil
}

// displacement returns how far a node's point lies from it. One ring of nodes
// around the grid continues its slope, and all further ones repeat that ring.
func (c *Curve) displacement(column, row int) Point {
	extend := func(edge, inner Point) Point { return Point{2*edge.X - inner.X, 2*edge.Y - inner.Y} }
	switch rows := c.rows(); {
	case column < 0:
		return extend(c.displacement(0, row), c.displacement(1, row))
	case column >= c.Columns:
		return extend(c.displacement(c.Columns-1, row), c.displacement(c.Columns-2, row))
	case row < 0:
		return extend(c.displacement(column, 0), c.displacement(column, 1))
	case row >= rows:
		return extend(c.displacement(column, rows-1), c.displacement(column, rows-2))
	}
	point, node := c.Points[row*c.Columns+column], c.node(column, row)
	return Point{point.X - node.X, point.Y - node.Y}
}

// catmullRom returns the first of the four nodes around a position, counted in
// cells, and their weights.
func catmullRom(position float64) (first int, weights [4]float64) {
	floor := math.Floor(position)
	t, s := position-floor, 1-(position-floor)
	before, after := float64(-t*s*s)/2, float64(-t*t*s)/2
	return int(floor) - 1, [4]float64{before, s - 2*before + after, t - 2*after + before, after}
}

// ToMaster returns where a position on the flat leaf lies on the master.
func (c *Curve) ToMaster(x, y float64) (float64, float64) {
	w, h := c.cell()
	left, across := catmullRom((x - float64(c.Area.Min.X)) / w)
	top, down := catmullRom((y - float64(c.Area.Min.Y)) / h)
	for j, vertical := range down {
		for i, horizontal := range across {
			d, weight := c.displacement(left+i, top+j), vertical*horizontal
			x, y = x+float64(weight*d.X), y+float64(weight*d.Y)
		}
	}
	return x, y
}

// gradient returns ToMaster and its derivatives along x and y.
func (c *Curve) gradient(x, y float64) (at, across, down Point) {
	const step = 1.0 / 64
	at.X, at.Y = c.ToMaster(x, y)
	across.X, across.Y = c.ToMaster(x+step, y)
	down.X, down.Y = c.ToMaster(x, y+step)
	return at, Point{(across.X - at.X) / step, (across.Y - at.Y) / step}, Point{(down.X - at.X) / step, (down.Y - at.Y) / step}
}

func cross(a, b Point) float64 { return float64(a.X*b.Y) - float64(a.Y*b.X) }

// ToPage inverts ToMaster by Newton's method.
func (c *Curve) ToPage(x, y float64) (float64, float64) {
	const (
		mostSteps = 60
		tolerance = 1e-7 // pixels
	)
	miss := func(guess Point) (Point, float64) {
		atX, atY := c.ToMaster(guess.X, guess.Y)
		return Point{x - atX, y - atY}, math.Hypot(x-atX, y-atY)
	}
	guess, damping := Point{x, y}, 1.0
	off, distance := miss(guess)
	for step := 0; step < mostSteps && distance > tolerance; step++ {
		_, across, down := c.gradient(guess.X, guess.Y)
		scale := damping / cross(across, down)
		next := Point{guess.X + float64(scale*cross(off, down)), guess.Y + float64(scale*cross(across, off))}
		if nextOff, nextDistance := miss(next); nextDistance < distance {
			guess, off, distance, damping = next, nextOff, nextDistance, 1
		} else {
			damping /= 2
		}
	}
	return guess.X, guess.Y
}

// Scaled returns the curve for a master that is factor times as wide and high.
func (c *Curve) Scaled(factor float64) *Curve {
	area := Corners(c.Area).Map(func(x, y float64) (float64, float64) { return x * factor, y * factor }).Bounds()
	scaled := NewCurve(area, c.Columns, c.rows())
	for i, node := range scaled.Points { // Area has moved to whole pixels, and its nodes with it
		x, y := c.ToMaster(node.X/factor, node.Y/factor)
		scaled.Points[i] = Point{x * factor, y * factor}
	}
	return scaled
}
