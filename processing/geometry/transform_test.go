package geometry

import (
	"context"
	"image"
	"math"
	"slices"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func apply(t testing.TB, transform Transform, g *raster.Gray) *raster.Gray {
	t.Helper()
	transform.Size = g.Bounds().Size()
	page, err := transform.Apply(t.Context(), raster.NewImage(g))
	if err != nil {
		t.Fatal(err)
	}
	if page.Bounds() != transform.Bounds() {
		t.Fatalf("%+v: the page covers %v, but Bounds is %v", transform, page.Bounds(), transform.Bounds())
	}
	return page.Planes[0]
}

func TestIdentitySharesTheMaster(t *testing.T) {
	img := raster.NewImage(corpus.Noise(1, 9, 5))
	for _, transform := range []Transform{{}, {Turns: 4}, {Crop: img.Bounds()}} {
		transform.Size = img.Bounds().Size()
		if page, err := transform.Apply(t.Context(), img); page != img || err != nil {
			t.Errorf("%+v made a copy, or failed: %v", transform, err)
		}
	}
}

func TestQuarterTurnsAreClockwise(t *testing.T) {
	g := &raster.Gray{W: 3, H: 2, Pix: []uint8{1, 2, 3, 4, 5, 6}}
	for turns, want := range map[int][]uint8{1: {4, 1, 5, 2, 6, 3}, 2: {6, 5, 4, 3, 2, 1}, 3: {3, 6, 2, 5, 1, 4}, -1: {3, 6, 2, 5, 1, 4}} {
		if got := apply(t, Transform{Turns: turns}, g).Pix; !slices.Equal(got, want) {
			t.Errorf("%d turns: %v, want %v", turns, got, want)
		}
	}
	if got, want := apply(t, Transform{Angle: 90}, g), apply(t, Transform{Turns: 1}, g); !slices.Equal(got.Pix, want.Pix) {
		t.Errorf("90 degrees gave %v, want %v", got.Pix, want.Pix)
	}
}

func TestTurnsAndCropsAreLosslessAndMapExactly(t *testing.T) {
	g := corpus.Noise(2, 201, 150)
	for turns := range 4 {
		for _, crop := range []image.Rectangle{{}, image.Rect(3, 8, 140, 78), image.Rect(200, 0, 201, 1), image.Rect(-9, 100, 80, 170)} {
			transform := Transform{Size: g.Bounds().Size(), Turns: turns, Crop: crop}
			page, shown := apply(t, transform, g), g.Bounds()
			if !crop.Empty() {
				shown = shown.Intersect(crop)
			}
			for y := shown.Min.Y; y < shown.Max.Y; y++ {
				for x := shown.Min.X; x < shown.Max.X; x++ {
					u, v := transform.ToPage(float64(x)+0.5, float64(y)+0.5)
					backX, backY := transform.ToMaster(u, v)
					if u-math.Floor(u) != 0.5 || backX != float64(x)+0.5 || backY != float64(y)+0.5 || page.At(int(u), int(v)) != g.At(x, y) {
						t.Fatalf("%+v: pixel %d,%d went to %g,%g and came back at %g,%g", transform, x, y, u, v, backX, backY)
					}
				}
			}
		}
	}
}

func TestRotationFollowsItsDefinition(t *testing.T) {
	kernel := func(d float64) float64 {
		if d = math.Abs(d); d < 1 {
			return 1.5*d*d*d - 2.5*d*d + 1
		}
		return -0.5*d*d*d + 2.5*d*d - 4*d + 2
	}
	g := corpus.Noise(3, 300, 170)
	for _, transform := range []Transform{{Angle: 0.3}, {Angle: -7, Turns: 1}, {Angle: 45, Turns: 2, Crop: image.Rect(20, 30, 200, 101)}} {
		transform.Size = g.Bounds().Size()
		page := apply(t, transform, g)
		for i, got := range page.Pix {
			x, y := transform.ToMaster(float64(i%page.W)+0.5, float64(i/page.W)+0.5)
			corner := image.Pt(int(math.Floor(x-0.5))-1, int(math.Floor(y-0.5))-1)
			if !image.Rect(0, 0, 4, 4).Add(corner).In(g.Bounds()) {
				continue
			}
			want := 0.0
			for n := range 16 {
				p := corner.Add(image.Pt(n%4, n/4))
				want += float64(g.At(p.X, p.Y)) * kernel(x-0.5-float64(p.X)) * kernel(y-0.5-float64(p.Y))
			}
			// Positions are rounded to a 64th of a pixel, and noise is as steep as a page gets.
			if want = min(max(want, 0), 255); math.Abs(float64(got)-want) > 7 {
				t.Fatalf("%+v: pixel %d is %d, want %.1f", transform, i, got, want)
			}
		}
	}
}

func TestRotationLosesNoCornerAndDrawsNoEdge(t *testing.T) {
	g := raster.NewGray(400, 300)
	for i := range g.Pix {
		g.Pix[i] = uint8(140 + i%g.W/5 + i/g.W/10)
	}
	for _, angle := range []float64{-30, -2, 0.01, 11} {
		transform := Transform{Size: g.Bounds().Size(), Angle: angle}
		page := apply(t, transform, g)
		for _, corner := range [][2]float64{{0, 0}, {400, 0}, {0, 300}, {400, 300}} {
			if x, y := transform.ToPage(corner[0], corner[1]); min(x, y, float64(page.W)-x, float64(page.H)-y) < -1e-6 {
				t.Errorf("%g degrees: corner %v is cut off at %g,%g", angle, corner, x, y)
			}
		}
		for i := page.W; i < len(page.Pix); i++ {
			if step := int(page.Pix[i]) - int(page.Pix[i-page.W]); max(step, -step) > 6 {
				t.Fatalf("%g degrees: a step of %d at pixel %d", angle, step, i)
			}
		}
	}
}

func TestTinyPages(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {1, 40}, {40, 1}, {4, 4}} {
		g := raster.NewGray(size.X, size.Y).Invert()
		if page := apply(t, Transform{Turns: 1, Angle: 10}, g); slices.Min(page.Pix) != 255 {
			t.Errorf("a white page of %v became %v", size, page.Pix)
		}
	}
}

func TestBadTransformsAreRefused(t *testing.T) {
	img, size := raster.NewImage(raster.NewGray(20, 10)), image.Pt(20, 10)
	for _, transform := range []Transform{
		{Size: image.Pt(10, 20)},
		{Size: size, Angle: math.NaN()},
		{Size: size, Crop: image.Rect(20, 0, 30, 10)},
		{Size: size, Crop: image.Rect(0, 0, 1<<30, 1<<30)},
	} {
		if _, err := transform.Apply(t.Context(), img); err == nil {
			t.Errorf("%+v was accepted", transform)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (Transform{Size: size, Angle: 1}).Apply(ctx, img); err == nil {
		t.Error("a cancelled rotation gave a page")
	}
}

func BenchmarkApply(b *testing.B) {
	g := corpus.A4(b)
	for name, transform := range map[string]Transform{"turn": {Turns: 1}, "rotate": {Angle: 1.7}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				apply(b, transform, g)
			}
		})
	}
}
