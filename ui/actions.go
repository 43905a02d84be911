package ui

import (
	"fmt"
	"image"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/ui/internal/session"
)

// The names of the actions that a button triggers too.
const (
	openAction         = "Open…"
	openFolderAction   = "Open a folder…"
	sampleAction       = "Open the sample page"
	saveAsAction       = "Save project as…"
	exportPageAction   = "Export this page…"
	exportManyAction   = "Export pages…"
	quitAction         = "Quit"
	undoAction         = "Undo"
	redoAction         = "Redo"
	applyAction        = "Apply settings to…"
	savePresetAction   = "Save as a preset…"
	fitAction          = "Fit the page"
	actualSizeAction   = "Actual pixels"
	zoomInAction       = "Zoom in"
	zoomOutAction      = "Zoom out"
	checkAction        = "Check view"
	flipAction         = "Show the original (or hold Space)"
	nextWorryAction    = "Next that needs a look"
	checkedAction      = "I have checked this page"
	resolutionAction   = "Resolution…"
	relinkAction       = "Relink the master…"
	compareAction      = "Compare…"
	teachAction        = "Teach by example…"
	clearPatchAction   = "Clear the patch"
	clearCropAction    = "Clear the crop"
	deleteZoneAction   = "Delete the zone"
	clearStrokesAction = "Clear the brush strokes"
)

func plain(key fyne.KeyName) fyne.KeyboardShortcut { return &desktop.CustomShortcut{KeyName: key} }

// ctrl is the key with Control, or Command on a Mac.
func ctrl(key fyne.KeyName) fyne.KeyboardShortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
}

// shift is ctrl with Shift as well.
func shift(key fyne.KeyName) fyne.KeyboardShortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

func act(name string, shortcut fyne.KeyboardShortcut, enabled func() bool, run func()) *action {
	return &action{name: name, shortcut: shortcut, enabled: enabled, run: run}
}

func (a *action) ticked(checked func() bool) *action {
	a.checked = checked
	return a
}

var separator = &action{}

// when returns a condition that holds only while a project is open.
func (w *window) when(condition func() bool) func() bool {
	return func() bool { return w.session.IsOpen() && condition() }
}

func (w *window) hasPages() bool { return w.session.IsOpen() && len(w.session.Document().Pages) > 1 }

func (w *window) actions() []actionGroup {
	return []actionGroup{
		{"File", w.fileActions()}, {"Edit", w.editActions()}, {"View", w.viewActions()},
		{"Page", w.pageActions()}, {"Tools", w.toolActions()},
		{"Help", []*action{
			act("Your first page", plain(fyne.KeyF1), nil, func() { w.showGuide(firstGuidePage) }),
			act("My page looks like this…", plain(fyne.KeyF2), nil, func() { w.showGuide("troubleshooting.md") }),
			act("The window, mouse and keys", plain(fyne.KeyF3), nil, func() { w.showGuide("window.md") }),
			separator,
			act("About Inklift", plain(fyne.KeyF12), nil, w.showAbout),
		}},
	}
}

func (w *window) fileActions() []*action {
	open := w.session.IsOpen
	return []*action{
		act(openAction, ctrl(fyne.KeyO), nil, w.askToOpen),
		act(openFolderAction, shift(fyne.KeyO), nil, w.askToOpenFolder),
		act(sampleAction, shift(fyne.KeyM), nil, w.openSample),
		act("Add pages from a file…", ctrl(fyne.KeyI), open, func() { w.askToAdd(w.scanRequest("Add pages")) }),
		act("Add pages from a folder…", shift(fyne.KeyI), open, func() { w.askToAdd(w.folderRequest("Add pages")) }),
		separator,
		act(saveAsAction, ctrl(fyne.KeyS), open, func() { w.askToSaveAs(func() {}) }),
		act("Load settings…", ctrl(fyne.KeyL), open, w.loadSettings),
		act("Save settings…", shift(fyne.KeyS), open, w.saveSettings),
		separator,
		act(exportPageAction, ctrl(fyne.KeyE), open, func() { w.exportPage(false) }),
		act("Export this page in grey…", ctrl(fyne.KeyG), open, func() { w.exportPage(true) }),
		act("Export a stage…", shift(fyne.KeyG), open, w.showExportStage),
		act(exportManyAction, shift(fyne.KeyE), open, w.showExport),
		separator,
		act(quitAction, ctrl(fyne.KeyQ), nil, w.quit),
	}
}

