package tools

import "fyne.io/fyne/v2/driver/desktop"

// pan leaves the drag to the pane.
type pan struct{ base }

func newPan(*env) tool { return pan{} }

func (pan) traits() traits         { return traits{pans: true, yieldsToView: true} }
func (pan) cursor() desktop.Cursor { return desktop.PointerCursor }

func (pan) hint() string {
	return "Drag to move the page. The wheel zooms, and a double click enlarges a pane."
}
