package ui

import (
	"image"

	"fyne.io/fyne/v2"

	"inklift/ui/internal/action"
	"inklift/ui/internal/dialogs"
)

func (w *window) toolsMenu() action.Menu {
	s := w.session
	trial := dialogs.Trial{Host: w.host, Pages: s.Pages, Editor: s.Editor, Viewer: s.Viewer, Search: s.Search}
	teach := dialogs.Teach{Trial: trial, MarkArea: w.markArea}
	return action.Menu{Title: "Tools", Actions: append(w.tools.Actions(),
		action.Separator,
		action.New(action.Compare, action.Shift(fyne.KeyC), s.IsOpen, w.onWholePage(func() { trial.Compare(w.panes.Visible()) })),
		action.New(action.Teach, action.Ctrl(fyne.KeyT), s.IsOpen, w.onWholePage(teach.Start)),
	)}
}

// onWholePage returns run, put off until the panes show the exact and finished page.
func (w *window) onWholePage(run func()) func() {
	return func() {
		if err := w.session.Viewer.ReadError(); err != nil {
			w.host.ShowError(err)
			return
		}
		w.tools.ShowWholePage()
		w.session.Viewer.WhenSettled(run)
	}
}

func (w *window) markArea(hint string, then func(image.Rectangle)) {
	w.tools.MarkArea(hint, then)
	w.panes.Focus()
}