func (w *window) editActions() []*action {
	s, clipboard := w.session, w.app.Clipboard()
	undo := act(undoAction, &fyne.ShortcutUndo{}, w.when(func() bool { return s.NextUndo() != "" }), func() { s.Undo() })
	redo := act(redoAction, &fyne.ShortcutRedo{}, w.when(func() bool { return s.NextRedo() != "" }), func() { s.Redo() })
	undo.label = func() string { return "Undo: " + s.NextUndo() }
	redo.label = func() string { return "Redo: " + s.NextRedo() }
	return []*action{
		undo, redo,
		separator,
		act("Copy settings", &fyne.ShortcutCopy{Clipboard: clipboard}, s.IsOpen, w.copySettings),
		act("Paste settings", &fyne.ShortcutPaste{Clipboard: clipboard}, s.IsOpen, w.pasteSettings),
		act(applyAction, shift(fyne.KeyA), s.IsOpen, w.showApply),
		act("Use the document's settings", ctrl(fyne.KeyD), s.IsOpen, s.FollowDocument),
		act("Reset the sliders", shift(fyne.KeyD), s.IsOpen, w.resetSliders),
		separator,
		act("Choose a method…", ctrl(fyne.KeyM), s.IsOpen, w.panel.chooseMethod),
		act("Choose a preset…", ctrl(fyne.KeyP), s.IsOpen, w.choosePreset),
		act(savePresetAction, shift(fyne.KeyP), s.IsOpen, w.savePreset),
		separator,
		act("Select all pages", &fyne.ShortcutSelectAll{}, w.hasPages, func() { s.SelectRange(0, len(s.Document().Pages)-1) }),
		act("Select the next page too", shift(fyne.KeyDown), w.hasPages, s.ExtendSelection),
	}
}

func (w *window) viewActions() []*action {
	s, p := w.session, w.panes
	themed := func(name, variant string, key fyne.KeyName) *action {
		return act(name, plain(key), nil, func() { w.toggleTheme(variant) }).ticked(func() bool { return w.prefs.Theme == variant })
	}
	return []*action{
		act(fitAction, ctrl(fyne.Key0), s.IsOpen, p.camera.fit),
		act(actualSizeAction, ctrl(fyne.Key1), s.IsOpen, p.actualSize),
		act(zoomInAction, ctrl(fyne.KeyEqual), s.IsOpen, func() { p.zoomBy(1) }),
		act(zoomOutAction, ctrl(fyne.KeyMinus), s.IsOpen, func() { p.zoomBy(-1) }),
		separator,
		act(checkAction, ctrl(fyne.KeyK), s.IsOpen, p.toggleCheck).ticked(func() bool { return s.Display().Check }),
		act(flipAction, shift(fyne.KeyK), s.IsOpen, func() { p.flip(!p.flipped) }).ticked(func() bool { return p.flipped }),
		act("Enlarge the panes in turn", ctrl(fyne.KeyJ), s.IsOpen, p.enlargeNext),
		act("Show every stage", shift(fyne.KeyJ), s.IsOpen, p.toggleAllStages).ticked(func() bool { return w.prefs.AllStages }),
		act("Show the page strip", ctrl(fyne.KeyB), w.hasPages, w.strip.toggle).ticked(func() bool { return !w.prefs.HideStrip }),
		separator,
		act("Go to the panes", plain(fyne.KeyF5), s.IsOpen, func() { w.Canvas().Focus(p.all[0]) }),
		act("Go to the sliders", plain(fyne.KeyF6), s.IsOpen, func() { w.Canvas().Focus(w.panel.methods) }),
		separator,
		themed("Light theme", "light", fyne.KeyF7),
		themed("Dark theme", "dark", fyne.KeyF8),
	}
}

