package combined

import (
	"image"
	"math"
	"slices"
	"testing"

	"inklift/processing/internal/region"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func TestHeightRuleIsARunningSum(t *testing.T) {
	// The mean area is 40, so the heights 1, 4, 5 and 9 add 0.025, 0.5, 0.625 and 2.85.
	ink := boxes(image.Rect(0, 0, 1, 1), image.Rect(10, 0, 15, 4), image.Rect(20, 0, 25, 5), image.Rect(30, 0, 42, 9), image.Rect(42, 0, 48, 1))
	components, err := region.Label(t.Context(), ink)
	if err != nil {
		t.Fatal(err)
	}
	if got := leastHeight(components, ink.H); got != 5 {
		t.Errorf("got %d, want 5", got)
	}
}

func TestDistanceMatchesASearchOfAllPixels(t *testing.T) {
	for _, ink := range []*raster.Bitmap{corpus.Noise(1, 200, 40).Threshold(0), boxes(image.Rect(130, 3, 131, 4)).Crop(image.Rect(0, 0, 300, 9))} {
		for i := range ink.W * ink.H {
			p, want := image.Pt(i%ink.W, i/ink.W), deepest*deepest
			eachPixel(ink, func(x, y int) { want = min(want, (x-p.X)*(x-p.X)+(y-p.Y)*(y-p.Y)) })
			if got := squaredDistance(ink, p, 10); got != max(want, 10) {
				t.Fatalf("%v: got %d, want %d", p, got, max(want, 10))
			}
		}
	}
}

func TestSlopesMatchTheirDefinition(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {2, 7}, {71, 203}} {
		page := corpus.Noise(1, size.X, size.Y)
		at := func(x, y int) float64 { return float64(page.At(min(max(x, 0), page.W-1), min(max(y, 0), page.H-1))) }
		square := func(x, y int) float64 {
			var across, down float64
			for i, weight := range []float64{1, 2, 1} {
				across += weight * (at(x+1, y+i-1) - at(x-1, y+i-1))
				down += weight * (at(x+i-1, y+1) - at(x+i-1, y-1))
			}
			return across*across + down*down
		}
		for _, cell := range []int{2, 3} {
			slopes, edgeLevels, err := traceSlopes(t.Context(), page, cell)
			if err != nil {
				t.Fatal(err)
			}
			bell := []float64{1, 4, 6, 4, 1}
			for i := range page.Pix {
				x, y := i%page.W, i/page.W
				if want := uint8(min(math.Sqrt(square(x, y))/4, 255)); slopes.At(x, y) != want {
					t.Fatalf("%v: the slope at %d, %d is %d, want %d", size, x, y, slopes.At(x, y), want)
				}
				var weights, sum float64
				for v := max(y/cell-2, 0) * cell; v < min((y/cell+3)*cell, page.H); v++ {
					for u := max(x/cell-2, 0) * cell; u < min((x/cell+3)*cell, page.W); u++ {
						weight := square(u, v) * bell[u/cell-x/cell+2] * bell[v/cell-y/cell+2]
						weights, sum = weights+weight, sum+weight*at(u, v)
					}
				}
				if got, want := edgeLevels.At(x/cell, y/cell), math.Round(sum/max(weights, 1)); float64(got) != want {
					t.Fatalf("%v, cell %d: the edge level at %d, %d is %d, want %v", size, cell, x, y, got, want)
				}
			}
		}
	}
}

func TestPassMarkFallsBetweenKindsOfMark(t *testing.T) {
	for name, c := range map[string]struct {
		scores []float64
		kept   int
	}{
		"a faded line":  {[]float64{2, 2, 1.9, 1, 0.95, 0.85, 0.3}, 6},
		"show-through":  {[]float64{2, 2, 1.9, 1.05, 0.9, 0.8, 0.7, 0.6, 0.5}, 3},
		"a noisy page":  {[]float64{1.15, 1.1, 0.7, 0.6, 0.6, 0.5}, 2},
		"an empty page": {[]float64{0.9, 0.8}, 0},
	} {
		mark := passMark(c.scores, slices.Repeat([]outline{{length: 100}}, len(c.scores)))
		if kept := slices.IndexFunc(c.scores, func(score float64) bool { return score < mark }); kept != c.kept {
			t.Errorf("%s: %.2f keeps %d marks, want %d", name, mark, kept, c.kept)
		}
	}
}
