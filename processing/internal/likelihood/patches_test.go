package likelihood

import (
	"image"
	"testing"

	"inklift/internal/weights"
	"inklift/processing/internal/region"
	"inklift/processing/internal/unet"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/sample"
)

// skipping returns the patches of a page that get a run at full size, the marks
// that a run on all of it is sure of, and how many of those are lost.
func skipping(t *testing.T, page *raster.Gray) (wanted *raster.Bitmap, marks, lost int) {
	t.Helper()
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	model, err := unet.Shared(weights.Shipped.Pixel)
	must(err)
	mapped, err := pagemap.Read(t.Context(), page, nil)
	must(err)
	f := newFeatures(page, nil, writingOf(mapped))
	whole, err := f.odds(t.Context(), model)
	must(err)
	small, err := f.halved().odds(t.Context(), model)
	must(err)
	refined, err := f.refine(t.Context(), model, small)
	must(err)
	sure, err := region.Label(t.Context(), whole.Threshold(Even-sureCore))
	must(err)
	for _, kept := range sure.Overlap(refined.Threshold(Even)) {
		if kept == 0 {
			lost++
		}
	}
	return f.markedPatches(small), sure.Len(), lost
}

func TestBarePaperIsSkippedAndNoLoneMarkWithIt(t *testing.T) {
	page := sample.Paper(1200, 1600)
	sample.Typeset(page, image.Rect(100, 100, 1100, 300), 0, 1)
	lone := []struct {
		box  image.Rectangle
		tone uint8
	}{
		{image.Rect(300, 600, 304, 604), 40},     // a full stop
		{image.Rect(638, 800, 641, 830), 170},    // a pale stroke, across two patches
		{image.Rect(200, 1100, 1000, 1101), 110}, // a hairline
		{image.Rect(1185, 1570, 1188, 1595), 90}, // a figure in the corner
	}
	for _, mark := range lone {
		for y := mark.box.Min.Y; y < mark.box.Max.Y; y++ {
			for x := mark.box.Min.X; x < mark.box.Max.X; x++ {
				page.Row(y)[x] = mark.tone
			}
		}
	}
	wanted, marks, lost := skipping(t, page)
	if 3*wanted.Count() > wanted.W*wanted.H || marks == 0 || lost > 0 {
		t.Errorf("%d of %d patches are run, and %d of %d marks are lost", wanted.Count(), wanted.W*wanted.H, lost, marks)
	}
	for _, mark := range lone {
		if !wanted.At(mark.box.Min.X/patchSide, mark.box.Min.Y/patchSide) {
			t.Errorf("the mark at %v is skipped", mark.box)
		}
	}
}

func TestSkippingLosesNoMarkOfRealWriting(t *testing.T) {
	for _, name := range []string{"H01", "H03", "H05", "P02"} {
		if _, marks, lost := skipping(t, corpus.One(t, "2009", name).Gray); marks == 0 || 100*lost > marks {
			t.Errorf("%s: %d of %d marks and specks are lost", name, lost, marks)
		}
	}
}
