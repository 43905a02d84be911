package frame

import (
	"image"
	"math"
	"testing"

	"inklift/processing/raster"
)

func TestContentKeepsAFolioNumberButNotASpeck(t *testing.T) {
	ink := raster.NewBitmap(600, 800)
	for y := 200; y < 600; y += 40 {
		for x := 100; x < 400; x += 12 {
			ink.Fill(image.Rect(x, y, x+3, y+20), true)
		}
	}
	ink.Fill(image.Rect(500, 60, 503, 80), true)   // a figure 1
	ink.Fill(image.Rect(400, 577, 403, 584), true) // a comma
	ink.Fill(image.Rect(20, 760, 23, 763), true)   // a speck
	if got, err := Content(t.Context(), ink); err != nil || got != image.Rect(100, 60, 503, 584) {
		t.Errorf("got %v, %v", got, err)
	}
}

// rings draws the same outlines at any scale, as a scan and as ink.
func rings(scale int) (*raster.Gray, *raster.Bitmap) {
	g := raster.NewGray(120*scale, 120*scale)
	for i := range g.Pix {
		radius := math.Hypot((float64(i%g.W)+0.5)/float64(scale)-58.3, (float64(i/g.W)+0.5)/float64(scale)-61.1)
		g.Pix[i] = uint8(128 + 90*math.Tanh(2*math.Sin(radius/2)))
	}
	return g, g.Threshold(127)
}

func TestEnlargedOutlinesAreSmooth(t *testing.T) {
	gray, ink := rings(1)
	_, truth := rings(2)
	wrong := func(got *raster.Bitmap) int { return got.AndNot(truth).Count() + truth.AndNot(got).Count() }
	blocky := raster.NewBitmap(240, 240)
	for i := range 240 * 240 {
		blocky.Set(i%240, i/240, ink.At(i%240/2, i/240/2))
	}
	got, err := ResizeInk(t.Context(), ink, gray, image.Pt(240, 240))
	if t.Logf("%d wrong pixels, against %d by doubling", wrong(got), wrong(blocky)); err != nil || 2*wrong(got) > wrong(blocky) {
		t.Errorf("the outlines are not twice as true: %v", err)
	}
}

func TestHairlinesSurviveResizing(t *testing.T) {
	for _, size := range []int{60, 80, 120, 160, 360, 480} {
		for x := 100; x < 108; x++ {
			ink := raster.NewBitmap(240, 240)
			ink.Fill(image.Rect(x, 0, x+1, 240), true)
			got, err := ResizeInk(t.Context(), ink, ink.Gray(), image.Pt(size, size))
			if err != nil {
				t.Fatal(err)
			}
			if bounds := Bounds(got); bounds.Dy() != size || got.Count() < size || bounds.Dx() > 3 {
				t.Errorf("at %d pixels, the line at %d covers %v", size, x, bounds)
			}
		}
	}
}
