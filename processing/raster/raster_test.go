package raster_test

import (
	"image"
	"image/color"
	"math/rand/v2"
	"slices"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// eachSize runs check on noise of sizes around the word and vector widths.
func eachSize(check func(g *raster.Gray, random *rand.Rand)) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, w := range []int{1, 2, 7, 31, 63, 64, 65, 130, 257} {
		for _, h := range []int{1, 3, 140} {
			check(corpus.Noise(random.Uint64(), w, h), random)
		}
	}
}

func anyRect(random *rand.Rand, g *raster.Gray) image.Rectangle {
	return image.Rect(random.IntN(g.W+9)-4, random.IntN(g.H+9)-4, random.IntN(g.W+9)-4, random.IntN(g.H+9)-4)
}

func TestThresholdAndHistogramFollowTheirDefinitions(t *testing.T) {
	eachSize(func(g *raster.Gray, random *rand.Rand) {
		var counts raster.Histogram
		for _, value := range g.Pix {
			counts[value]++
		}
		if *g.Histogram() != counts {
			t.Fatalf("%v: wrong histogram", g.Bounds())
		}
		if counts.Quantile(0) != int(slices.Min(g.Pix)) || counts.Quantile(1) != int(slices.Max(g.Pix)) {
			t.Fatalf("%v: wrong extremes", g.Bounds())
		}
		for _, level := range []int{-1, 0, random.IntN(256), 255} {
			want := raster.NewBitmap(g.W, g.H)
			for i, value := range g.Pix {
				want.Set(i%g.W, i/g.W, int(value) <= level)
			}
			if !g.Threshold(level).Equal(want) {
				t.Fatalf("%v: wrong ink at level %d", g.Bounds(), level)
			}
		}
	})
}

func TestBitmapOperationsAgreeWithGray(t *testing.T) {
	eachSize(func(g *raster.Gray, random *rand.Rand) {
		ink, r := g.Threshold(127), anyRect(random, g)
		if !ink.Crop(r).Equal(g.Crop(r).Threshold(127)) {
			t.Fatalf("%v: wrong crop to %v", g.Bounds(), r)
		}
		if !ink.Gray().Threshold(0).Equal(ink) || !ink.Invert().Equal(g.Invert().Threshold(127)) {
			t.Fatalf("%v: wrong Gray or Invert", g.Bounds())
		}
		box := raster.NewBitmap(g.W, g.H)
		box.Fill(r, true)
		inside := r.Intersect(g.Bounds())
		if box.Count() != inside.Dx()*inside.Dy() || box.And(ink).Count() != ink.Crop(r).Count() {
			t.Fatalf("%v: wrong fill of %v", g.Bounds(), r)
		}
		erased := ink.Clone()
		erased.Fill(r, false)
		if !erased.Equal(ink.AndNot(box)) || !erased.Or(box.And(ink)).Equal(ink) {
			t.Fatalf("%v: wrong erasure of %v", g.Bounds(), r)
		}
	})
}

func TestHalveIsTheMeanOfFour(t *testing.T) {
	eachSize(func(g *raster.Gray, _ *rand.Rand) {
		half := g.Halve()
		at := func(x, y int) int { return int(g.At(min(x, g.W-1), min(y, g.H-1))) }
		for i, got := range half.Pix {
			x, y := i%half.W*2, i/half.W*2
			if want := (at(x, y) + at(x+1, y) + at(x, y+1) + at(x+1, y+1) + 2) / 4; int(got) != want {
				t.Fatalf("%v: (%d, %d) is %d, want %d", g.Bounds(), x, y, got, want)
			}
		}
	})
}

func TestLumaOfPrimariesAndTransparency(t *testing.T) {
	src := image.NewNRGBA(image.Rect(5, 5, 9, 6))
	for x, c := range []color.NRGBA{{R: 255, A: 255}, {G: 255, A: 255}, {B: 255, A: 255}, {}} {
		src.SetNRGBA(5+x, 5, c)
	}
	if got, want := raster.FromStd(src).Luma().Pix, []uint8{76, 150, 29, 255}; !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}
