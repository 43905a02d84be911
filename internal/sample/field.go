package sample

import (
	"math"
	"math/rand/v2"
)

// field holds one number for each pixel of the page.
type field struct{ values []float64 }

func newField() *field { return &field{make([]float64, Width*Height)} }

// each calls visit for every pixel, with its index and its centre.
func each(visit func(i int, at point)) {
	for i := range Width * Height {
		visit(i, point{float64(i%Width) + 0.5, float64(i/Width) + 0.5})
	}
}

// around calls visit for the pixels within reach of a point.
func around(at point, reach float64, visit func(i int, distance float64)) {
	for y := max(int(at.y-reach), 0); y <= min(int(at.y+reach), Height-1); y++ {
		for x := max(int(at.x-reach), 0); x <= min(int(at.x+reach), Width-1); x++ {
			if distance := math.Hypot(float64(x)+0.5-at.x, float64(y)+0.5-at.y); distance <= reach {
				visit(y*Width+x, distance)
			}
		}
	}
}

// blurred returns the field after the given number of passes of a 3×3 binomial filter.
func (f *field) blurred(passes int) *field {
	for range passes {
		for _, step := range []int{1, Width} {
			next := newField()
			for i := step; i < len(f.values)-step; i++ {
				next.values[i] = (f.values[i-step] + 2*f.values[i] + f.values[i+step]) / 4
			}
			f = next
		}
	}
	return f
}

// clouds returns smooth noise of about ±1, whose largest features have the given
// size in pixels. Each further octave adds features of half the size.
func clouds(random *rand.Rand, size float64, octaves int) *field {
	f := newField()
	for strength := 1.0; octaves > 0; octaves, size, strength = octaves-1, size/2, strength*0.55 {
		columns := int(Width/size) + 2
		lattice := make([]float64, columns*(int(Height/size)+2))
		for i := range lattice {
			lattice[i] = strength * (2*random.Float64() - 1)
		}
		each(func(i int, at point) {
			x, y := at.x/size, at.y/size
			column, row := int(x), int(y)
			across, down := ramp(0, 1, x-float64(column)), ramp(0, 1, y-float64(row))
			corner := lattice[row*columns+column:]
			f.values[i] += mix(mix(corner[0], corner[1], across), mix(corner[columns], corner[columns+1], across), down)
		})
	}
	return f
}

// ramp rises smoothly from 0 to 1 as v goes from one bound to the other.
func ramp(from, to, v float64) float64 {
	t := min(max((v-from)/(to-from), 0), 1)
	return t * t * (3 - 2*t)
}

func mix(a, b, share float64) float64 { return a + (b-a)*share }

// bell is 1 at 0 and falls away over the given width.
func bell(v, width float64) float64 {
	if math.Abs(v) > 4*width {
		return 0
	}
	return math.Exp(-v * v / (width * width))
}
