package dialogs

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"inklift/app/tune"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/preview"
)

// examplePixels bounds an example to what a person will correct by hand.
const examplePixels = 2_000_000

// Teach has the user correct a piece of the result, and finds the settings that come nearest to it.
type Teach struct {
	Trial

	// MarkArea has the user drag a rectangle on the page.
	MarkArea func(hint string, then func(image.Rectangle))
}

// Start teaches around the user's last example or on their patch, or else asks for an area.
func (d Teach) Start() {
	if area := d.aroundLastExample(); !area.Empty() {
		d.teachOn(area)
		return
	}
	if r, placement := d.Pages.Recipe(), d.Viewer.Result().Placement; r.Method.Trains && !r.Patch.Empty() {
		if patch := placement.RectToPage(r.Patch).Intersect(placement.Bounds()); !patch.Empty() {
			d.teachOn(patch)
			return
		}
	}
	d.markExample()
}

// aroundLastExample returns room for a few words around the last Keep or Drop, unless that is too much.
func (d Teach) aroundLastExample() image.Rectangle {
	const leastWidth, leastHeight = 500, 250
	examples, placement := d.Pages.Recipe().Examples, d.Viewer.Result().Placement
	if len(examples) == 0 {
		return image.Rectangle{}
	}
	box := placement.RectToPage(examples[len(examples)-1].Box).Intersect(placement.Bounds())
	room := image.Pt(max(leastWidth-box.Dx(), 0), max(leastHeight-box.Dy(), 0)).Div(2)
	area := image.Rectangle{Min: box.Min.Sub(room), Max: box.Max.Add(room)}.Intersect(placement.Bounds())
	if box.Empty() || area.Dx()*area.Dy() > examplePixels {
		return image.Rectangle{}
	}
	return area
}

func (d Teach) markExample() { d.MarkArea("Teach: drag around a few typical words.", d.teachOn) }

func (d Teach) teachOn(area image.Rectangle) {
	if area.Dx()*area.Dy() > examplePixels {
		d.Host.ShowError(fmt.Errorf("%d×%d pixels is too much to correct by hand; mark just a few words", area.Dx(), area.Dy()))
		return
	}
	d.Viewer.WhenSettled(func() { d.showTeach(area) })
}

func (d Teach) showTeach(area image.Rectangle) {
	e := newExample(area, d.original().Base, d.Viewer.Result().Ink.Crop(area))
	var ink, erase *kit.Button
	choose := func(inking bool) {
		e.inking = inking
		ink.SetActive(inking)
		erase.SetActive(!inking)
	}
	ink, erase = kit.NewButton("Ink", nil, func() { choose(true) }), kit.NewButton("Erase", nil, func() { choose(false) })
	choose(true)
	bar := container.NewHBox(kit.Sized(64, 0, ink), kit.Sized(64, 0, erase), kit.NewBrushSlider(&e.brush),
		kit.NewButton("Undo", theme.ContentUndoIcon(), e.undo).Quiet(), layout.NewSpacer(), kit.NewButton("Fit", nil, e.camera.Fit).Quiet())
	top := container.NewVBox(kit.Paragraph("When Keep and Drop are not enough, correct this piece by hand, and Inklift looks for the method and settings that give it. "+
		"Paint in the ink that is missing, and erase what is not ink. The wheel zooms, and the right button pans."), bar)
	views := container.NewGridWithColumns(2,
		container.NewBorder(kit.Heading("Your ink, in blue, over the original"), nil, nil, nil, e.canvases[0]),
		container.NewBorder(kit.Heading("Your example"), nil, nil, nil, e.canvases[1]))

	m := d.Host.New("Teach by example")
	m.AddClosing("Cancel", nil)
	m.AddClosing("Mark another area", d.markExample)
	m.Add("Find the best match", func() {
		// The dialog stays underneath, so that no correction is lost if the search disappoints.
		d.Host.RunTask("Searching", d.Search.Teach(area, e.ink.Clone(), func(matches []tune.Match) { d.showMatches(matches, m.Close) }))
	}).Primary()
	m.Show(container.New(layout.NewBorderLayout(top, nil, nil, nil), top, views), 1200, 640)
}

func (d Teach) showMatches(matches []tune.Match, adopted func()) {
	var tiles []preview.Tile
	for _, match := range matches {
		tiles = append(tiles, preview.Tile{Title: fmt.Sprintf("%.1f%% · %s", match.Score, match.Recipe.Describe()), Recipe: match.Recipe})
	}
	g := d.newGallery("Best matches", "Back to my example")
	g.onAdopted = adopted
	g.show(kit.Paragraph("The whole page under the settings that come nearest to your example, with how well each agrees with it. " +
		"Click one to adopt it, in place of the page's settings and its Keep and Drop examples."))
	g.fill(tiles, 3, d.Viewer.Result().Placement.Bounds(), true)
}
