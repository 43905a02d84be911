package cleanup_test

import (
	"image"
	"slices"
	"testing"

	"inklift/processing/cleanup"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
	"inklift/processing/reason"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func finish(t testing.TB, ink, bed *raster.Bitmap, values setting.Values) (page, removed *raster.Bitmap) {
	t.Helper()
	cleared := must(cleanup.ClearMargins(t.Context(), ink, bed, values, nil, nil))
	done := must(cleanup.Finish(t.Context(), cleared.Ink, values, nil))
	if reasons := slices.Concat(cleared.Reasons, done.Reasons); reasons != nil {
		removed = must(reasons.Union(t.Context(), ink.Bounds().Size(), reason.Margin, reason.Speck))
	}
	return done.Ink, removed
}

func boxes(w, h int, filled ...image.Rectangle) *raster.Bitmap {
	b := raster.NewBitmap(w, h)
	for _, r := range filled {
		b.Fill(r, true)
	}
	return b
}

func TestFinishSharesTheInkOrClearsTheBed(t *testing.T) {
	ink := boxes(70, 20, image.Rect(0, 5, 70, 9))
	if page, removed := finish(t, ink, nil, nil); page != ink || removed != nil {
		t.Error("with nothing to do, the ink was copied or specks were reported")
	}
	if page, _ := finish(t, ink, boxes(70, 20, image.Rect(0, 0, 10, 20)), setting.Values{cleanup.Margins.Key: 0}); !page.Equal(boxes(70, 20, image.Rect(10, 5, 70, 9))) {
		t.Error("the bed was not cleared")
	}
}

func transposed(b *raster.Bitmap) *raster.Bitmap {
	out := raster.NewBitmap(b.H, b.W)
	for i := range b.W * b.H {
		out.Set(i/b.W, i%b.W, b.At(i%b.W, i/b.W))
	}
	return out
}

func TestDespeckleSparesDotsPunctuationAndLeaders(t *testing.T) {
	const text = "Minims; jiffy: it is. Wait... näive!\nIndex . . . . . . . . . . . . . . 12\nFinis ........................ 345\nList  .    .    .    .    .    .    7"
	for _, size := range []int{22, 40, 80} {
		w, h := 20*size, 11*size
		writing := lettering(w, h, text, float64(size), image.Pt(size, 2*size)).Threshold(150)
		dirt, random := raster.NewBitmap(w, h), seeded(size)
		for i := range 12 { // as large as dots, but far from the writing
			corner := image.Pt((1+i)*size*3/2+random.IntN(size/2), 8*size+random.IntN(5*size/2))
			dirt.Fill(image.Rect(0, 0, size/9, size/9).Add(corner), true)
		}
		for range 300 { // too small to have been written, wherever they are
			if p := image.Pt(random.IntN(w), random.IntN(h)); writing.Or(dirt).Crop(image.Rectangle{p, p}.Inset(-2)).Count() == 0 {
				dirt.Set(p.X, p.Y, true)
			}
		}
		for _, direction := range []string{"across", "down"} {
			page, removed := finish(t, writing.Or(dirt), nil, setting.Values{"despeckle": float64(size * size / 35)})
			if !page.Equal(writing) || !removed.Equal(dirt) {
				t.Errorf("size %d, %s: lost %d pixels of writing and kept %d of dirt", size, direction, writing.AndNot(page).Count(), page.And(dirt).Count())
			}
			writing, dirt = transposed(writing), transposed(dirt)
		}
	}
}

func TestDespeckleKeepsRealWriting(t *testing.T) {
	small, lost := 0, 0
	for _, page := range allPages(t) {
		parts := must(region.Label(t.Context(), page.Truth))
		dots := parts.Keep(func(i int) bool { return parts.Area(i) >= 9 && parts.Area(i) <= 60 })
		_, removed := finish(t, page.Truth, nil, setting.Values{"despeckle": 60})
		small, lost = small+dots.Count(), lost+removed.And(dots).Count()
	}
	if t.Logf("lost %d of the %d pixels in small marks", lost, small); 100*lost > 10*small {
		t.Error("too many")
	}
}

func TestHolesAreFilledUpToTheirSize(t *testing.T) {
	block := boxes(80, 30, image.Rect(0, 2, 78, 28))
	small, large, notch := image.Rect(62, 5, 65, 8), image.Rect(20, 10, 22, 15), image.Rect(0, 10, 2, 12)
	page, _ := finish(t, block.AndNot(boxes(80, 30, small, large, notch)), nil, setting.Values{"holes": 9})
	if !page.Equal(block.AndNot(boxes(80, 30, large, notch))) {
		t.Error("want only the enclosed hole of nine pixels filled")
	}
}

func TestWeightMovesTheOutline(t *testing.T) {
	bar := image.Rect(60, 0, 76, 40) // across the end of a word
	for weight := -5; weight <= 5; weight++ {
		page, _ := finish(t, boxes(130, 40, bar), nil, setting.Values{"weight": float64(weight)})
		if !page.Equal(boxes(130, 40, image.Rect(bar.Min.X-weight, 0, bar.Max.X+weight, 40))) {
			t.Errorf("weight %d left %d pixels", weight, page.Count())
		}
	}
}

func TestThinningBreaksNoStrokeAndLosesNoDot(t *testing.T) {
	_, ink := printedPage()
	ink.Fill(image.Rect(5, 410, 600, 411), true)
	count := func(b *raster.Bitmap) int { return must(region.Label(t.Context(), b)).Len() }
	for _, weight := range []float64{-1, -2, -5} {
		page, _ := finish(t, ink, nil, setting.Values{"weight": weight})
		if count(page) != count(ink) || page.AndNot(ink).Count() > 0 || 10*page.Count() > 7*ink.Count() {
			t.Errorf("weight %g: %d marks of %d pixels became %d of %d", weight, count(ink), ink.Count(), count(page), page.Count())
		}
	}
}

func TestTonesKeepsTheInkOnWhite(t *testing.T) {
	g := corpus.Noise(1, 131, 70)
	want := paint(g.W, g.H, func(x, y int) float64 {
		if g.At(x, y) > 99 {
			return 255
		}
		return float64(g.At(x, y))
	})
	if !slices.Equal(cleanup.Tones(g, g.Threshold(99)).Pix, want.Pix) {
		t.Error("the tones differ")
	}
}

func BenchmarkFinish(b *testing.B) {
	page, noise := corpus.A4(b).Threshold(100), corpus.Noise(1, 2480, 3508).Threshold(60)
	for _, job := range []struct {
		name   string
		ink    *raster.Bitmap
		values setting.Values
	}{
		{"despeckle", page, setting.Values{"despeckle": 20}},
		{"despeckle noise", noise, setting.Values{"despeckle": 20}},
		{"holes", page, setting.Values{"holes": 20}},
		{"thinner", page, setting.Values{"weight": -1}},
		{"thicker", page, setting.Values{"weight": 2}},
	} {
		b.Run(job.name, func(b *testing.B) {
			for b.Loop() {
				finish(b, job.ink, nil, job.values)
			}
		})
	}
}
