package ui

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"inklift/app/chain"
	"inklift/app/tune"
	"inklift/ui/internal/preview"
)

// examplePixels bounds an example to what a person will correct by hand.
const examplePixels = 2_000_000

// startTeaching teaches on the user's patch, or else asks for an area.
func (w *window) startTeaching() {
	if patch := w.tools.patch().Intersect(w.panes.camera.page); !patch.Empty() && !w.session.Recipe().Patch.Empty() && w.tools.current != cropTool {
		w.teachOn(patch)
		return
	}
	w.markExample()
}

func (w *window) markExample() {
	w.tools.choose(exampleTool)
	w.Canvas().Focus(w.panes.all[0])
}

func (w *window) teachOn(area image.Rectangle) {
	if area.Dx()*area.Dy() > examplePixels {
		w.showError(fmt.Errorf("%d×%d pixels is too much to correct by hand; mark just a few words", area.Dx(), area.Dy()))
		return
	}
	w.whenSettled(func() { w.showTeach(area) })
}

func (w *window) showTeach(area image.Rectangle) {
	s := w.session
	e := newExample(area, s.Frame().Sheets[chain.OriginalStage].Scene.Base, s.Result().Ink.Crop(area))
	var ink, erase *button
	choose := func(inking bool) {
		e.inking = inking
		ink.setActive(inking)
		erase.setActive(!inking)
	}
	ink, erase = newButton("Ink", nil, func() { choose(true) }), newButton("Erase", nil, func() { choose(false) })
	choose(true)
	bar := container.NewHBox(sized(64, 0, ink), sized(64, 0, erase), newBrushSlider(&e.brush),
		newButton("Undo", theme.ContentUndoIcon(), e.undo).quiet(), layout.NewSpacer(), newButton("Fit", nil, e.camera.fit).quiet())
	top := container.NewVBox(paragraph("Correct this example until it looks as the whole page should: paint in the ink that is missing, "+
		"and erase what is not ink. The wheel zooms, and the right button pans."), bar)
	views := container.NewGridWithColumns(2,
		container.NewBorder(heading("Your ink, in blue, over the original"), nil, nil, nil, e.canvases[0]),
		container.NewBorder(heading("Your example"), nil, nil, nil, e.canvases[1]))

	m := w.newModal("Teach by example")
	m.addClosing("Cancel", nil)
	m.addClosing("Mark another area", w.markExample)
	m.add("Find the best match", func() {
		// The dialog stays underneath, so that no correction is lost if the search disappoints.
		w.runTask("Searching", s.Teach(area, e.ink.Clone(), func(matches []tune.Match) { w.showMatches(matches, m.close) }))
	}).primary()
	m.show(container.New(layout.NewBorderLayout(top, nil, nil, nil), top, views), 1200, 640)
}

func (w *window) showMatches(matches []tune.Match, adopted func()) {
	var tiles []preview.Tile
	for _, match := range matches {
		tiles = append(tiles, preview.Tile{Title: fmt.Sprintf("%.1f%% · %s", match.Score, match.Recipe.Describe()), Recipe: match.Recipe})
	}
	g := w.newGallery("Best matches")
	g.onAdopted = adopted
	g.modal.buttons[0].SetText("Back to my example")
	g.show(paragraph("The whole page under the settings that come nearest to your example, with how well each agrees with it. Click one to adopt it."))
	g.fill(tiles, 3, w.panes.camera.page, true)
}
