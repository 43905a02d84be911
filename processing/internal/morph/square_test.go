package morph

import (
	"image"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func TestSquaresEqualRepeatedSteps(t *testing.T) {
	specks := corpus.Noise(1, 333, 300).Threshold(0).And(corpus.Noise(2, 333, 300).Threshold(1))
	if specks.Count() == 0 {
		t.Fatal("the page has no specks")
	}
	grown, shrunk := specks, specks.Invert()
	for reach := range 140 {
		if !DilateBy(specks, reach).Equal(grown) || !ErodeBy(specks.Invert(), reach).Equal(shrunk) {
			t.Fatalf("a reach of %d differs", reach)
		}
		grown, shrunk = Dilate(grown), Erode(shrunk)
	}
}

func TestBroadest(t *testing.T) {
	for _, side := range []int{0, 1, 2, 3, 6, 7, 8, 15, 16, 17, 64, 129, 200, 279} {
		ink := raster.NewBitmap(300, 290)
		ink.Fill(image.Rect(0, 3, 295, 3+side), true)
		if got, want := Broadest(ink), max(side-1+side%2, 0); got != want {
			t.Fatalf("a band of %d pixels gives %d, want %d", side, got, want)
		}
	}
}
