package ui

import (
	"fyne.io/fyne/v2"

	"inklift/ui/internal/action"
	"inklift/ui/internal/dialogs"
	"inklift/ui/internal/phrase"
)

func (w *window) fileMenu() action.Menu {
	s, open, project, settings := w.session, w.session.IsOpen, w.project(), w.settings()
	export := dialogs.Export{Host: w.host, Pages: s.Pages, Editor: s.Editor, Saver: s.Saver, Exporter: s.Exporter}
	return action.Menu{Title: "File", Actions: []*action.Action{
		action.New(action.Open, action.Ctrl(fyne.KeyO), nil, project.AskToOpen),
		action.New(action.OpenFolder, action.Shift(fyne.KeyO), nil, project.AskToOpenFolder),
		{Name: "Open recent", Enabled: func() bool { return len(w.prefs.Recent) > 0 }, Submenu: w.recentActions},
		action.New(action.Sample, action.Shift(fyne.KeyM), nil, project.OpenSample),
		action.New("Add pages from a file…", action.Ctrl(fyne.KeyI), open, project.AskToAddFile),
		action.New("Add pages from a folder…", action.Shift(fyne.KeyI), open, project.AskToAddFolder),
		action.Separator,
		action.New(action.SaveAs, action.Ctrl(fyne.KeyS), open, project.AskToSaveAs),
		action.New("Where the work is kept…", action.Shift(fyne.KeyU), open, project.ShowPlace),
		action.New("Go back to an earlier state…", action.Shift(fyne.KeyH), open, project.ShowStates),
		action.New("Load settings…", action.Ctrl(fyne.KeyL), open, settings.Load),
		action.New("Save settings…", action.Shift(fyne.KeyS), open, settings.Save),
		action.Separator,
		action.New("Describe the collection…", action.Shift(fyne.KeyF2), open, dialogs.Documents{Host: w.host, Pages: s.Pages}.AskAboutCollection),
		action.New(action.ExportPage, action.Ctrl(fyne.KeyE), open, export.Page),
		action.New("Export this page in grey…", action.Ctrl(fyne.KeyG), open, export.GreyPage),
		action.New("Export a stage…", action.Shift(fyne.KeyG), open, export.Stage),
		action.New(action.ExportMany, action.Shift(fyne.KeyE), open, export.Many),
		action.Separator,
		action.New(action.Quit, action.Ctrl(fyne.KeyQ), nil, w.quit),
	}}
}

func (w *window) project() dialogs.Project {
	return dialogs.Project{Host: w.host, Session: w.session, OnOpened: func() { w.panes.Fit() }}
}

func (w *window) recentActions() []*action.Action {
	const longestName = 60
	var actions []*action.Action
	for _, recent := range w.prefs.Recent {
		open := action.New(recent.Path, nil, nil, func() { w.project().Open(recent.Path) })
		actions = append(actions, open.Labelled(func() string { return phrase.Shorten(recent.Name, longestName) }))
	}
	return actions
}
