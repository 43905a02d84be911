package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/internal/version"
	"inklift/ui/internal/action"
	"inklift/ui/internal/crash"
	"inklift/ui/internal/dialogs"
	"inklift/ui/internal/guide"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/menus"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/overview"
	"inklift/ui/internal/panel"
	"inklift/ui/internal/panes"
	"inklift/ui/internal/prefs"
	"inklift/ui/internal/session"
	"inklift/ui/internal/status"
	"inklift/ui/internal/strip"
	"inklift/ui/internal/tools"
	"inklift/ui/internal/welcome"
)

// window connects the parts to the session and to each other, through their callbacks.
type window struct {
	fyne.Window
	app        fyne.App
	prefs      *prefs.Prefs
	prefsError error
	session    *session.Session
	host       *modal.Host
	actions    *action.Set

	shownProject string // its path; another starts in the panes

	tools    *tools.Box
	panes    *panes.Panes
	panel    *panel.Panel
	strip    *strip.Strip
	overview *overview.Overview
	notices  *status.Notices
	status   *status.Bar
	menuBar  *menus.MenuBar
	toolbar  *menus.Toolbar
	guide    *guide.Guide

	welcome   fyne.CanvasObject
	onePage   fyne.CanvasObject // what the overview takes the place of
	workspace fyne.CanvasObject // everything that needs a project
}

// newWindow returns a window with nothing open. do runs a function on the UI thread.
func newWindow(application fyne.App, do func(func()), files modal.FileChooser) *window {
	w := &window{Window: application.NewWindow(version.Name), app: application}
	w.prefs, w.prefsError = prefs.Load()
	application.Settings().SetTheme(kit.Theme{Variant: w.prefs.Theme})
	w.host = &modal.Host{
		Canvas: w.Canvas(), Do: do, Files: files,
		Flash:  func(message string) { w.notices.Flash(message); w.overview.Flash(message) },
		Rescue: func(err error) error { return crash.Rescue(err, w.session.Saver.Flush) },
	}
	w.session = session.New(session.Host{Post: w.host.Post, Changed: w.onChanged, Failed: dialogs.Password{Host: w.host}.AskOrShow}, w.prefs)
	w.session.Viewer.Show(func(d *session.Display) { d.AllStages = w.prefs.AllStages })
	w.actions = &action.Set{Perform: w.perform}
	w.buildParts()

	middle := container.NewBorder(w.tools.Object(), w.notices.Object(), nil, nil, w.panes.Object())
	right := kit.Sized(panel.Width, 0, container.NewStack(w.panel.Object(), w.tools.Side()))
	w.onePage = container.NewBorder(nil, nil, w.strip.Object(), right, middle)
	top := container.NewVBox(w.toolbar.Object(), widget.NewSeparator())
	w.workspace = container.NewBorder(top, w.status.Object(), nil, nil, container.NewStack(w.onePage, w.overview.Object()))
	w.SetMainMenu(w.menuBar.MainMenu())
	w.SetContent(container.NewStack(w.workspace, w.welcome))
	w.SetMaster()
	w.SetCloseIntercept(w.quit)
	w.SetOnDropped(w.onDropped)
	w.listenToKeys()

	w.Resize(w.wantedSize(smallSize))
	w.onChanged(session.AllChanged)
	return w
}

