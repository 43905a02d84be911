package chain

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/frame"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

var slanted = geometry.Gutter{Top: geometry.Point{X: 490}, Bottom: geometry.Point{X: 510, Y: 700}}

// facingPages draws a spread whose lines fall by the given degrees on each side.
func facingPages(left, right float64) *raster.Image {
	g, random := raster.NewGray(1000, 700), rand.New(rand.NewPCG(1, 2))
	for i := range g.Pix {
		x, y := float64(i%g.W), float64(i/g.W)
		g.Pix[i] = uint8(215 * (1 - 0.3*math.Exp(-math.Abs(slanted.Depth(geometry.Point{X: x, Y: y}, geometry.Left))/5)))
	}
	for side, degrees := range []float64{left, right} {
		for line := 80; line < 620; line += 22 {
			for along := 0; along < 360; along += 6 + random.IntN(4) {
				x, y, bar := 60+side*510+along, line+int(float64(along)*math.Tan(degrees*math.Pi/180)), random.IntN(9)
				for n := range 20 {
					g.Row(y + n/2)[x+n%2], g.Row(y + bar + n%2)[x+n/4] = 40, 40
				}
			}
		}
	}
	return raster.NewImage(g)
}

func plain() recipe.Recipe {
	otsu, _ := processing.Find("otsu")
	return recipe.Recipe{Method: otsu, Raw: true}.Set(otsu.Settings[0], 100)
}

func TestEachSideIsStraightenedByItsOwnLinesAndLosesNothing(t *testing.T) {
	master := facingPages(2, -2)
	r := plain().Set(geometry.Split, geometry.SplitAuto)
	division, err := Divide(t.Context(), master, r)
	if err != nil || math.Abs(division.Gutter.Top.X-490)+math.Abs(division.Gutter.Bottom.X-510) > 5 {
		t.Fatalf("got %+v, %v", division, err)
	}
	total := 0
	for i, page := range division.Pages(r) {
		total += once(t, master, page).Ink.Count()
		if got, want := once(t, master, page.Set(geometry.Deskew, 1)).Placement.Angle, []float64{-2, 2}[i]; math.Abs(got-want) > 0.15 {
			t.Errorf("the %s page is turned by %g°", page.Side, got)
		}
	}
	if whole := once(t, master, plain()).Ink.Count(); total != whole {
		t.Errorf("the sides have %d pixels of ink, and the spread %d", total, whole)
	}

	cropped := plain().Set(geometry.Deskew, 1)
	whole := once(t, master, cropped).Placement.Angle
	cropped.Crop = image.Rect(530, 20, 980, 680)
	if own, old := once(t, master, cropped).Placement.Angle, once(t, master, cropped.Migrated(1)).Placement.Angle; math.Abs(own-2) > 0.15 || old != whole {
		t.Errorf("a crop is turned by %g°, and one of version 1 by %g° instead of %g°", own, old, whole)
	}
}

func TestASidewaysSpreadIsSplitAsItIsTurned(t *testing.T) {
	master, err := geometry.Transform{Size: image.Pt(1000, 700), Turns: 3}.Apply(t.Context(), facingPages(0, 0))
	if err != nil {
		t.Fatal(err)
	}
	r := plain().Set(geometry.Split, geometry.SplitAuto).Set(geometry.Turns, 1)
	division, err := Divide(t.Context(), master, r)
	if err != nil {
		t.Fatal(err)
	}
	if ink := frame.Bounds(once(t, master, division.Pages(r)[0]).Ink); ink.Min.X != 60 || ink.Max.X > 430 {
		t.Errorf("the first page's writing covers %v", ink)
	}
}

// A mark on the master, a white zone and a brush stroke must go to the same place.
func TestCorrectionsStayOnTheirSpot(t *testing.T) {
	g := raster.NewBitmap(1000, 700)
	g.Fill(image.Rect(700, 300, 712, 312), true)
	master, curve := raster.NewImage(g.Gray()), geometry.NewCurve(g.Bounds(), 5, 3)
	curve.Points[7].X, curve.Points[8].Y, curve.Points[8].X = 520, 390, 730
	for n := range 16 {
		r := plain().Set(geometry.Turns, float64(n%3))
		if n&1 != 0 {
			r.Side, r.Gutter = geometry.Right, slanted
		}
		if n&2 != 0 {
			r.Curve = curve
		}
		if n&4 != 0 {
			r.Crop = image.Rect(400, 100, 900, 600)
		}
		if n&8 != 0 {
			r = r.Set(geometry.Deskew, 1).Set(geometry.Angle, 6)
		}
		c := New(master)
		exact, err := c.Run(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		mark := frame.Bounds(exact.Ink)
		if x, y := exact.Placement.ToMaster(float64(mark.Min.X+mark.Max.X)/2, float64(mark.Min.Y+mark.Max.Y)/2); math.Hypot(x-706, y-306) > 1.5 {
			t.Errorf("%04b: the mark is at %g, %g", n, x, y)
		}
		draft, err := c.Draft(t.Context(), r, mark.Inset(-40), exact)
		if err != nil {
			t.Fatal(err)
		}
		if off := frame.Bounds(draft.Ink).Add(draft.Region.Min).Min.Sub(mark.Min); max(off.X, -off.X, off.Y, -off.Y) > 2 {
			t.Errorf("%04b: the draft is off by %v", n, off)
		}
		box, diamond, brush := r, r, r
		box.Zones = []recipe.Zone{{Area: image.Rect(697, 297, 715, 315)}}
		diamond.Zones = []recipe.Zone{recipe.Zone{}.WithOutline(geometry.Polygon{{X: 706, Y: 291}, {X: 721, Y: 306}, {X: 706, Y: 321}, {X: 691, Y: 306}})}
		brush.Strokes = []recipe.Stroke{{Radius: 9, Points: []recipe.Point{{X: 520, Y: 306}, {X: 900, Y: 306}}}}
		for i, erased := range []recipe.Recipe{box, diamond, brush} {
			if left := once(t, master, erased).Ink.Count(); left > 0 {
				t.Errorf("%04b: correction %d leaves %d pixels", n, i, left)
			}
		}
	}
}

func TestAPictureZoneKeepsItsTones(t *testing.T) {
	master, r := small(), plain()
	r.Zones = []recipe.Zone{
		recipe.Zone{Kind: recipe.PictureZone}.WithOutline(geometry.Polygon{{X: 20, Y: 20}, {X: 220, Y: 20}, {X: 20, Y: 220}}),
		{Kind: recipe.TextZone, Area: image.Rect(30, 30, 50, 50)},
	}
	result := once(t, master, r)
	out, err := result.Output(t.Context(), OutputOptions{})
	if err != nil {
		t.Fatal(err)
	}
	got, text := out.Picture.(*raster.Image).Planes[0], once(t, master, plain())
	for p, picture := range map[image.Point]bool{{60, 60}: true, {25, 190}: true, {40, 40}: false, {200, 200}: false} {
		want := text.Ink.Gray().At(p.X, p.Y)
		if picture {
			want = master.Planes[0].At(p.X, p.Y)
		}
		if got.At(p.X, p.Y) != want {
			t.Errorf("%v is %d, want %d", p, got.At(p.X, p.Y), want)
		}
	}
	if out, err = result.Output(t.Context(), OutputOptions{Bitonal: true}); err != nil || !out.Picture.(*raster.Bitmap).Equal(text.Ink) || len(out.Notes) != 1 {
		t.Errorf("in black and white: %v, %q", err, out.Notes)
	}
	if result.Digest() == text.Digest() {
		t.Error("the digest misses the picture")
	}
}
