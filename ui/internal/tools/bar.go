package tools

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
)

// bar is the line above the panes.
type bar struct {
	object fyne.CanvasObject
	hint   *widget.Label
	right  *fyne.Container
	flip   *kit.Button
}

func newBar(trigger func(action string)) *bar {
	b := &bar{hint: kit.Line(""), right: container.NewHBox()}
	b.hint.Importance = widget.LowImportance
	b.flip = kit.NewButton("Show original", nil, func() { trigger(action.Flip) })
	b.object = kit.Sized(0, 28, container.NewBorder(nil, nil, nil, b.right, b.hint))
	return b
}

// show puts a tool's options, which may be nil, beside the hint.
func (b *bar) show(options fyne.CanvasObject, offerFlip, flipped bool) {
	var objects []fyne.CanvasObject
	if options != nil {
		objects = append(objects, options)
	}
	if offerFlip {
		objects = append(objects, b.flip)
	}
	b.flip.SetActive(flipped)
	if !slices.Equal(objects, b.right.Objects) {
		b.right.Objects = objects
		b.object.Refresh()
	}
}
