package kit

import (
	"image"
	"math/rand/v2"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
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

func TestACanvasOfPartPixelsIsStretched(t *testing.T) {
	test.NewApp()
	c := test.NewCanvas()
	c.SetScale(1.25)
	for size, want := range map[fyne.Size]bool{{Width: 400, Height: 200}: false, {Width: 401, Height: 200}: true, {Width: 400, Height: 202}: true} {
		if c.Resize(size); isStretched(c) != want {
			t.Errorf("%v: got %t", size, !want)
		}
	}
}
