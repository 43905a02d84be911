package tools

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
	"inklift/ui/internal/view"
)

const clearCrop = "Clear the crop"

// crop marks the part of the master to keep.
type crop struct {
	outline
	clear *kit.Button
	row   fyne.CanvasObject
}

func newCrop(e *env) tool {
	t := &crop{clear: e.button("Clear crop", clearCrop)}
	t.outline = e.rectangle(t.onPage, t.store)
	t.row = container.NewVBox(t.clear, kit.Caption("A crop hides the rest of the scan from every step. To trim only the exported page, use Frame."))
	return t
}

func (t *crop) traits() traits {
	return traits{uncropped: true, narrowsPage: true, beside: chain.OriginalStage}
}

func (t *crop) onPage() image.Rectangle { return t.placement().CropToPage(t.Pages.Recipe().Crop) }

func (t *crop) store(rect image.Rectangle, _ bool) {
	t.Editor.Change("Crop", func(r *recipe.Recipe) { r.Crop = t.placement().CropToMaster(rect) })
}

func (t *crop) draw(pen view.Pen, _, chosen bool) {
	if rect := t.shown().Bounds(); chosen && !rect.Empty() {
		pen.Shade(rect)
		pen.Shape(t.shown(), kit.PatchColor)
	}
}

func (t *crop) hint() string               { return t.describe(cropName, "Drag around the part to keep.") }
func (t *crop) options() fyne.CanvasObject { return t.row }
func (t *crop) update()                    { kit.SetEnabled(t.clear, !t.Pages.Recipe().Crop.Empty()) }

func (t *crop) actions() []*action.Action {
	return []*action.Action{t.clearing(clearCrop, fyne.Key4, func(r *recipe.Recipe) { r.Crop = image.Rectangle{} })}
}

func (t *crop) state() string {
	if t.Pages.Recipe().Crop.Empty() {
		return "The page is not cropped."
	}
	return "The page is cropped to your box."
}

func (t *crop) automatic() func() { return nil }

func (t *crop) share() func() {
	from := t.Pages.Recipe()
	aspect := session.Aspect{
		Title: "This crop", From: from, Drawn: !from.Crop.Empty(),
		Take:     func(r *recipe.Recipe, from recipe.Recipe) { r.Crop = from.Crop },
		Replaces: func(r recipe.Recipe) bool { return !r.Crop.Empty() },
	}
	if !aspect.Drawn {
		aspect.Title = "No crop"
	}
	return t.sharing("Apply the crop", aspect)
}
