package tools

import (
	"image"

	"fyne.io/fyne/v2"

	"inklift/app/recipe"
	"inklift/processing/strokewidth"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/view"
)

const clearPatch = "Clear the patch"

// patch marks the word that a method trains on.
type patch struct {
	outline
	clear *kit.Button
}

func newPatch(e *env) tool {
	t := &patch{clear: e.button("Clear patch", clearPatch)}
	t.outline = e.rectangle(t.onPage, t.store)
	return t
}

func (t *patch) traits() traits { return traits{yieldsToView: !t.dragged} }

// onPage returns where the method trains: the user's patch, or its own choice.
func (t *patch) onPage() image.Rectangle {
	result, r := t.Viewer.Result(), t.Pages.Recipe()
	switch {
	case !r.Method.Trains:
		return image.Rectangle{}
	case !r.Patch.Empty():
		return result.Placement.RectToPage(r.Patch)
	case result.Draft:
		return image.Rectangle{}
	}
	return result.Patch
}

func (t *patch) store(rect image.Rectangle, _ bool) {
	t.Editor.Edit("Patch", t.Pages.Recipe().WithPatch(t.placement().RectToMaster(rect), strokewidth.Method))
}

func (t *patch) draw(pen view.Pen, original, chosen bool) {
	colour := colourOf(!t.Pages.Recipe().Patch.Empty() || t.dragged)
	if chosen {
		pen.Shape(t.shown(), colour)
	} else if rect := t.onPage(); original && !rect.Empty() {
		pen.Outline(rect, colour)
	}
}

func (t *patch) hint() string {
	switch r := t.Pages.Recipe(); {
	case !t.dragged && r.BeforePatch != nil && !r.Patch.Empty():
		return t.describe(patchName, "") + " It selected " + r.Method.Title + "; clear it to go back to " + r.BeforePatch.Title + "."
	case t.dragged || !r.Method.Trains || !r.Patch.Empty():
		return t.describe(patchName, "Drag around a clear word. That selects the method "+strokewidth.Method.Title+", which learns from it.")
	case r.Training != nil:
		return "Trained on another page. Drag around a clear word to train on this one."
	}
	return "Inklift chose the green patch. Drag around a clear word to choose another."
}

func (t *patch) options() fyne.CanvasObject {
	if !t.Pages.Recipe().Method.Trains {
		return nil
	}
	return t.clear
}

func (t *patch) update() {
	r := t.Pages.Recipe()
	kit.SetEnabled(t.clear, !r.Patch.Empty() || r.Training != nil)
}

func (t *patch) actions() []*action.Action {
	return []*action.Action{t.clearing(clearPatch, fyne.Key3, func(r *recipe.Recipe) { *r = r.WithoutPatch() })}
}
