package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// fixed gives its content a set width, height or both; 0 leaves that to the content.
type fixed fyne.Size

func (f fixed) MinSize(objects []fyne.CanvasObject) fyne.Size {
	size := fyne.Size(f)
	if size.Width == 0 {
		size.Width = objects[0].MinSize().Width
	}
	if size.Height == 0 {
		size.Height = objects[0].MinSize().Height
	}
	return size
}

func (fixed) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

func sized(width, height float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(fixed{Width: width, Height: height}, content)
}

// tight stacks objects so that they share their padding.
type tight struct{}

func (tight) MinSize(objects []fyne.CanvasObject) (size fyne.Size) {
	overlap := theme.InnerPadding()
	for _, object := range objects {
		if object.Visible() {
			least := object.MinSize()
			size = fyne.NewSize(max(size.Width, least.Width), size.Height+least.Height-overlap)
		}
	}
	return size.AddWidthHeight(0, overlap)
}

func (tight) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var y float32
	for _, object := range objects {
		if object.Visible() {
			object.Move(fyne.NewPos(0, y))
			object.Resize(fyne.NewSize(size.Width, object.MinSize().Height))
			y += object.Size().Height - theme.InnerPadding()
		}
	}
}

// line returns a label that is cut short where there is no room.
func line(text string) *widget.Label {
	return &widget.Label{Text: text, Truncation: fyne.TextTruncateEllipsis}
}

func heading(text string) *widget.Label {
	return &widget.Label{Text: text, TextStyle: fyne.TextStyle{Bold: true}}
}

func paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

// caption returns a paragraph of small grey help.
func caption(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord, SizeName: theme.SizeNameCaptionText, Importance: widget.LowImportance}
}

// The setters below skip Fyne's refresh when nothing changes, because the
// window updates on every move of a slider.

func setText(label *widget.Label, text string) {
	if label.Text != text {
		label.SetText(text)
	}
}

func setVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case visible == object.Visible():
	case visible:
		object.Show()
	default:
		object.Hide()
	}
}

func setEnabled(object fyne.Disableable, enabled bool) {
	switch {
	case enabled != object.Disabled():
	case enabled:
		object.Enable()
	default:
		object.Disable()
	}
}

// stacked gives the middle all spare room, and has Tab go from top to bottom.
func stacked(top, middle, bottom fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewBorderLayout(top, bottom, nil, nil), top, middle, bottom)
}

// scrollTo scrolls just far enough to show an object inside, or its top if it is too tall.
func scrollTo(scroll *container.Scroll, object fyne.CanvasObject) {
	driver := fyne.CurrentApp().Driver()
	top := driver.AbsolutePositionForObject(object).Y - driver.AbsolutePositionForObject(scroll.Content).Y
	offset := min(max(scroll.Offset.Y, top+object.Size().Height-scroll.Size().Height), top)
	scroll.ScrollToOffset(fyne.NewPos(0, offset))
}
