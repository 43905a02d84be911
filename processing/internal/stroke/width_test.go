package stroke

import (
	"context"
	"errors"
	"math"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// rings draws a grid of circles, whose strokes run in every direction, on grainy
// paper with broad stains.
func rings(width float64, contrast int) *raster.Gray {
	g := corpus.Noise(1, 900, 720)
	cell := max(9*width, 28) // lines of small print are this far apart at 150 dpi
	for i, grain := range g.Pix {
		x, y := float64(i%g.W), float64(i/g.W)
		radius := math.Hypot(math.Mod(x, cell)-cell/2, math.Mod(y, cell)-cell/2)
		ink := min(max(width/2+0.5-math.Abs(radius-cell/3), 0), 1)
		paper := 205 + 35*math.Sin(x/150)*math.Sin(y/190)
		g.Pix[i] = uint8(paper - ink*float64(contrast) + float64(grain%7))
	}
	return g
}

func width(tb testing.TB, g *raster.Gray) float64 {
	tb.Helper()
	got, err := Width(tb.Context(), g)
	if err != nil {
		tb.Fatal(err)
	}
	return got
}

func TestWidthOfDrawnStrokes(t *testing.T) {
	for _, want := range []float64{2, 5, 12, 40} {
		for _, contrast := range []int{35, 150} {
			if got := width(t, rings(want, contrast)); math.Abs(got/want-1) > 0.15 {
				t.Errorf("strokes of %v at contrast %d measure %v", want, contrast, got)
			}
		}
	}
}

func TestContrast(t *testing.T) {
	for depth, want := range map[int]float64{0: 0, 42: 0.2, 146: 0.7} {
		got, err := Measure(t.Context(), rings(8, depth))
		if err != nil || math.Abs(got.Contrast-want) > want/6 {
			t.Errorf("strokes %d levels deep: contrast %v, want %v (error %v)", depth, got.Contrast, want, err)
		}
	}
}

func TestOneWordOnAnEmptyPage(t *testing.T) {
	page, word := raster.NewGray(2480, 3508).Invert(), rings(9, 150)
	for y := range 81 {
		copy(page.Row(1700 + y)[900:], word.Row(y)[:162])
	}
	if got := width(t, page); math.Abs(got-9) > 1 {
		t.Errorf("strokes of 9 measure %v", got)
	}
}

func TestPagesWithoutStrokes(t *testing.T) {
	for name, g := range map[string]*raster.Gray{
		"empty": raster.NewGray(0, 0), "one pixel": raster.NewGray(1, 1), "one column": corpus.Noise(1, 1, 300),
		"flat": raster.NewGray(300, 200), "stains only": rings(12, 0),
	} {
		if got := width(t, g); got != Usual {
			t.Errorf("%s: got %v, want %v", name, got, Usual)
		}
	}
}

func TestWidthFollowsTheTruth(t *testing.T) {
	for _, page := range corpus.Set(t, "2009") {
		if got, want := width(t, page.Gray), width(t, page.Truth.Gray()); got < want/1.6 || got > want*1.6 {
			t.Errorf("%s measures %v, and its truth %v", page.Name, got, want)
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Width(ctx, corpus.Noise(1, 50, 50)); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}

func BenchmarkWidth(b *testing.B) {
	for name, g := range map[string]*raster.Gray{
		"writing": corpus.A4(b), "noise": corpus.Noise(1, 2480, 3508), "flat": raster.NewGray(2480, 3508),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				width(b, g)
			}
		})
	}
}
