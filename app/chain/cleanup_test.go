package chain

import (
	"image"
	"testing"

	"inklift/app/recipe"
	"inklift/processing/cleanup"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/testkit/sample"
)

func TestTheCleanUpInTwoStagesEqualsOne(t *testing.T) {
	page := sample.Paper(600, 800)
	sample.Typeset(page, image.Rect(150, 150, 450, 400), 0, 1)
	ink, bed := page.Threshold(128), raster.NewBitmap(600, 800)
	bed.Fill(image.Rect(0, 0, 30, 800), true)
	ink.Fill(image.Rect(28, 300, 33, 700), true)   // the leaf's edge
	ink.Fill(image.Rect(300, 600, 310, 610), true) // a blot, too large for dust

	cached, removed := &Chain{memo: &method.Memo{}}, map[int]bool{}
	despeckled := recipe.Default().Set(cleanup.Despeckle, 200)
	for _, r := range []recipe.Recipe{recipe.Default(), despeckled, despeckled.Set(cleanup.Margins, 0).Set(cleanup.Weight, 1)} {
		got := &Result{Recipe: r, Ink: ink}
		if err := cached.cleanUp(t.Context(), bed, got); err != nil {
			t.Fatal(err)
		}
		wantInk, wantRemoved, err := cleanup.Finish(t.Context(), ink, bed, r.Values)
		if err != nil || !got.Ink.Equal(wantInk) || !got.Removed.Equal(wantRemoved) {
			t.Errorf("%s: the pages differ (%v)", r.Text(), err)
		}
		removed[wantRemoved.Count()] = true
	}
	if len(removed) != 3 || removed[0] {
		t.Errorf("each recipe should remove other marks, but they took %v pixels", removed)
	}
}
