package background

import (
	"context"
	"errors"
	"image"
	"math"
	"runtime"
	"slices"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// plainPass is one pass of Algorithm 1.
func plainPass(page *raster.Gray, mask *raster.Bitmap, flipX, flipY bool) []float64 {
	levels, open := make([]float64, len(page.Pix)), mask.Invert()
	for i := range page.Pix {
		x, y := i%page.W, i/page.W
		if flipX {
			x = page.W - 1 - x
		}
		if flipY {
			y = page.H - 1 - y
		}
		level := float64(page.At(x, y))
		if !open.At(x, y) {
			sum, count := 0.0, 0.0
			for _, p := range []image.Point{{x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}} {
				if p.In(page.Bounds()) && !mask.At(p.X, p.Y) {
					sum, count = sum+float64(page.At(p.X, p.Y)), count+1
				} else if p.In(page.Bounds()) && open.At(p.X, p.Y) {
					sum, count = sum+levels[p.Y*page.W+p.X], count+1
				}
			}
			level = sum / count
		}
		levels[y*page.W+x] = level
		open.Set(x, y, true)
	}
	return levels
}

var sizes = []image.Point{{1, 1}, {1, 9}, {9, 1}, {2, 2}, {8, 5}, {64, 20}, {131, 77}}

func TestInpaintingFollowsItsDefinition(t *testing.T) {
	for _, size := range sizes {
		for _, density := range []int{40, 200, 254} {
			page, mask := corpus.Noise(1, size.X, size.Y), corpus.Noise(2, size.X, size.Y).Threshold(density)
			for _, corner := range []image.Point{{0, 0}, {size.X - 1, 0}, {0, size.Y - 1}, {size.X - 1, size.Y - 1}} {
				mask.Set(corner.X, corner.Y, false)
			}
			darkest, mean, err := inpaint(t.Context(), page, mask)
			if err != nil {
				t.Fatal(err)
			}
			a, b := plainPass(page, mask, false, false), plainPass(page, mask, true, false)
			c, d := plainPass(page, mask, false, true), plainPass(page, mask, true, true)
			for i := range page.Pix {
				wantDarkest, wantMean := min(a[i], b[i], c[i], d[i]), (a[i]+b[i]+c[i]+d[i])/4
				if math.Abs(float64(darkest.Pix[i])-wantDarkest) > 1.5 || math.Abs(float64(mean.Pix[i])-wantMean) > 2 {
					t.Fatalf("%v, pixel %d: darkest %d and mean %d, want %.2f and %.2f", size, i, darkest.Pix[i], mean.Pix[i], wantDarkest, wantMean)
				}
			}
		}
	}
}

func TestMaskedCornersTakeThePaperLevel(t *testing.T) {
	mask := raster.NewBitmap(40, 30).Invert()
	mask.Set(20, 10, false)
	page := mask.Gray()
	for _, m := range []*raster.Bitmap{mask, raster.NewBitmap(40, 30).Invert()} {
		darkest, _, err := inpaint(t.Context(), page, m)
		if err != nil || slices.Min(darkest.Pix) != 255 {
			t.Errorf("the background is not white: %v", err)
		}
	}
}

func TestEveryPathGivesTheSamePixels(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	defer func(had bool) { useVectors = had }(useVectors)
	paths := []bool{false, useVectors}
	for _, size := range sizes {
		var results []*Result
		for i, vectors := range paths {
			useVectors = vectors
			runtime.GOMAXPROCS(1 + 4*i)
			result, err := normalize(t.Context(), corpus.Noise(3, size.X, size.Y), 7, -0.9)
			if err != nil {
				t.Fatal(err)
			}
			results = append(results, result)
		}
		a, b := results[0], results[1]
		if !slices.Equal(a.Background.Pix, b.Background.Pix) || !slices.Equal(a.Normalized.Pix, b.Normalized.Pix) || *a.Paper != *b.Paper {
			t.Errorf("%v: the paths differ", size)
		}
	}
}

// shaded returns upright strokes at half the level of paper that darkens to the left.
func shaded() (*raster.Gray, *raster.Bitmap) {
	page, strokes := raster.NewGray(300, 80), raster.NewBitmap(300, 80)
	for x := 10; x < 290; x += 20 {
		strokes.Fill(image.Rect(x, 20, x+4, 60), true)
	}
	for i := range page.Pix {
		page.Pix[i] = uint8(90 + i%page.W/2)
		if strokes.At(i%page.W, i/page.W) {
			page.Pix[i] /= 2
		}
	}
	return page, strokes
}

func TestOneThresholdSuitsANormalizedPage(t *testing.T) {
	page, strokes := shaded()
	result, err := normalize(t.Context(), page, 61, -0.2)
	if err != nil {
		t.Fatal(err)
	}
	levels := result.Normalized.Pix
	if slices.Min(levels) != slices.Min(page.Pix) || slices.Max(levels) != slices.Max(page.Pix) {
		t.Errorf("the levels span %d to %d, unlike the page's", slices.Min(levels), slices.Max(levels))
	}
	if !result.Normalized.Threshold(110).Equal(strokes) {
		t.Error("the threshold does not find the strokes")
	}
}

func TestFlattenIgnoresALightSpeckInABlackArea(t *testing.T) {
	page, strokes := shaded()
	clear(page.Pix[:10*page.W])
	page.Pix[3*page.W+50] = 255
	mask := strokes.Clone()
	mask.Set(50, 3, true)
	result, err := Flatten(t.Context(), page, mask)
	if err != nil {
		t.Fatal(err)
	}
	if paper, ink := result.Normalized.At(100, 40), result.Normalized.At(111, 40); paper-ink < 100 {
		t.Errorf("paper is %d and ink %d", paper, ink)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	page, strokes := shaded()
	if _, err := Divide(ctx, page, strokes); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkNormalize(b *testing.B) {
	page := corpus.A4(b)
	for b.Loop() {
		if _, err := normalize(b.Context(), page, 61, -0.2); err != nil {
			b.Fatal(err)
		}
	}
}

// normalize is Divide under Mask. The paper uses a size of 61 and a k of -0.2.
func normalize(ctx context.Context, g *raster.Gray, size int, k float64) (*Result, error) {
	mask, err := Mask(ctx, g, size, k)
	if err != nil {
		return nil, err
	}
	return Divide(ctx, g, mask)
}
