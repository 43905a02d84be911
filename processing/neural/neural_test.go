package neural

import (
	"context"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func clean(tb testing.TB, in *method.Input) *method.Result {
	tb.Helper()
	result, err := Method.Run(tb.Context(), in)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func inputOf(scan *raster.Image) *method.Input { return &method.Input{Gray: scan.Luma(), Color: scan} }

// fixture reads a picture that scripts/train/publish.py wrote.
func fixture(t *testing.T, name string) *raster.Image {
	t.Helper()
	scan, err := corpus.ReadPNG("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return scan
}

func TestOddsMatchPyTorch(t *testing.T) {
	model, err := shipped()
	if err != nil {
		t.Fatal(err)
	}
	page, want := fixture(t, "page.png"), fixture(t, "odds.png").Luma()
	got, err := newFeatures(page.Luma(), page.Planes).odds(t.Context(), model)
	if err != nil {
		t.Fatal(err)
	}
	worst := 0
	for i, level := range want.Pix {
		worst = max(worst, int(level)-int(got.Pix[i]), int(got.Pix[i])-int(level))
	}
	if fm := metric.FMeasure(got.Threshold(evenOdds), want.Threshold(evenOdds)); worst > 2 || fm < 99.8 {
		t.Fatalf("the odds differ by up to %d levels, and the ink has an F-measure of %.2f", worst, fm)
	}
}

func TestAnyNumberOfCoresGivesTheSameInk(t *testing.T) {
	in := inputOf(fixture(t, "page.png").EachPlane(func(g *raster.Gray) *raster.Gray { return corpus.Tile(g, 301, 799) }))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := clean(t, in).Ink
	runtime.GOMAXPROCS(5)
	if want.Count() == 0 || !clean(t, in).Ink.Equal(want) {
		t.Fatal("the results differ or are empty")
	}
}

func TestPagesOfAnySizeHaveEveryStage(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {1, 70}, {70, 1}, {2, 3}, {17, 33}, {4200, 5}} {
		gray := corpus.Noise(1, size.X, size.Y)
		for _, color := range []*raster.Image{nil, raster.NewImage(gray), raster.NewImage(gray, gray.Invert(), gray)} {
			result := clean(t, &method.Input{Gray: gray, Color: color, Memo: &method.Memo{}})
			if result.Ink.Bounds() != gray.Bounds() || !(result.Doubt >= 0 && result.Doubt <= 1) {
				t.Fatalf("%v: ink of %v, doubt %v", size, result.Ink.Bounds(), result.Doubt)
			}
			for _, stage := range Method.Stages {
				if view, err := result.Views[stage.Name](t.Context()); err != nil || view.Picture.Bounds() != gray.Bounds() {
					t.Fatalf("%v: stage %s is %v, %v", size, stage.Name, view, err)
				}
			}
		}
	}
}

func TestBlankLeavesStayBlank(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, leaf := range []struct{ tone, slope, grain float64 }{
		{0, 0, 0}, {128, 0, 0}, {255, 0, 0}, {230, 0, 2}, {200, 0, 8}, {240, -0.5, 4}, {40, 0, 4},
	} {
		gray := raster.NewGray(333, 250)
		for i := range gray.Pix {
			gray.Pix[i] = uint8(min(max(leaf.tone+leaf.slope*float64(i%gray.W)+leaf.grain*random.NormFloat64(), 0), 255))
		}
		if result := clean(t, &method.Input{Gray: gray}); result.Ink.Count() > len(gray.Pix)/10_000 || result.Doubt > 0.1 {
			t.Errorf("%+v: %d pixels of ink, doubt %.2f", leaf, result.Ink.Count(), result.Doubt)
		}
	}
}

func TestColourAloneMakesNoInk(t *testing.T) {
	in := inputOf(fixture(t, "page.png"))
	ink := clean(t, in).Ink.Count()
	in.Gray = in.Gray.Map((*[256]uint8)(slices.Repeat([]uint8{210}, 256)))
	if left := clean(t, in).Ink.Count(); left > 0 {
		t.Fatalf("%d of %d pixels are still ink in a flat grey", left, ink)
	}
}

func TestSensitivityRethresholdsTheRememberedOdds(t *testing.T) {
	in := inputOf(fixture(t, "page.png"))
	in.Memo = &method.Memo{}
	last := raster.NewBitmap(in.Gray.W, in.Gray.H)
	for _, value := range []float64{sensitivity.Min, 30, sensitivity.Default, 70, sensitivity.Max} {
		in.Values = setting.Values{sensitivity.Key: value}
		ink := clean(t, in).Ink
		if last.AndNot(ink).Count() > 0 || ink.Count() <= last.Count() {
			t.Fatalf("sensitivity %v does not add to the ink", value)
		}
		last, in.Gray, in.Color = ink, raster.NewGray(ink.W, ink.H), nil // only the memo has the page now
	}
}

func TestCancelledRunFails(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Method.Run(ctx, inputOf(fixture(t, "page.png"))); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

func TestDoubtLeavesOutTheRimsOfSureStrokes(t *testing.T) {
	odds := raster.NewGray(100, 100).Invert()
	for y := range odds.H {
		copy(odds.Row(y)[10:], []uint8{evenOdds, 0, 0, 0, 0, evenOdds})
		copy(odds.Row(y)[50:], []uint8{evenOdds, evenOdds + 1})
	}
	if got := doubt(odds); got != 0.25 {
		t.Fatalf("got %v, want 2 of 8 columns", got)
	}
}

func TestAMarkNeedsACoreOnlyWhereOthersHaveOne(t *testing.T) {
	const weak = evenOdds - 20
	for _, c := range []struct {
		others uint8
		kept   bool
	}{{0, false}, {weak - 5, true}} {
		odds := raster.NewGray(20, 1).Invert()
		copy(odds.Pix, []uint8{weak, 255, weak, c.others, c.others, c.others})
		ink, err := newVerdict(newOpinion(odds)).inkAt(t.Context(), 0)
		if err != nil || ink.At(0, 0) != c.kept || !ink.At(2, 0) {
			t.Errorf("beside odds of %d: ink %b, %v", c.others, ink.Words, err)
		}
	}
}

func TestStrokeWidthOfARing(t *testing.T) {
	ring := raster.NewBitmap(200, 200)
	for i := range 200 * 200 {
		ring.Set(i%200, i/200, math.Abs(math.Hypot(float64(i%200-100), float64(i/200-100))-80) < 3.5)
	}
	if got := metric.StrokeWidth(ring); math.Abs(got-7) > 0.15 {
		t.Fatalf("got %v, want 7", got)
	}
}

func TestEnlargeIsUndoneByHalving(t *testing.T) {
	waves := raster.NewGray(41, 37)
	for i := range waves.Pix {
		waves.Pix[i] = uint8(128 + 50*math.Sin(float64(i%41)/3) + 50*math.Cos(float64(i/41)/3))
	}
	for i, level := range enlarge(waves, 82, 74).Halve().Pix {
		if math.Abs(float64(level)-float64(waves.Pix[i])) > 3 {
			t.Fatalf("pixel %d went from %d to %d", i, waves.Pix[i], level)
		}
	}
}
