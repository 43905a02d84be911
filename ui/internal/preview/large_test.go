package preview

import (
	"image"
	"reflect"
	"runtime"
	"testing"
	"weak"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/filter"
	"inklift/processing/raster"
	drawn "inklift/testkit/sample"
)

func TestAFrameWithoutItsStagesGivesTheSameDrafts(t *testing.T) {
	scan, leaf := raster.NewGray(500, 600), drawn.Paper(400, 500)
	drawn.Typeset(leaf, leaf.Bounds().Inset(40), 0, 1)
	drawn.Paste(scan, leaf, image.Pt(50, 50))
	request := Request{Chain: chain.New(raster.NewImage(scan)), Recipe: recipe.Default(), Stages: []string{chain.OriginalStage, chain.FinalStage}}
	exact := compute(t.Context(), request, nil, false)

	request.Recipe, request.View = request.Recipe.Set(filter.Sigma, 1), image.Rect(0, 0, 250, 300)
	lean := exact.withoutStages(request)
	want, got := compute(t.Context(), request, exact, true), compute(t.Context(), request, lean, true)
	if want.Err != nil || want.Result.Leaf == nil {
		t.Fatalf("the draft has no leaf: %v", want.Err)
	}
	told := func(f *Frame) []any {
		return []any{f.Result.Ink, f.Result.Leaf, f.Result.Decided, f.Result.Estimates, f.Result.Facts, f.Cut, f.Panes[chain.OriginalStage]}
	}
	if got.Err != nil || !reflect.DeepEqual(told(got), told(want)) {
		t.Errorf("the drafts differ: %v", got.Err)
	}

	old := weak.Make(exact.Result.Likelihood)
	next := compute(t.Context(), request, lean, false)
	if runtime.GC(); next.Err != nil || old.Value() != nil {
		t.Errorf("the old stages are still held: %v", next.Err)
	}
	runtime.KeepAlive(lean)
}
