package chain

import (
	"math"
	"math/rand/v2"
	"testing"

	"inklift/app/recipe"
	"inklift/processing/raster"
)

func inPlace(x, y float64) (float64, float64) { return x, y }

func TestPaintCoversThePixelsWithinTheRadius(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 600 {
		at := func() recipe.Point { return recipe.Point{X: random.Float64()*130 - 25, Y: random.Float64()*90 - 25} }
		a, b, radius := at(), at(), math.Exp(random.Float64()*5-1.5)
		b = []recipe.Point{b, b, a, {X: a.X, Y: b.Y}, {X: b.X, Y: a.Y}}[n%5]
		ink := raster.NewBitmap(80, 40)
		Paint(ink, recipe.Stroke{Ink: true, Radius: radius, Points: []recipe.Point{a, b}}, inPlace)
		for i := range ink.W * ink.H {
			x, y, dx, dy := float64(i%ink.W)+0.5-a.X, float64(i/ink.W)+0.5-a.Y, b.X-a.X, b.Y-a.Y
			distance := min(math.Hypot(x, y), math.Hypot(x-dx, y-dy))
			if along := x*dx + y*dy; along > 0 && along < dx*dx+dy*dy {
				distance = math.Abs(x*dy-y*dx) / math.Hypot(dx, dy)
			}
			if ink.At(i%ink.W, i/ink.W) != (distance <= radius) {
				t.Fatalf("from %v to %v with radius %g: pixel %d, %d is wrong", a, b, radius, i%ink.W, i/ink.W)
			}
		}
	}
}

// BenchmarkPaintAtTheLimit goes to and fro across an A4 page for as long as a recipe may.
func BenchmarkPaintAtTheLimit(b *testing.B) {
	ink, stroke := raster.NewBitmap(2480, 3508), recipe.Stroke{Ink: true, Radius: 6}
	for i := range 11_500 {
		stroke.Points = append(stroke.Points, recipe.Point{X: float64(i % 2 * ink.W), Y: float64(i % 2 * ink.H)})
	}
	if err := (recipe.Recipe{Strokes: []recipe.Stroke{stroke}}).CheckLimits(); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		Paint(ink, stroke, inPlace)
	}
}
