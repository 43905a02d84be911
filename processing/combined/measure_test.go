package combined

import (
	"image"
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
