package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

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

// Sized gives content a set width, height or both; 0 leaves that to the content.
func Sized(width, height float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(fixed{Width: width, Height: height}, content)
}

// Tight stacks objects so that they share their padding.
type Tight struct{}

// MinSize implements fyne.Layout.
func (Tight) MinSize(objects []fyne.CanvasObject) (size fyne.Size) {
	overlap := theme.InnerPadding()
	for _, object := range objects {
		if object.Visible() {
			least := object.MinSize()
			size = fyne.NewSize(max(size.Width, least.Width), size.Height+least.Height-overlap)
		}
	}
	return size.AddWidthHeight(0, overlap)
}

// Layout implements fyne.Layout.
func (Tight) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var y float32
	for _, object := range objects {
		if object.Visible() {
			object.Move(fyne.NewPos(0, y))
			object.Resize(fyne.NewSize(size.Width, object.MinSize().Height))
			y += object.Size().Height - theme.InnerPadding()
		}
	}
}

// Line returns a label that is cut short where there is no room.
func Line(text string) *widget.Label {
	return &widget.Label{Text: text, Truncation: fyne.TextTruncateEllipsis}
}

// Heading returns a bold label.
func Heading(text string) *widget.Label {
	return &widget.Label{Text: text, TextStyle: fyne.TextStyle{Bold: true}}
}

// Paragraph returns a label that wraps.
func Paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

// Caption returns a paragraph of small grey help.
func Caption(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord, SizeName: theme.SizeNameCaptionText, Importance: widget.LowImportance}
}

// SetText changes a label. Like the other setters here it skips Fyne's refresh
// when nothing changes, because the window updates on every move of a slider.
func SetText(label *widget.Label, text string) {
	if label.Text != text {
		label.SetText(text)
	}
}

// SetVisible shows or hides an object.
func SetVisible(object fyne.CanvasObject, visible bool) {
	switch {
	case visible == object.Visible():
	case visible:
		object.Show()
	default:
		object.Hide()
	}
}

// SetEnabled enables or disables an input.
func SetEnabled(object fyne.Disableable, enabled bool) {
	switch {
	case enabled != object.Disabled():
	case enabled:
		object.Enable()
	default:
		object.Disable()
	}
}

// Stacked gives the middle all spare room, and has Tab go from top to bottom.
func Stacked(top, middle, bottom fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewBorderLayout(top, bottom, nil, nil), top, middle, bottom)
}

// ScrollTo scrolls just far enough to show an object inside, or its top if it is too tall.
func ScrollTo(scroll *container.Scroll, object fyne.CanvasObject) {
	driver := fyne.CurrentApp().Driver()
	top := driver.AbsolutePositionForObject(object).Y - driver.AbsolutePositionForObject(scroll.Content).Y
	offset := min(max(scroll.Offset.Y, top+object.Size().Height-scroll.Size().Height), top)
	scroll.ScrollToOffset(fyne.NewPos(0, offset))
}

// WithIcon sets a large icon beside a dialog's content.
func WithIcon(icon fyne.Resource, content fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, container.NewVBox(Sized(36, 36, widget.NewIcon(icon))), nil, content)
}

// Labelled returns one row of a form.
func Labelled(label string, input fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, Sized(90, 0, widget.NewLabel(label)), nil, input)
}
