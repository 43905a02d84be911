package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/ui/internal/action"
)

// listenToKeys handles the keys that Fyne's menu leaves to us.
func (w *window) listenToKeys() {
	w.Canvas().SetOnTypedKey(w.onKey)
	w.Canvas().AddShortcut(action.Shift(fyne.KeyZ), func(fyne.Shortcut) { w.actions.Trigger(action.Redo) })
	if keyboard, ok := w.Canvas().(desktop.Canvas); ok {
		keyboard.SetOnKeyDown(func(key *fyne.KeyEvent) { w.onHold(key, true) })
		keyboard.SetOnKeyUp(func(key *fyne.KeyEvent) { w.onHold(key, false) })
	}
}

func (w *window) onKey(key *fyne.KeyEvent) {
	if w.host.Key(key) {
		return
	}
	w.actions.Key(key.Name)
	if key.Name == fyne.KeyEscape {
		w.tools.CancelArea()
	}
}

// onHold shows the original for as long as the space bar is down.
func (w *window) onHold(key *fyne.KeyEvent, down bool) {
	if key.Name == fyne.KeySpace && (w.host.IsFree() || !down) {
		w.panes.Flip(down)
	}
}

func (w *window) onDropped(_ fyne.Position, uris []fyne.URI) {
	var paths []string
	for _, uri := range uris {
		paths = append(paths, filepath.FromSlash(uri.Path()))
	}
	if len(paths) > 0 && w.host.IsFree() {
		w.project().Open(paths...)
	}
}
