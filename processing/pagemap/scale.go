package pagemap

import (
	"math"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// A scale says how far the page is shrunk: by 1, 1.5, 2, 3, 4, 6 and so on, counted from 0.
type scale int

// cell returns the pixels of the page that a cell of the network's output covers each way.
func (s scale) cell() int { return (cellPixels + cellPixels/2*int(s%2)) << (s / 2) }

func (s scale) factor() float64 { return float64(s.cell()) / cellPixels }

// nearestScale returns the scale that comes nearest to shrinking by a factor.
func nearestScale(factor float64) (s scale) {
	for s.factor()*(s+1).factor() < factor*factor {
		s++
	}
	return s
}

// pyramid holds a page and the halvings of it that have been asked for.
type pyramid []*raster.Gray

func (p *pyramid) at(s scale) *raster.Gray {
	for len(*p) <= int(s/2) {
		*p = append(*p, (*p)[len(*p)-1].Halve())
	}
	if s%2 == 1 {
		return twoThirds((*p)[s/2])
	}
	return (*p)[s/2]
}

// shrinking returns the factor that leaves the page with so many pixels.
func (p pyramid) shrinking(pixels float64) float64 { return math.Sqrt(float64(len(p[0].Pix)) / pixels) }

// twoThirds shrinks a picture by area. Pixels past the last whole three are left out.
func twoThirds(g *raster.Gray) *raster.Gray {
	out := raster.NewGray(g.W/3*2, g.H/3*2)
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			whole, half, row := g.Row(y/2*3+y%2*2), g.Row(y/2*3+1), out.Row(y)
			for x := range out.W / 2 {
				w, h := (*[3]uint8)(whole[3*x:]), (*[3]uint8)(half[3*x:])
				shared := 2*uint32(w[1]) + uint32(h[1]) + 4
				row[2*x] = uint8((4*uint32(w[0]) + 2*uint32(h[0]) + shared) / 9)
				row[2*x+1] = uint8((4*uint32(w[2]) + 2*uint32(h[2]) + shared) / 9)
			}
		}
	})
	return out
}
