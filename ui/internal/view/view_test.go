package view

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

var backdrop = color.RGBA{R: 1, G: 2, B: 3, A: 255}

func render(scene Scene, v Viewport) *image.RGBA {
	dst := image.NewRGBA(image.Rectangle{Max: v.Size})
	scene.Draw(dst, v, backdrop)
	return dst
}

func TestMagnifiedPixelsAreCrispSquares(t *testing.T) {
	gray := corpus.Noise(1, 90, 70)
	for _, picture := range []raster.Picture{gray, gray.Threshold(127)} {
		levels := raster.FromStd(picture.Std()).Luma()
		v := Viewport{Size: image.Pt(201, 150), X: 80.3, Y: 9.7, Zoom: 4}
		dst := render(Scene{Base: NewLayer(picture, image.Point{}, 0)}, v)
		for i := range v.Size.X * v.Size.Y {
			x, y := i%v.Size.X, i/v.Size.X
			px, py := v.ToPage(float64(x)+0.5, float64(y)+0.5)
			want := backdrop
			if at := image.Pt(int(math.Floor(px)), int(math.Floor(py))); at.In(levels.Bounds()) {
				level := levels.At(at.X, at.Y)
				want = color.RGBA{R: level, G: level, B: level, A: 255}
			}
			if got := dst.RGBAAt(x, y); got != want {
				t.Fatalf("%T at (%d, %d): got %v, want %v", picture, x, y, got, want)
			}
		}
	}
}

func TestAHairlineNeverVanishes(t *testing.T) {
	for column := 300; column < 316; column++ {
		ink := raster.NewBitmap(800, 800)
		ink.Fill(image.Rect(column, 0, column+1, 800), true)
		layer := NewLayer(ink, image.Point{}, 0)
		for _, side := range []int{50, 67, 100, 133, 199, 401, 700} {
			dst := render(Scene{Base: layer}, Fit(ink.Bounds(), image.Pt(side, side)))
			if darkest := slices.Min(dst.Pix[dst.Stride*(side/2):][:dst.Stride]); darkest == 255 {
				t.Errorf("column %d vanishes at %d pixels", column, side)
			}
		}
	}
}

func TestEachCopyInAPyramidIsTheMeanOfTheOneBefore(t *testing.T) {
	for _, size := range []image.Point{{302, 71}, {256, 128}, {257, 65}, {255, 3}, {129, 1}, {1, 131}, {66, 70}} {
		checkPyramids(t, corpus.Noise(2, size.X, size.Y))
	}
}

func checkPyramids(t *testing.T, gray *raster.Gray) {
	t.Helper()
	for picture, want := range map[raster.Picture]*raster.Gray{gray: gray, gray.Threshold(127): gray.Threshold(127).Gray()} {
		for depth, planes := range NewLayer(picture, image.Point{}, 0).planes {
			for y := range want.H {
				from := y * 7 % want.W
				for i, got := range planes[0].row(y, from, want.W, make([]uint8, want.W)) {
					if difference := int(got) - int(want.At(from+i, y)); difference < -1 || difference > 1 {
						t.Fatalf("%T of %v, copy %d, pixel %d,%d: got %d, want %d", picture, gray.Bounds().Max, depth, from+i, y, got, want.At(from+i, y))
					}
				}
			}
			want = want.Halve()
		}
	}
}

func TestACacheDrawsWhatItsSceneDoesAfterEachChange(t *testing.T) {
	layer := func(picture raster.Picture) *Layer { return NewLayer(picture, image.Point{}, 0) }
	gray, ramp := corpus.Noise(3, 90, 70), &[256]color.RGBA{}
	scene, v, behind := Scene{Base: layer(gray)}, Fit(gray.Bounds(), image.Pt(40, 50)), backdrop
	var cache Cache
	for i, change := range []func(){
		func() {},
		func() {},
		func() { scene.Base = layer(corpus.Noise(4, 90, 70)) },
		func() { scene.Tints = []Tint{{Mask: layer(gray.Threshold(60))}} },
		func() { scene.Tints = []Tint{{Mask: scene.Tints[0].Mask, Color: color.RGBA{R: 255}}} },
		func() { v = v.Panned(3, 0) },
		func() { v.Size = image.Pt(50, 40) },
		func() { behind.R = 200 },
		func() { scene.Ramp = ramp },
		func() { scene = Scene{} },
	} {
		change()
		got, want := image.NewRGBA(image.Rectangle{Max: v.Size}), image.NewRGBA(image.Rectangle{Max: v.Size})
		cache.Set(scene)
		cache.Draw(got, v, behind)
		if scene.Draw(want, v, behind); !slices.Equal(got.Pix, want.Pix) {
			t.Errorf("stale pixels after change %d", i)
		}
		clear(got.Pix) // as the marks drawn over it do
	}
}

func TestTintsColourOnlyTheirInk(t *testing.T) {
	paper, mask := raster.NewBitmap(2, 1), raster.NewBitmap(2, 1)
	mask.Set(1, 0, true)
	red := color.RGBA{R: 255, A: 255}
	scene := Scene{Base: NewLayer(paper, image.Point{}, 0), Tints: []Tint{{Mask: NewLayer(mask, image.Point{}, 0), Color: red}}}
	if dst := render(scene, Fit(paper.Bounds(), image.Pt(2, 1))); dst.RGBAAt(0, 0).G != 255 || dst.RGBAAt(1, 0) != red {
		t.Fatalf("got %v", dst.Pix)
	}
}

func TestZoomKeepsThePageUnderThePointer(t *testing.T) {
	v := Fit(image.Rect(0, 0, 2480, 3508), image.Pt(330, 290))
	x, y := v.ToPage(101, 57)
	for _, zoom := range []float64{0.25, 1, 8} {
		if sx, sy := v.Zoomed(zoom, 101, 57).ToScreen(x, y); math.Hypot(sx-101, sy-57) > 1 {
			t.Errorf("zoom %v: the place moved to (%v, %v)", zoom, sx, sy)
		}
	}
}

func TestRectanglesAreDrawnMovedAndResized(t *testing.T) {
	page, r := image.Rect(0, 0, 500, 400), image.Rect(100, 100, 200, 160)
	grab := func(x, y float64) grip {
		grip, ok := grabRectangle(r, x, y, 5)
		if !ok {
			t.Fatalf("no grip at (%v, %v)", x, y)
		}
		return grip
	}
	for name, c := range map[string]struct{ got, want image.Rectangle }{
		"down and right":    {newGrip(100.2, 99.8).to(200.4, 160, page), r},
		"up and left":       {newGrip(200, 160).to(100, 100, page), r},
		"up and right":      {newGrip(100, 160).to(200, 100, page), r},
		"past the page":     {newGrip(-30, 380).to(20, 900, page), image.Rect(0, 380, 20, 400)},
		"moved":             {grab(150, 130).to(160, 110, page), r.Add(image.Pt(10, -20))},
		"moved to the edge": {grab(150, 130).to(900, 130, page), r.Add(image.Pt(300, 0))},
		"one edge":          {grab(202, 130).to(232, 999, page), image.Rect(100, 100, 230, 160)},
		"a corner, through": {grab(100, 100).to(250, 200, page), image.Rect(200, 160, 250, 200)},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
	if _, ok := grabRectangle(r, 210, 130, 5); ok {
		t.Error("a grip out of reach")
	}
}