func (w *window) pageActions() []*action {
	s := w.session
	return []*action{
		act("Next page", plain(fyne.KeyPageDown), w.hasPages, func() { s.GoTo(s.Current() + 1) }),
		act("Previous page", plain(fyne.KeyPageUp), w.hasPages, func() { s.GoTo(s.Current() - 1) }),
		act("Go to page…", ctrl(fyne.KeyF), w.hasPages, w.askForPage),
		separator,
		act(nextWorryAction, ctrl(fyne.KeyN), s.IsOpen, func() { w.goToWorry(1) }),
		act("Previous that needs a look", shift(fyne.KeyN), s.IsOpen, func() { w.goToWorry(-1) }),
		act(checkedAction, ctrl(fyne.KeyReturn), s.IsOpen, func() { s.SetChecked(!s.Page().Checked) }).ticked(func() bool { return s.Page().Checked }),
		separator,
		act("Rotate right", ctrl(fyne.KeyR), s.IsOpen, func() { w.turn(1) }),
		act("Rotate left", shift(fyne.KeyR), s.IsOpen, func() { w.turn(3) }),
		act("Straighten", ctrl(fyne.KeyU), s.IsOpen, w.toggleDeskew).ticked(func() bool { return s.Recipe().Values.On(geometry.Deskew) }),
		act(resolutionAction, plain(fyne.KeyF4), s.IsOpen, w.askForResolution),
		act("Score against a ground truth…", shift(fyne.KeyT), s.IsOpen, w.toggleTruth).ticked(s.HasTruth),
		separator,
		act(relinkAction, shift(fyne.KeyL), s.IsOpen, w.askToRelink),
		act("Remove from the project", ctrl(fyne.KeyDelete), w.hasPages, w.removePages),
	}
}

func (w *window) toolActions() []*action {
	s := w.session
	var actions []*action
	for i, name := range toolNames {
		key := fyne.KeyName(strconv.Itoa(i + 2))
		choose := act(name, ctrl(key), s.IsOpen, func() { w.tools.choose(tool(i)) })
		actions = append(actions, choose.ticked(func() bool { return w.tools.current == tool(i) }))
	}
	clearing := func(name string, key fyne.KeyName, change func(*recipe.Recipe)) *action {
		differs := func() bool { r := s.Recipe(); change(&r); return !r.Equal(s.Recipe()) }
		return act(name, shift(key), w.when(differs), func() { w.edit(name, change) })
	}
	return append(actions,
		separator,
		clearing(clearPatchAction, fyne.Key3, func(r *recipe.Recipe) { r.Patch, r.Training = image.Rectangle{}, nil }),
		clearing(clearCropAction, fyne.Key4, func(r *recipe.Recipe) { r.Crop = image.Rectangle{} }),
		act("Select the next zone", shift(fyne.Key5), w.when(func() bool { return len(s.Recipe().Zones) > 0 }), w.selectNextZone),
		act(deleteZoneAction, plain(fyne.KeyDelete), w.when(func() bool { _, selected := s.Zone(); return selected }), s.DeleteZone),
		clearing(clearStrokesAction, fyne.Key6, func(r *recipe.Recipe) { r.Strokes = nil }),
		separator,
		act(compareAction, shift(fyne.KeyC), s.IsOpen, func() { w.onWholePage(w.showCompare) }),
		act(teachAction, ctrl(fyne.KeyT), s.IsOpen, func() { w.onWholePage(w.startTeaching) }),
	)
}

// onWholePage calls then once the exact page is in view, with no zone or crop in hand.
func (w *window) onWholePage(then func()) {
	if err := w.session.ReadError(); err != nil {
		w.showError(err)
		return
	}
	if w.tools.current == zoneTool || w.tools.current == cropTool {
		w.tools.choose(panTool)
	}
	w.whenSettled(then)
}

func (w *window) selectNextZone() {
	zone, _ := w.session.Zone()
	w.tools.choose(zoneTool)
	w.session.SelectZone((zone + 1) % len(w.session.Recipe().Zones))
}

func (w *window) goToWorry(direction int) {
	if w.session.GoToWorry(direction) {
		return
	}
	text := "No page needs a look."
	if _, waiting := w.session.Worries(); waiting > 0 {
		text = fmt.Sprintf("No page needs a look so far. Inklift looks over the other %d whenever you pause.", waiting)
	}
	w.tell("Needs a look", theme.InfoIcon(), text)
}

func (w *window) askForPage() {
	count := len(w.session.Document().Pages)
	w.ask("Go to page", fmt.Sprintf("Which page, from 1 to %d?", count), "", nil, func(text string) error {
		number, err := strconv.Atoi(text)
		if err != nil || number < 1 || number > count {
			return fmt.Errorf("type a number from 1 to %d", count)
		}
		w.session.GoTo(number - 1)
		return nil
	})
}

func (w *window) removePages() {
	count := len(w.session.In(session.SelectedPages))
	if err := w.session.RemoveSelected(); err != nil {
		w.showError(err)
		return
	}
	w.notices.flash("Removed " + countOf(count, "page") + " from the project. No file was deleted.")
}
