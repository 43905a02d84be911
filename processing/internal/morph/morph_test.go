package morph

import (
	"image"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func TestOperationsMatchTheirDefinitions(t *testing.T) {
	// Square counts the ink in the 3×3 square, and cross without its corners.
	operations := map[string]struct {
		fast  func(*raster.Bitmap) *raster.Bitmap
		plain func(ink bool, square, cross int) bool
	}{
		"Dilate":  {Dilate, func(_ bool, square, _ int) bool { return square > 0 }},
		"Erode":   {Erode, func(_ bool, square, _ int) bool { return square == 9 }},
		"Outline": {Outline, func(ink bool, square, _ int) bool { return ink && square < 9 }},
		"Contour": {Contour, func(ink bool, _, cross int) bool { return ink && cross < 5 }},
	}
	for name, operation := range operations {
		for _, size := range []image.Point{{1, 1}, {3, 3}, {64, 9}, {65, 9}, {128, 2}, {150, 140}} {
			for _, density := range []int{15, 128, 240, 255} {
				ink, want := corpus.Noise(1, size.X, size.Y).Threshold(density), raster.NewBitmap(size.X, size.Y)
				for i := range size.X * size.Y {
					x, y := i%size.X, i/size.X
					cross := ink.Crop(image.Rect(x-1, y, x+2, y+1)).Count() + ink.Crop(image.Rect(x, y-1, x+1, y+2)).Count() - 1
					want.Set(x, y, operation.plain(ink.At(x, y), ink.Crop(image.Rect(x-1, y-1, x+2, y+2)).Count(), cross))
				}
				if !operation.fast(ink).Equal(want) {
					t.Errorf("%s is wrong at size %v, density %d", name, size, density)
				}
			}
		}
	}
}
