package ui

import (
	"fyne.io/fyne/v2"

	"inklift/processing/geometry"
	"inklift/ui/internal/action"
	"inklift/ui/internal/dialogs"
)

func (w *window) pageMenu() action.Menu {
	s, open := w.session, w.session.IsOpen
	pages := dialogs.Pages{Host: w.host, Pages: s.Pages, Editor: s.Editor, Review: s.Review}
	resolution := dialogs.Resolution{Host: w.host, Pages: s.Pages, Editor: s.Editor}
	truth := dialogs.Truth{Host: w.host, Pages: s.Pages, Viewer: s.Viewer}
	checked := func() bool { return s.Pages.Page().Checked }
	straightened := func() bool { return s.Pages.Recipe().Values.On(geometry.Deskew) }
	return action.Menu{Title: "Page", Actions: []*action.Action{
		action.New("Next page", action.Plain(fyne.KeyPageDown), w.hasPages, func() { s.Pages.GoTo(s.Pages.Current() + 1) }),
		action.New("Previous page", action.Plain(fyne.KeyPageUp), w.hasPages, func() { s.Pages.GoTo(s.Pages.Current() - 1) }),
		action.New("Go to page…", action.Ctrl(fyne.KeyF), w.hasPages, pages.AskForNumber),
		action.Separator,
		action.New(action.NextFlagged, action.Ctrl(fyne.KeyN), open, pages.NextFlagged),
		action.New("Previous that needs a look", action.Shift(fyne.KeyN), open, pages.PreviousFlagged),
		action.New(action.Checked, action.Ctrl(fyne.KeyReturn), open, func() { s.Editor.SetChecked(!checked()) }).Ticked(checked),
		action.Separator,
		action.New("Rotate right", action.Ctrl(fyne.KeyR), open, func() { s.Editor.Rotate(1) }),
		action.New("Rotate left", action.Shift(fyne.KeyR), open, func() { s.Editor.Rotate(3) }),
		action.New("Straighten", action.Ctrl(fyne.KeyU), open, s.Editor.ToggleDeskew).Ticked(straightened),
		action.New(action.Resolution, action.Plain(fyne.KeyF4), open, resolution.Ask),
		action.New("Score against a ground truth…", action.Shift(fyne.KeyT), open, truth.Toggle).Ticked(s.Viewer.HasTruth),
		action.Separator,
		action.New(action.Relink, action.Shift(fyne.KeyL), open, w.project().AskToRelink),
		action.New("Remove from the project", action.Ctrl(fyne.KeyDelete), w.hasPages, pages.Remove),
	}}
}

// hasPages reports whether there is more than one page.
func (w *window) hasPages() bool { return w.session.Pages.Count() > 1 }
