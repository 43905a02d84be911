package neural

import (
	"context"
	"errors"
	"image"
	"math/rand/v2"
	"testing"

	"inklift/internal/cache"
	"inklift/processing/method"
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

// page returns a small scan with writing, show-through and a solid.
func page(t *testing.T) *method.Input {
	t.Helper()
	scan, err := corpus.ReadPNG("../internal/likelihood/testdata/page.png")
	if err != nil {
		t.Fatal(err)
	}
	return inputOf(scan)
}

func TestPagesOfAnySizeHaveEveryStage(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {1, 70}, {70, 1}, {2, 3}, {17, 33}, {4200, 5}} {
		gray := corpus.Noise(1, size.X, size.Y)
		for _, color := range []*raster.Image{nil, raster.NewImage(gray), raster.NewImage(gray, gray.Invert(), gray)} {
			result := clean(t, &method.Input{Gray: gray, Color: color, Shown: true, Cache: new(cache.Store)})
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

func TestSensitivityRethresholdsTheRememberedOdds(t *testing.T) {
	in := page(t)
	in.Shown, in.Cache = true, new(cache.Store)
	last, odds := raster.NewBitmap(in.Gray.W, in.Gray.H), clean(t, in).Likelihood
	for _, value := range []float64{sensitivity.Min, 30, sensitivity.Default, 70, sensitivity.Max} {
		in.Values = setting.Values{sensitivity.Key: value}
		result := clean(t, in)
		if result.Likelihood != odds || last.AndNot(result.Ink).Count() > 0 || result.Ink.Count() <= last.Count() {
			t.Fatalf("sensitivity %v runs the network again, or does not add to the ink", value)
		}
		last = result.Ink
	}
}

func TestCancelledRunFails(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Method.Run(ctx, page(t)); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}
