package tools

import (
	"image"

	"fyne.io/fyne/v2"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/view"
)

// area marks one rectangle for Box.MarkArea. It is in no menu.
type area struct {
	rectangle
	invitation string
	giveUp     *kit.Button
}

// newArea returns a tool that calls end when it has a rectangle or is cancelled, and then marked if it has one.
func newArea(e *env, invitation string, end func(), marked func(image.Rectangle)) *area {
	return &area{
		invitation: invitation, giveUp: kit.NewButton("Cancel", nil, end),
		rectangle: rectangle{
			env:   e,
			held:  func() image.Rectangle { return image.Rectangle{} },
			place: func(rect image.Rectangle, _ bool) { end(); marked(rect) },
		},
	}
}

func (t *area) draw(pen view.Pen, _, _ bool) { t.outline(pen, kit.PatchColor) }
func (t *area) hint() string                 { return t.describe("", t.invitation) }
func (t *area) options() fyne.CanvasObject   { return t.giveUp }
