package ui

import (
	"fyne.io/fyne/v2"

	"inklift/processing/geometry"
	"inklift/ui/internal/action"
	"inklift/ui/internal/dialogs"
	"inklift/ui/internal/session"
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
		action.New(action.Document, action.Ctrl(fyne.KeyF2), open, dialogs.Documents{Host: w.host, Pages: s.Pages}.Ask),
		{Name: "Spreads", Enabled: open, Submenu: w.spreadActions},
		{Name: "Order", Enabled: w.hasPages, Submenu: w.orderActions},
		action.New(action.Relink, action.Shift(fyne.KeyL), open, w.project().AskToRelink),
		action.New("Remove from the project", action.Ctrl(fyne.KeyDelete), w.hasPages, pages.Remove),
	}}
}

// spreadActions lists what can be done about spreads, with the pages as they are.
func (w *window) spreadActions() (actions []*action.Action) {
	if !w.session.IsOpen() {
		return nil
	}
	pages, spreads := w.session.Pages, w.session.Spreads
	d := dialogs.Spreads{Host: w.host, Spreads: spreads}
	offer := func(applies bool, name string, run func()) {
		if applies {
			actions = append(actions, action.New(name, nil, nil, run))
		}
	}
	selected, subject := len(pages.In(session.SelectedPages)), "this spread"
	if selected > 1 {
		subject = "the selected spreads"
	}
	whole, wholeSelected := len(spreads.Whole(session.AllPages)), len(spreads.Whole(session.SelectedPages))
	rightToLeft, first := !spreads.RightToLeft(), "left"
	if rightToLeft {
		first = "right"
	}
	offer(wholeSelected > 0, "Split "+subject+"…", d.SplitSelected)
	offer(whole > 0 && w.hasPages(), "Split all spreads…", d.SplitAll)
	offer(wholeSelected < selected, "Join "+subject+" again", func() { spreads.Join(session.SelectedPages) })
	offer(whole < pages.Count(), "Join all spreads again", func() { spreads.Join(session.AllPages) })
	offer(whole < pages.Count(), "Read the "+first+" page of every spread first", func() { spreads.SetOrder(session.AllPages, rightToLeft) })
	return actions
}

func (w *window) orderActions() []*action.Action {
	if !w.hasPages() {
		return nil
	}
	order := dialogs.Order{Host: w.host, Pages: w.session.Pages}
	return []*action.Action{
		action.New("Move to another place…", nil, nil, order.AskToMove),
		action.New("Sort "+order.Subject()+" by name", nil, nil, order.Sort),
		action.New("Reverse "+order.Subject(), nil, nil, order.Reverse),
		action.New("Interleave rectos and versos…", nil, nil, order.AskToInterleave),
	}
}

// hasPages reports whether there is more than one page.
func (w *window) hasPages() bool { return w.session.Pages.Count() > 1 }
