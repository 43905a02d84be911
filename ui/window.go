package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/internal/guard"
	"inklift/ui/internal/prefs"
	"inklift/ui/internal/session"
)

// window puts the parts together and tells each when to draw again.
type window struct {
	fyne.Window
	app     fyne.App
	session *session.Session
	prefs   *prefs.Prefs
	do      func(func()) // runs a function on the UI thread
	files   fileChooser

	menu    *menu
	toolbar *toolbar
	tools   *tools
	options *toolOptions
	panes   *panes
	panel   *panel
	strip   *strip
	notices *notices
	status  *status
	welcome *welcome
	desk    fyne.CanvasObject // everything that needs a project

	modals     []*modal
	busy       bool   // a task is running
	onSettled  func() // waits for the exact page
	prefsError error
	guide      fyne.Window
}

func newWindow(application fyne.App, do func(func())) *window {
	w := &window{Window: application.NewWindow("Inklift"), app: application, do: do, files: nativeChooser{}}
	w.prefs, w.prefsError = prefs.Load()
	application.Settings().SetTheme(deskTheme{w.prefs.Theme})
	w.session = session.New(session.Host{Post: w.post, Changed: w.onChanged, Failed: w.showError}, w.prefs)

	w.tools = &tools{w: w, current: patchTool, brush: 12}
	w.panes, w.panel, w.strip = newPanes(w), newPanel(w), newStrip(w)
	w.options, w.notices, w.status = newToolOptions(w), newNotices(w), newStatus(w)
	w.menu, w.welcome = newMenu(w), newWelcome(w)
	w.toolbar = newToolbar(w)

	middle := container.NewBorder(w.options.object, w.notices.object, nil, nil, w.panes.object)
	w.desk = container.NewBorder(
		container.NewVBox(w.toolbar.object, widget.NewSeparator()), w.status.object, w.strip.object, w.panel.object, middle)
	w.SetContent(container.NewStack(w.desk, w.welcome.object))
	w.SetMaster()
	w.SetCloseIntercept(w.quit)
	w.SetOnDropped(w.onDropped)
	w.listenToKeys()

	w.Resize(w.wantedSize(smallSize))
	w.onChanged(session.PagesChanged | session.RecipeChanged | session.FrameChanged)
	return w
}

// start opens what was asked for, or else what was open when Inklift last died.
func (w *window) start(paths []string, sample bool) {
	if w.prefsError != nil {
		w.showError(w.prefsError)
	}
	switch {
	case len(paths) > 0:
		w.open(paths...)
	case sample:
		w.openSample()
	case w.prefs.Interrupted && len(w.prefs.Recent) > 0:
		w.recover(w.prefs.Recent[0])
	}
}

// post runs f on the UI thread. A fault in it costs neither the window nor the work.
func (w *window) post(f func()) { w.do(func() { w.guarded(f) }) }

func (w *window) guarded(f func()) {
	var fault error
	defer func() {
		if fault != nil {
			w.showError(fault)
		}
	}()
	defer guard.Catch(&fault)
	f()
}

func (w *window) onChanged(change session.Change) {
	open := w.session.IsOpen()
	setVisible(w.desk, open)
	setVisible(w.welcome.object, !open)
	w.menu.update()
	if !open {
		return
	}
	if change&session.PagesChanged != 0 {
		w.strip.update()
		if title := w.session.Name() + " – Inklift"; title != w.Title() {
			w.SetTitle(title)
		}
	}
	if change&(session.RecipeChanged|session.FrameChanged) != 0 {
		w.panes.update()
		w.panel.update()
		w.options.update()
	}
	w.toolbar.update()
	w.notices.update()
	w.status.update()
	if w.session.ReadError() != nil {
		w.onSettled = nil
	}
	if then := w.onSettled; then != nil && w.session.IsSettled() {
		w.onSettled = nil
		then()
	}
}

// whenSettled calls then as soon as the panes show the exact page.
func (w *window) whenSettled(then func()) {
	w.onSettled = then
	w.onChanged(0)
}

// changeDisplay edits which panes are shown.
func (w *window) changeDisplay(change func(*session.Display)) {
	display := w.session.Display()
	change(&display)
	w.session.Show(display)
}

func (w *window) savePrefs() {
	size := w.Canvas().Size()
	w.prefs.Width, w.prefs.Height = size.Width, size.Height
	if err := w.prefs.Save(); err != nil {
		w.notices.flash(err.Error())
	}
}

func (w *window) quit() {
	w.afterSaving(func() {
		w.savePrefs()
		w.app.Quit()
	})
}
