package geometry

import (
	"image"
	"math"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func skew(t testing.TB, g *raster.Gray) float64 {
	t.Helper()
	angle, _, err := FindSkew(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return angle
}

// dashes returns level lines of word-like bars.
func dashes() *raster.Gray {
	g := corpus.Noise(1, 900, 700)
	for i, noise := range g.Pix {
		x, y := i%g.W, i/g.W
		g.Pix[i] = 190 + noise/32
		if image.Pt(x, y).In(g.Bounds().Inset(80)) && y%40 < 14 && (x+y/40*53)%70 < 55 && (x+y/40)%7 < 3 {
			g.Pix[i] -= 140
		}
	}
	return g
}

func TestSkewUndoesARotation(t *testing.T) {
	level := dashes()
	for i, angle := range []float64{0, 0.2, -0.6, 3.3, -9, 17} {
		page := apply(t, Transform{Turns: i, Angle: angle}, level)
		if i%3 == 2 {
			page = page.Invert()
		}
		if got := skew(t, page); math.Abs(got+angle) > 0.06 {
			t.Errorf("%d turns and %g degrees: got %g", i, angle, got)
		}
	}
}

func TestSkewIsZeroWithoutLines(t *testing.T) {
	for _, g := range []*raster.Gray{raster.NewGray(1, 1), raster.NewGray(3000, 2), raster.NewGray(500, 400), corpus.Noise(1, 600, 500), corpus.Noise(2, 120, 90)} {
		if got := skew(t, g); got != 0 {
			t.Errorf("a page of %v got %g", g.Bounds().Size(), got)
		}
	}
}

// Real pages are not quite level, so each is held to its own first answer.
func TestSkewOnRealPages(t *testing.T) {
	pages, found := 0, 0
	for _, set := range []string{"2009", "2014", "monk-cuper"} {
		for i, page := range corpus.Set(t, set) {
			angle := []float64{-4, 1.5, 7}[i%3]
			own, turned := skew(t, page.Gray), skew(t, apply(t, Transform{Turns: i % 2, Angle: angle}, page.Gray))
			pages++
			switch miss := math.Abs(turned + angle - own); {
			case miss <= 0.3:
				found++
			case turned != 0 && own != 0 && miss > 1.5, math.Abs(own) > 6:
				t.Errorf("%s/%s: %g as it is, and %g after turning by %g", set, page.Name, own, turned, angle)
			default:
				t.Logf("%s/%s: %g as it is, and %g after turning by %g", set, page.Name, own, turned, angle)
			}
		}
	}
	t.Logf("%d of %d within 0.3 degrees", found, pages)
	if 100*found < 85*pages {
		t.Error("too few")
	}
}

func BenchmarkSkew(b *testing.B) {
	g := corpus.A4(b)
	for b.Loop() {
		skew(b, g)
	}
}
