package geometry

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"inklift/processing/raster"
)

func bent(seed uint64) *Curve {
	c, random := NewCurve(image.Rect(10, 20, 290, 180), 5, 4), rand.New(rand.NewPCG(seed, 1))
	for i := range c.Points {
		c.Points[i].X += 10*random.Float64() - 5
		c.Points[i].Y += 10*random.Float64() - 5
	}
	return c
}

func TestComposedMappingsGoBothWays(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for seed := range uint64(20) {
		c := bent(seed)
		if err := c.Check(); err != nil {
			t.Fatal(err)
		}
		for i, p := range c.Points {
			if x, y := c.ToPage(p.X, p.Y); math.Hypot(x-c.node(i%5, i/5).X, y-c.node(i%5, i/5).Y) > 1e-5 {
				t.Fatalf("point %d goes to %g, %g", i, x, y)
			}
		}
		m := Compose(c, Transform{Size: image.Pt(300, 200), Turns: int(seed), Angle: 7}, Window{image.Rect(5, 9, 100, 120), image.Pt(300, 150)})
		for range 50 {
			x, y := 700*random.Float64()-200, 600*random.Float64()-200
			if backX, backY := m.ToMaster(m.ToPage(x, y)); math.Hypot(backX-x, backY-y) > 1e-5 {
				t.Fatalf("%g, %g comes back at %g, %g", x, y, backX, backY)
			}
		}
	}
}

func TestResampleFollowsItsMapping(t *testing.T) {
	tone := func(x, y float64) float64 { return 128 + 50*math.Sin(x/7) + 50*math.Cos(y/9) }
	master := raster.NewGray(300, 200)
	for i := range master.Pix {
		master.Pix[i] = uint8(tone(float64(i%300)+0.5, float64(i/300)+0.5) + 0.5)
	}
	m := Compose(bent(1), Transform{Size: image.Pt(300, 200), Angle: -4, Crop: image.Rect(30, 30, 271, 171)})
	page, err := Resample(t.Context(), raster.NewImage(master), m, image.Pt(241, 141))
	if err != nil {
		t.Fatal(err)
	}
	for i, got := range page.Planes[0].Pix {
		if want := tone(m.ToMaster(float64(i%241)+0.5, float64(i/241)+0.5)); math.Abs(float64(got)-want) > 3 {
			t.Fatalf("pixel %d is %d, want %.1f", i, got, want)
		}
	}
}

func TestAFoldedOrIncompleteCurveIsRefused(t *testing.T) {
	folded, short := bent(1), bent(1)
	folded.Points[6], folded.Points[7] = folded.Points[7], folded.Points[6]
	short.Points = short.Points[:19]
	for _, c := range []*Curve{folded, short, {}} {
		if c.Check() == nil {
			t.Errorf("%v passes", c)
		}
	}
}

func TestTheTwoSidesOfAGutterShareOutEveryPixel(t *testing.T) {
	bounds, g := image.Rect(0, 0, 130, 70), Gutter{Point{50.2, 0}, Point{81.7, 70}}
	for _, side := range []Side{Left, Right} {
		mask := raster.NewBitmap(130, 70)
		g.Clip(Corners(bounds), side).Fill(mask, true)
		for i := range 130 * 70 {
			x, y := float64(i%130)+0.5, float64(i/130)+0.5
			if left := x < 50.2+y*31.5/70; mask.At(i%130, i/130) != (left == (side == Left)) {
				t.Fatalf("%s: wrong at %g, %g", side, x, y)
			}
		}
	}
}
