package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

func (w *window) viewMenu() action.Menu {
	p, open := w.panes, w.session.IsOpen
	return action.Menu{Title: "View", Actions: slices.Concat([]*action.Action{
		action.New(action.Fit, action.Ctrl(fyne.Key0), open, p.Fit),
		action.New(action.ActualSize, action.Ctrl(fyne.Key1), open, p.ActualSize),
		action.New(action.ZoomIn, action.Ctrl(fyne.KeyEqual), open, p.ZoomIn),
		action.New(action.ZoomOut, action.Ctrl(fyne.KeyMinus), open, p.ZoomOut),
		action.Separator,
	}, p.ViewActions(), []*action.Action{
		action.New(action.Flip, action.Shift(fyne.KeyK), open, p.ToggleFlip).Ticked(p.Flipped),
		action.New("Enlarge the panes in turn", action.Ctrl(fyne.KeyJ), open, p.EnlargeNext),
		action.New("Show every stage", action.Shift(fyne.KeyJ), open, w.toggleAllStages).Ticked(func() bool { return w.prefs.AllStages }),
		action.New("Show the page strip", action.Ctrl(fyne.KeyB), w.hasPages, w.toggleStrip).Ticked(func() bool { return !w.prefs.HideStrip }),
		action.Separator,
		action.New("Go to the panes", action.Plain(fyne.KeyF5), open, p.Focus),
		action.New("Go to the sliders", action.Plain(fyne.KeyF6), open, func() { w.Canvas().Focus(w.panel.FirstInput()) }),
		action.Separator,
		w.themeAction("Light theme", "light", fyne.KeyF7),
		w.themeAction("Dark theme", "dark", fyne.KeyF8),
	})}
}

func (w *window) toggleAllStages() {
	w.prefs.AllStages = !w.prefs.AllStages
	w.session.Viewer.Show(func(d *session.Display) { d.AllStages = w.prefs.AllStages })
	w.savePrefs()
}

func (w *window) toggleStrip() {
	w.prefs.HideStrip = !w.prefs.HideStrip
	w.savePrefs()
	w.onChanged(session.PagesChanged)
}

// themeAction switches to a variant, or from it back to the system's.
func (w *window) themeAction(name, variant string, key fyne.KeyName) *action.Action {
	chosen := func() bool { return w.prefs.Theme == variant }
	return action.New(name, action.Plain(key), nil, func() {
		if chosen() {
			w.prefs.Theme = ""
		} else {
			w.prefs.Theme = variant
		}
		w.app.Settings().SetTheme(kit.Theme{Variant: w.prefs.Theme})
		w.savePrefs()
	}).Ticked(chosen)
}
