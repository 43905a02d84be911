package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/view"
)

// tile is one choice in a gallery.
type tile struct {
	surface
	object  fyne.CanvasObject
	title   string
	label   *widget.Label
	region  image.Rectangle
	scene   view.Scene
	hovered bool
	adopt   func() // nil for a tile that is only there to compare with
}

func newTile(title string, region image.Rectangle, height float32, adopt func()) *tile {
	t := &tile{title: title, label: line(title + " · waiting…"), region: region, adopt: adopt}
	t.init(t, t)
	t.object = container.New(tight{}, t.label, sized(40, height, t), sized(0, 10, widget.NewLabel("")))
	return t
}

func (t *tile) show(scene view.Scene, draft bool) {
	if t.scene = scene; draft {
		t.label.SetText(t.title + " · draft")
	} else {
		t.label.SetText(t.title)
	}
	t.raster.Refresh()
}

func (t *tile) draw(dst *image.RGBA) {
	v := view.Fit(t.region, dst.Rect.Size())
	t.scene.Draw(dst, v, themeColor(colorBackdrop))
	pen, edge := t.screenPen(dst), colorBackdrop
	if t.hovered && t.adopt != nil {
		edge = theme.ColorNamePrimary
	}
	pen.Outline(dst.Rect.Inset(pen.Width), themeColor(edge))
}

func (t *tile) hover(hovered bool) {
	if hovered != t.hovered {
		t.hovered = hovered
		t.raster.Refresh()
	}
}

func (t *tile) press(spot, desktop.MouseButton) {}
func (t *tile) release()                        {}
func (t *tile) move(spot)                       { t.hover(true) }
func (t *tile) leave()                          { t.hover(false) }
func (t *tile) cursor() desktop.Cursor          { return desktop.PointerCursor }

func (t *tile) Tapped(*fyne.PointEvent) {
	if t.adopt != nil {
		t.adopt()
	}
}

func (t *tile) key(key *fyne.KeyEvent) bool {
	chosen := isEnter(key) || key.Name == fyne.KeySpace
	if chosen {
		t.Tapped(nil)
	}
	return chosen
}
