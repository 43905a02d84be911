package sample

import (
	"math"
	"math/rand/v2"
	"slices"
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
	out, half := &field{slices.Clone(f.values)}, newField()
	pass := func(dst, src []float64, step int) {
		for i := step; i < len(src)-step; i++ {
			dst[i] = (src[i-step] + 2*src[i] + src[i+step]) / 4
		}
	}
	for range passes {
		pass(half.values, out.values, 1)
		pass(out.values, half.values, Width)
	}
	return out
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
		// Each row of the lattice is stretched to the page's width once.
		stretched := make([]float64, len(lattice)/columns*Width)
		for i := range stretched {
			column, across := math.Modf((float64(i%Width) + 0.5) / size)
			pair := lattice[i/Width*columns+int(column):]
			stretched[i] = mix(pair[0], pair[1], ramp(0, 1, across))
		}
		for y := range Height {
			row, down := math.Modf((float64(y) + 0.5) / size)
			upper, share := stretched[int(row)*Width:], ramp(0, 1, down)
			for x := range Width {
				f.values[y*Width+x] += mix(upper[x], upper[x+Width], share)
			}
		}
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
