package tools

import (
	"image"
	"slices"
	"strings"
	"testing"

	"inklift/processing"
	"inklift/processing/marks"
	"inklift/ui/internal/uitest"
)

func TestExamplesAreAddedDrawnRemovedAndUndone(t *testing.T) {
	h := newHand(t)
	h.choose(keepName)
	h.drag(40, 60, 140, 100)
	h.choose(dropName)
	h.drag(250, 150, 251, 150)
	h.drag(250, 150, 250, 150)
	want := []marks.Example{{Keep: true, Box: image.Rect(40, 60, 140, 100)}, {Box: image.Rect(250, 150, 251, 151)}}
	if h.Editor.ResetSliders(); !slices.Equal(h.Pages.Recipe().Examples, want) || !h.shows(keepColor, false) || !h.shows(dropColor, false) {
		t.Fatalf("not drawn, or got %s", h.Pages.Recipe().Text())
	}
	if h.drag(148, 52, 148, 52); !slices.Equal(h.Pages.Recipe().Examples, want[1:]) {
		t.Errorf("the cross left %s", h.Pages.Recipe().Text())
	}
	if h.Tap(h.Object(), "Clear examples"); len(h.Pages.Recipe().Examples) > 0 {
		t.Error("they were not cleared")
	}
	h.History.Undo()
	h.History.Undo()
	h.Settle()
	if h.choose(panName); !slices.Equal(h.Pages.Recipe().Examples, want) || h.shows(keepColor, false) || !h.shows(keepColor, true) || !h.shows(dropColor, true) {
		t.Errorf("drawn in the wrong panes, or got %s", h.Pages.Recipe().Text())
	}
}

func TestOnlyThePatchChangesTheMethodAndClearingItGoesBack(t *testing.T) {
	h := newHand(t)
	h.Set("k", "-0.7")
	tuned := h.Pages.Recipe()
	if !h.Pans() {
		t.Error("the first tool does not pan")
	}
	if h.choose(patchName); !strings.Contains(uitest.Texts(h.Object()), "selects the method Stroke width") {
		t.Errorf("the hint is %q", uitest.Texts(h.Object()))
	}
	h.drag(40, 60, 140, 100)
	if h.Tap(h.Object(), "Clear patch"); !h.Pages.Recipe().Equal(tuned) {
		t.Errorf("got %s", h.Pages.Recipe().Text())
	}
	h.Editor.ChooseMethod(processing.Methods()[4])
	if h.Editor.ChooseMethod(tuned.Method); !h.Pages.Recipe().Equal(tuned) {
		t.Errorf("after trying another method: %s", h.Pages.Recipe().Text())
	}
}
