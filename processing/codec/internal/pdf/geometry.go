package pdf

import (
	"math"

	"inklift/processing/codec/internal/pageio"
)

// matrix maps (x, y) to (m[0]x + m[2]y + m[4], m[1]x + m[3]y + m[5]), as in 8.3.4.
type matrix [6]float64

type point struct{ x, y float64 }

func (m matrix) apply(x, y float64) point {
	return point{m[0]*x + m[2]*y + m[4], m[1]*x + m[3]*y + m[5]}
}

// after returns the matrix that applies the six numbers first, then m.
func (m matrix) after(first []float64) matrix {
	if len(first) != len(m) {
		return m
	}
	linear := matrix{m[0], m[1], m[2], m[3]}
	xAxis, yAxis, origin := linear.apply(first[0], first[1]), linear.apply(first[2], first[3]), m.apply(first[4], first[5])
	return matrix{xAxis.x, xAxis.y, yAxis.x, yAxis.y, origin.x, origin.y}
}

func (m matrix) inverse() matrix {
	d := m[0]*m[3] - m[1]*m[2]
	return matrix{m[3] / d, -m[1] / d, -m[2] / d, m[0] / d, (m[2]*m[5] - m[3]*m[4]) / d, (m[1]*m[4] - m[0]*m[5]) / d}
}

// screenMatrix leads from a page's coordinates to points on an upright screen,
// given its quarter turns clockwise and the points in its unit (7.7.3.3).
func screenMatrix(turns int, unit float64) matrix {
	return [4]matrix{{unit, 0, 0, -unit}, {0, unit, unit, 0}, {-unit, 0, 0, unit}, {0, -unit, -unit, 0}}[turns&3]
}

func (m matrix) corners(left, bottom, right, top float64) []point {
	return []point{m.apply(left, bottom), m.apply(right, bottom), m.apply(right, top), m.apply(left, top)}
}

// orientation returns how a picture of w × h pixels is turned by being drawn
// through m, unless it is tilted by more than half a pixel.
func (m matrix) orientation(w, h int) (o pageio.Orientation, upright bool) {
	// Rows run along (m[0], m[1]) and follow each other along (-m[2], -m[3]).
	within := func(across, along float64) bool { return math.Abs(across)*2*float64(max(w, h)) < math.Abs(along) }
	if within(m[1], m[0]) && within(m[2], m[3]) {
		return pageio.Orientation{MirrorX: m[0] < 0, MirrorY: m[3] > 0}, true
	}
	return pageio.Orientation{Transpose: true, MirrorX: m[2] > 0, MirrorY: m[1] < 0}, within(m[0], m[1]) && within(m[3], m[2])
}

// box is a rectangle on the screen, in points, with y running down.
type box struct{ left, top, right, bottom float64 }

var (
	everywhere = box{math.Inf(-1), math.Inf(-1), math.Inf(1), math.Inf(1)}
	nowhere    = box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
)

// slack is how far edges may differ because a writer rounded them to points.
const slack = 1

// box returns the bounds of a rectangle object; a missing one limits nothing.
func (d *document) box(value object, m matrix) box {
	if n := d.numbers(value); len(n) == 4 && n[0] != n[2] && n[1] != n[3] {
		return around(m.corners(n[0], n[1], n[2], n[3]))
	}
	return everywhere
}

func around(points []point) box {
	b := nowhere
	for _, p := range points {
		b = b.union(box{p.x, p.y, p.x, p.y})
	}
	return b
}

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }
func (b box) empty() bool     { return !(b.left < b.right && b.top < b.bottom) }

func (b box) surface() float64 { return b.width() * b.height() }

func (b box) union(o box) box {
	return box{min(b.left, o.left), min(b.top, o.top), max(b.right, o.right), max(b.bottom, o.bottom)}
}

func (b box) intersect(o box) box {
	return box{max(b.left, o.left), max(b.top, o.top), min(b.right, o.right), min(b.bottom, o.bottom)}
}

func (b box) covers(o box) bool {
	return b.left <= o.left+slack && b.top <= o.top+slack && b.right >= o.right-slack && b.bottom >= o.bottom-slack
}

// isRectangle reports whether a closed path runs round the edge of its bounds.
func isRectangle(path []point) bool {
	if len(path) == 5 && path[4] == path[0] {
		path = path[:4]
	}
	if len(path) != 4 {
		return false
	}
	same := func(a, b float64) bool { return math.Abs(a-b) < 0.01 }
	a, b, c, d := path[0], path[1], path[2], path[3]
	return same(a.x, b.x) && same(b.y, c.y) && same(c.x, d.x) && same(d.y, a.y) ||
		same(a.y, b.y) && same(b.x, c.x) && same(c.y, d.y) && same(d.x, a.x)
}
