package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"github.com/go-gl/glfw/v3.3/glfw"
)

var (
	// smallSize leaves room for a task bar and a title on a 1366×768 screen.
	smallSize = fyne.NewSize(1340, 690)
	largeSize = fyne.NewSize(1760, 1000)
	margins   = fyne.NewSize(26, 78)
)

// wantedSize returns the size that the window had last time, or else fallback.
func (w *window) wantedSize(fallback fyne.Size) fyne.Size {
	if w.prefs.Width > 0 && w.prefs.Height > 0 {
		return fyne.NewSize(w.prefs.Width, w.prefs.Height)
	}
	return fallback
}

// isFrenchKeyboard reports whether the key of the 6 types a minus. Like fitScreen it asks the library beneath Fyne.
func (w *window) isFrenchKeyboard() bool {
	_, onScreen := w.app.Driver().(desktop.Driver)
	return onScreen && glfw.GetKeyName(glfw.Key6, 0) == "-"
}

// fitScreen makes a new window as large as is comfortable, and keeps any window
// within the screen. Fyne does not tell the screen's size, so this asks the
// library beneath it, which is ready once the program has started.
func (w *window) fitScreen() {
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return
	}
	_, _, width, height := monitor.GetWorkarea()
	scale := w.Canvas().Scale()
	room, wanted := fyne.NewSize(float32(width)/scale, float32(height)/scale), w.wantedSize(fyne.Size{})
	if wanted.IsZero() || wanted.Width > room.Width || wanted.Height > room.Height {
		w.Resize(room.Subtract(margins).Min(largeSize))
		w.CenterOnScreen()
	}
}
