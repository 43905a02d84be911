package sample

import (
	"math"
	"math/rand/v2"
	"strings"
)

// pen writes with a pointed nib, which spreads on the way down and runs dry
// between dips.
type pen struct {
	random *rand.Rand
	cover  *field  // how much of each pixel is inked
	load   *field  // how wet the pen was there
	unit   float64 // pixels to one unit of the font
	wet    float64
}

const (
	slant    = 0.42
	hairline = 1.25 // half the width of an upstroke, in pixels
	swell    = 1.75 // what a downstroke adds to that
)

func newPen(random *rand.Rand) *pen {
	return &pen{random: random, cover: newField(), load: newField(), unit: 2.55, wet: 1}
}

func (p *pen) jitter(size float64) float64 { return p.random.NormFloat64() * size }

// line writes text with its baseline starting at (x, y).
func (p *pen) line(text string, x, y float64) {
	rise := -0.006 + p.jitter(0.003)
	for _, word := range strings.Fields(text) {
		if p.wet -= 0.014 * float64(len(word)); p.wet < 0.6 {
			p.wet = 1
		}
		end := p.word(word, x, y+p.jitter(1.1))
		y += rise * (end - x)
		x = end + p.unit*(10+p.jitter(1))
	}
}

// word writes joined letters, no two alike, and returns where the next would start.
func (p *pen) word(word string, x, y float64) float64 {
	var path, marks []knot
	for i, letter := range word {
		g := font[letter]
		wide, tall, lean := p.unit*(1+p.jitter(0.045)), p.unit*(1+p.jitter(0.045)), slant+p.jitter(0.03)
		base := y + p.jitter(0.6)
		place := func(path string) []knot {
			knots := parsePath(path)
			for i, k := range knots {
				across, up := k.x+p.jitter(0.13), k.y+p.jitter(0.13)
				knots[i].point = point{x + across*wide + lean*up*tall, base - up*tall}
			}
			return knots
		}
		if i == 0 && !strings.HasPrefix(g.path, "/") && !strings.HasPrefix(g.path, "0,5 /") {
			path = place("-3.8,2")
		}
		path = append(path, place(g.path)...)
		marks = append(marks, place("/ "+g.marks)...)
		x += g.advance * wide
	}
	p.follow(append(path, marks...))
	return x
}

// follow draws a Catmull-Rom curve through the knots.
func (p *pen) follow(knots []knot) {
	pressure := 0.0
	for i := 0; i+1 < len(knots); i++ {
		from, to := knots[i], knots[i+1]
		if from.lift || to.lift {
			pressure = 0
			continue
		}
		before, after := from, to
		if i > 0 && !from.sharp && !knots[i-1].lift {
			before = knots[i-1]
		}
		if i+2 < len(knots) && !to.sharp && !knots[i+2].lift {
			after = knots[i+2]
		}
		length := math.Hypot(to.x-from.x, to.y-from.y)
		if before == from && after == to && length < 4 { // a dot
			p.touch(from.point, hairline+swell)
			p.touch(to.point, hairline+swell)
			continue
		}
		steps := int(3*length) + 2
		last := from.point
		for step := 1; step <= steps; step++ {
			t := float64(step) / float64(steps)
			at := point{spline(before.x, from.x, to.x, after.x, t), spline(before.y, from.y, to.y, after.y, t)}
			moved := math.Hypot(at.x-last.x, at.y-last.y) + 1e-9
			down := max(0, (at.y-last.y-slant*(at.x-last.x))/math.Hypot(1, slant)/moved)
			pressure += (down*down*down - pressure) * min(1, moved/4)
			p.touch(at, hairline+swell*pressure*(0.45+0.55*p.wet))
			last = at
		}
	}
}

func spline(before, from, to, after, t float64) float64 {
	return from + 0.5*t*(to-before+t*(2*before-5*from+4*to-after+t*(3*(from-to)+after-before)))
}

// touch sets the nib down once. A broad stroke carries more ink.
func (p *pen) touch(at point, radius float64) {
	load := p.wet * (0.72 + 0.28*(radius-hairline)/swell)
	around(at, radius+1, func(i int, distance float64) {
		p.cover.values[i] = max(p.cover.values[i], min(radius-distance+0.5, 1))
		p.load.values[i] = max(p.load.values[i], load)
	})
}
