package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// toolbar holds the commonest actions of the menu, and shows their state.
type toolbar struct {
	w       *window
	object  fyne.CanvasObject
	buttons map[string]*button // by action
}

func newToolbar(w *window) *toolbar {
	t := &toolbar{w: w, buttons: map[string]*button{}}
	add := func(text string, icon fyne.Resource, action string) *button {
		t.buttons[action] = newButton(text, icon, func() { w.menu.trigger(action) }).quiet()
		return t.buttons[action]
	}
	export := newButton("Export", theme.UploadIcon(), func() {
		if len(w.session.Document().Pages) == 1 {
			w.menu.trigger(exportPageAction)
		} else {
			w.menu.trigger(exportManyAction)
		}
	}).quiet()
	row := container.NewHBox(
		add("Open", theme.FolderOpenIcon(), openAction), export, widget.NewSeparator(),
		add("", theme.ContentUndoIcon(), undoAction), add("", theme.ContentRedoIcon(), redoAction), layout.NewSpacer())
	for _, name := range toolNames {
		row.Add(sized(56, 0, add(name, nil, name)))
	}
	for _, object := range []fyne.CanvasObject{
		layout.NewSpacer(), add("Check", theme.VisibilityIcon(), checkAction), widget.NewSeparator(),
		add("", theme.ZoomOutIcon(), zoomOutAction), add("Fit", nil, fitAction),
		add("1:1", nil, actualSizeAction), add("", theme.ZoomInIcon(), zoomInAction),
	} {
		row.Add(object)
	}
	t.object = row
	return t
}

func (t *toolbar) update() {
	for name, b := range t.buttons {
		action := t.w.menu.find(name)
		setEnabled(b, action.isEnabled())
		b.setActive(action.checked != nil && action.checked())
	}
}
