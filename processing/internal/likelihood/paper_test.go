package likelihood

import (
	"image"
	"math"
	"slices"
	"testing"

	"inklift/processing/internal/rowwise"
	"inklift/testkit/corpus"
)

func TestExtremesMatchTheirDefinition(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {5, 3}, {67, 9}, {130, 6}} {
		g := corpus.Noise(3, size.X, size.Y)
		for _, c := range []struct{ before, after, step int }{{0, 1, 2}, {3, 3, 1}, {0, 3, 4}} {
			lightest, darkest := extremes(g, c.before, c.after, c.step, rowwise.Lighter), extremes(g, c.before, c.after, c.step, rowwise.Darker)
			for i := range lightest.Pix {
				square := g.Crop(image.Rect(-c.before, -c.before, c.after+1, c.after+1).Add(image.Pt(i%lightest.W, i/lightest.W).Mul(c.step))).Pix
				if lightest.Pix[i] != slices.Max(square) || darkest.Pix[i] != slices.Min(square) {
					t.Fatalf("%v, %+v: square %d differs", size, c, i)
				}
			}
		}
	}
}

func TestInterpolateIsBilinear(t *testing.T) {
	cells := corpus.Noise(4, 7, 3)
	at := func(x, y float64) float64 {
		return float64(cells.At(min(max(int(x), 0), cells.W-1), min(max(int(y), 0), cells.H-1)))
	}
	for y := range 4 * cell {
		for left := range 2 * cell {
			got := make([]uint8, 1+3*left)
			interpolate(got, cells, left, y)
			for i, tone := range got {
				u, v := (float64(left+i)+0.5)/cell-0.5, (float64(y)+0.5)/cell-0.5
				x0, y0 := math.Floor(u), math.Floor(v)
				row := func(y float64) float64 { return at(x0, y) + (u-x0)*(at(x0+1, y)-at(x0, y)) }
				if want := math.Floor(row(y0) + (v-y0)*(row(y0+1)-row(y0)) + 0.5); float64(tone) != want {
					t.Fatalf("point %d,%d: got %d, want %v", left+i, y, tone, want)
				}
			}
		}
	}
}
