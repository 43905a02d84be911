package uitest

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/kit"
)

// All returns the objects of one type that are visible under root, in the order of drawing.
func All[T fyne.CanvasObject](root fyne.CanvasObject) []T {
	if root == nil || !root.Visible() {
		return nil
	}
	var found []T
	if match, ok := root.(T); ok {
		found = append(found, match)
	}
	var children []fyne.CanvasObject
	switch root := root.(type) {
	case *fyne.Container:
		children = root.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(root).Objects()
	}
	for _, child := range children {
		found = append(found, All[T](child)...)
	}
	return found
}

// Texts returns the visible labels under root, one to a line.
func Texts(root fyne.CanvasObject) string {
	var lines []string
	for _, label := range All[*widget.Label](root) {
		lines = append(lines, label.Text)
	}
	return strings.Join(lines, "\n")
}

// Drag presses the left button on a surface at one place, and lets go at another.
func Drag(s *kit.Surface, from, to fyne.Position) {
	s.MouseDown(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: from}, Button: desktop.MouseButtonPrimary})
	s.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}})
	s.DragEnd()
}