func (w *window) buildParts() {
	s, trigger := w.session, w.actions.Trigger
	w.panel = panel.New(panel.Config{
		Editor: s.Editor, Viewer: s.Viewer, Sections: &w.prefs.Sections, OnSections: w.savePrefs,
		Presets: w.presets().Menu, Trigger: trigger, OnHold: w.onHold,
	})
	w.tools = tools.New(tools.Config{
		Pages: s.Pages, Editor: s.Editor, Zones: s.Zones, Viewer: s.Viewer, Spreads: s.Spreads, Survey: s.Survey, Exporter: s.Exporter,
		Control: w.panel.Control, Ask: dialogs.Layout{Host: w.host, Pages: s.Pages, Editor: s.Editor, Spreads: s.Spreads, Exporter: s.Exporter},
		Trigger: trigger, OnRedraw: func() { w.panes.Redraw(); w.menuBar.Update() },
	})
	offer := dialogs.Offer{Host: w.host, Survey: s.Survey}
	w.status = status.NewBar(s.Pages, s.Viewer, func() float64 { return w.panes.Zoom() })
	w.notices = status.NewNotices(status.NoticesConfig{
		Pages: s.Pages, Editor: s.Editor, Viewer: s.Viewer, Review: s.Review, Saver: s.Saver, Survey: s.Survey,
		Post: w.host.Post, Trigger: trigger, OnAccept: w.project().Relink, OnResized: func() { w.onePage.Refresh() },
		OnPlace: func(place image.Rectangle) { w.panes.LookAt(place) }, OnAcceptOffer: offer.Accept, OnChooseOffer: offer.Choose,
	})
	w.panes = panes.New(panes.Config{
		Canvas: w.Canvas(), Pages: s.Pages, Editor: s.Editor, Viewer: s.Viewer, Review: s.Review, Tool: w.tools,
		View: &w.prefs.View, OnView: w.savePrefs,
		OnHold: w.onHold, OnPoint: w.status.Point, OnExplain: w.notices.Explain, OnMoved: func() { w.toolbar.Update(); w.status.Update() },
		OnFlipped: func() { w.onChanged(session.FrameChanged) },
	})
	w.strip = strip.New(strip.Config{
		Canvas: w.Canvas(), Pages: s.Pages, Review: s.Review, Thumbnail: s.Viewer.Thumbnail,
		Hidden: func() bool { return w.prefs.HideStrip || w.overview.IsOpen() }, Trigger: trigger,
	})
	w.overview = overview.New(overview.Config{
		Canvas: w.Canvas(), Pages: s.Pages, Editor: s.Editor, Review: s.Review, Viewer: s.Viewer, Trigger: trigger,
	})
	w.guide = &guide.Guide{App: w.app, Room: w.Canvas().Size}
	w.welcome = welcome.New(w.prefs.Recent, trigger, func(path string) { w.project().Open(path) })

	toolsMenu := w.toolsMenu()
	toolsMenu.Actions = w.leavingOverview(toolsMenu.Actions)
	w.actions.Menus = []action.Menu{w.fileMenu(), w.editMenu(), w.viewMenu(), w.pageMenu(), toolsMenu, w.helpMenu()}
	w.menuBar = menus.NewMenuBar(w.actions, w.Canvas())
	w.toolbar = menus.NewToolbar(w.actions, tools.Groups(), func() bool { return s.Pages.Count() == 1 })
}

// onChanged tells each part when to draw again.
func (w *window) onChanged(change session.Change) {
	open := w.session.IsOpen()
	kit.SetVisible(w.workspace, open)
	kit.SetVisible(w.welcome, !open)
	defer w.menuBar.Update()
	if !open {
		return
	}
	if path := w.session.Saver.Path(); path != w.shownProject {
		w.shownProject = path
		w.overview.Close()
		w.tools.LeaveLayout()
	}
	if change&session.PagesChanged != 0 {
		kit.SetVisible(w.onePage, !w.overview.IsOpen())
		w.strip.Update()
		w.overview.Update()
		if title := w.session.Saver.Name() + " – " + version.Name; title != w.Title() {
			w.SetTitle(title)
		}
	}
	if change&(session.RecipeChanged|session.FrameChanged) != 0 {
		kit.SetVisible(w.panel.Object(), !w.tools.LaysOut())
		kit.SetVisible(w.tools.Side(), w.tools.LaysOut())
		w.tools.Update(w.panes.Legend(), w.panes.Flipped())
		w.panes.Update()
		w.panel.Update()
	} else {
		w.panes.UpdateDoubts()
	}
	w.toolbar.Update()
	w.notices.Update()
	w.status.Update()
}

// perform runs an action, unless a dialog or a task has the user's attention.
func (w *window) perform(run func()) {
	if w.host.IsFree() {
		w.host.Guarded(run)
		w.onChanged(0)
	}
}

// start opens what was asked for, or else what was open when Inklift last died.
func (w *window) start(paths []string, sample bool) {
	if w.prefsError != nil {
		w.host.ShowError(w.prefsError)
	}
	switch {
	case len(paths) > 0:
		w.project().Open(paths...)
	case sample:
		w.project().OpenSample()
	case w.prefs.Interrupted && len(w.prefs.Recent) > 0:
		w.project().Recover(w.prefs.Recent[0])
	}
}

func (w *window) savePrefs() {
	size := w.Canvas().Size()
	w.prefs.Width, w.prefs.Height = size.Width, size.Height
	if err := w.prefs.Save(); err != nil {
		w.notices.Flash(err.Error())
	}
}

func (w *window) quit() {
	w.project().AfterSaving(func() {
		w.savePrefs()
		w.app.Quit()
	})
}
