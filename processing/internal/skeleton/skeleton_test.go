package skeleton

import (
	"context"
	"errors"
	"image"
	"testing"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// plainPass is one pass of Guo and Hall's algorithm, a pixel at a time.
func plainPass(ink *raster.Bitmap, second bool) *raster.Bitmap {
	around := [8]image.Point{{1, 0}, {1, -1}, {0, -1}, {-1, -1}, {-1, 0}, {-1, 1}, {0, 1}, {1, 1}}
	out := ink.Clone()
	for i := range ink.W * ink.H {
		p := image.Pt(i%ink.W, i/ink.W)
		x := func(n int) int {
			if q := p.Add(around[n%8]); q.In(ink.Bounds()) && ink.At(q.X, q.Y) {
				return 1
			}
			return 0
		}
		var crossings, n1, n2, side int
		for n := 0; n < 8; n += 2 {
			crossings += (1 - x(n)) & (x(n+1) | x(n+2))
			n1 += x(n) | x(n+1)
			n2 += x(n+1) | x(n+2)
		}
		if second {
			side = 4
		}
		if n := min(n1, n2); crossings == 1 && n >= 2 && n <= 3 && (x(side+1)|x(side+2)|(1-x(side+7)))&x(side) == 0 {
			out.Set(p.X, p.Y, false)
		}
	}
	return out
}

func TestThinMatchesItsDefinitionAndKeepsComponents(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {2, 2}, {64, 30}, {140, 50}} {
		noise := corpus.Noise(1, size.X, size.Y)
		for _, ink := range []*raster.Bitmap{noise.Threshold(128), noise.Threshold(255), morph.Dilate(morph.Dilate(noise.Threshold(9)))} {
			want := ink
			for last := raster.NewBitmap(0, 0); !want.Equal(last); {
				last, want = want, plainPass(plainPass(want, false), true)
			}
			got, err := Thin(t.Context(), ink)
			if err != nil || !got.Equal(want) {
				t.Fatalf("%v: wrong skeleton, error %v", size, err)
			}
			if kept, err := region.Touching(t.Context(), ink, got); err != nil || !kept.Equal(ink) {
				t.Errorf("%v: a component vanished, error %v", size, err)
			}
		}
	}
}

func TestPeelStopsEarly(t *testing.T) {
	ink := raster.NewBitmap(90, 40).Invert()
	got, err := Peel(t.Context(), ink, 2)
	if want := plainPass(plainPass(plainPass(plainPass(ink, false), true), false), true); err != nil || !got.Equal(want) {
		t.Errorf("wrong pixels, error %v", err)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Thin(ctx, raster.NewBitmap(9, 9).Invert()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkThinSolidPage(b *testing.B) {
	ink := raster.NewBitmap(2480, 3508).Invert()
	for b.Loop() {
		if _, err := Thin(b.Context(), ink); err != nil {
			b.Fatal(err)
		}
	}
}
