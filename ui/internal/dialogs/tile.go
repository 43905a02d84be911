package dialogs

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/view"
)

// tile is one choice in a gallery.
type tile struct {
	kit.Surface
	object  fyne.CanvasObject
	title   string
	label   *widget.Label
	region  image.Rectangle
	scene   view.Scene
	hovered bool
	adopt   func() // nil for a tile that is only there to compare with
}

func newTile(title string, region image.Rectangle, height float32, adopt func()) *tile {
	t := &tile{title: title, label: kit.Line(title + " · waiting…"), region: region, adopt: adopt}
	t.Init(t, t)
	t.object = container.New(kit.Tight{}, t.label, kit.Sized(40, height, t), kit.Sized(0, 10, widget.NewLabel("")))
	return t
}

func (t *tile) show(scene view.Scene, draft bool) {
	if t.scene = scene; draft {
		t.label.SetText(t.title + " · draft")
	} else {
		t.label.SetText(t.title)
	}
	t.Redraw()
}

func (t *tile) Draw(dst *image.RGBA) {
	v := view.Fit(t.region, dst.Rect.Size())
	t.scene.Draw(dst, v, kit.ThemeColor(kit.ColorBackdrop))
	pen, edge := t.ScreenPen(dst), kit.ColorBackdrop
	if t.hovered && t.adopt != nil {
		edge = theme.ColorNamePrimary
	}
	pen.Outline(dst.Rect.Inset(pen.Width), kit.ThemeColor(edge))
}

func (t *tile) hover(hovered bool) {
	if hovered != t.hovered {
		t.hovered = hovered
		t.Redraw()
	}
}

func (t *tile) Press(kit.Spot, desktop.MouseButton) {}
func (t *tile) Release()                            {}
func (t *tile) Point(kit.Spot)                      { t.hover(true) }
func (t *tile) Leave()                              { t.hover(false) }
func (t *tile) Cursor() desktop.Cursor              { return desktop.PointerCursor }

func (t *tile) Tapped(*fyne.PointEvent) {
	if t.adopt != nil {
		t.adopt()
	}
}

func (t *tile) Key(key *fyne.KeyEvent) bool {
	chosen := kit.IsEnter(key) || key.Name == fyne.KeySpace
	if chosen {
		t.Tapped(nil)
	}
	return chosen
}
