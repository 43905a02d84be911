package tools

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"inklift/app/recipe"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/view"
)

const clearCrop = "Clear the crop"

// crop marks the part of the master to keep.
type crop struct {
	rectangle
	clear *kit.Button
	row   fyne.CanvasObject
}

func newCrop(e *env) tool {
	t := &crop{clear: e.button("Clear crop", clearCrop)}
	t.rectangle = rectangle{env: e, held: t.onPage, place: t.store}
	t.row = container.NewHBox(t.clear, kit.NewButton("Done", nil, func() { e.choose(Pan) }).Primary())
	return t
}

func (t *crop) traits() traits { return traits{uncropped: true, narrowsPage: true} }

func (t *crop) onPage() image.Rectangle { return t.placement().RectToPage(t.Pages.Recipe().Crop) }

func (t *crop) store(rect image.Rectangle, _ bool) {
	t.Editor.Change("Crop", func(r *recipe.Recipe) { r.Crop = t.placement().RectToMaster(rect) })
}

func (t *crop) draw(pen view.Pen, _, chosen bool) {
	if rect := t.shown(); chosen && !rect.Empty() {
		pen.Shade(rect)
		t.outline(pen, kit.PatchColor)
	}
}

func (t *crop) hint() string               { return t.describe(Crop, "Drag around the part to keep.") }
func (t *crop) options() fyne.CanvasObject { return t.row }
func (t *crop) update()                    { kit.SetEnabled(t.clear, !t.Pages.Recipe().Crop.Empty()) }

func (t *crop) actions() []*action.Action {
	return []*action.Action{t.clearing(clearCrop, fyne.Key4, func(r *recipe.Recipe) { r.Crop = image.Rectangle{} })}
}
