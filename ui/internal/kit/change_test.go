package kit

import (
	"image"
	"math/rand/v2"
	"testing"
)

func TestDifferingIsTheBoxOfTheChangedPixels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		picture := image.NewRGBA(image.Rect(0, 0, 1+random.IntN(9), 1+random.IntN(9)))
		var want image.Rectangle
		for range random.IntN(4) {
			x, y := random.IntN(picture.Rect.Dx()), random.IntN(picture.Rect.Dy())
			picture.Pix[picture.PixOffset(x, y)+random.IntN(4)] = 1
			want = want.Union(image.Rect(x, y, x+1, y+1))
		}
		if got := differing(picture, make([]uint8, len(picture.Pix))); got != want {
			t.Fatalf("in %v: got %v, want %v", picture.Rect, got, want)
		}
	}
}
