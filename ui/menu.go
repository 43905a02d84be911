package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// action is one thing that the user can ask for. The menu, the keyboard and
// the buttons all go through it.
type action struct {
	name     string // empty for a separator
	shortcut fyne.KeyboardShortcut
	enabled  func() bool // nil for always
	run      func()

	checked func() bool
	label   func() string // if it is not always the name
	item    *fyne.MenuItem
}

func (a *action) isEnabled() bool { return a.enabled == nil || a.enabled() }

type actionGroup struct {
	title   string
	actions []*action
}

// menu is the menu bar.
type menu struct {
	w       *window
	bar     *fyne.MainMenu
	actions []*action
	recent  *fyne.MenuItem
	drawn   string // the state of every item, to skip rebuilding the bar
}

func newMenu(w *window) *menu {
	m := &menu{w: w, bar: fyne.NewMainMenu()}
	for _, group := range w.actions() {
		var items []*fyne.MenuItem
		for _, a := range group.actions {
			if a.name == "" {
				items = append(items, fyne.NewMenuItemSeparator())
				continue
			}
			a.item = &fyne.MenuItem{Label: a.name, Shortcut: a.shortcut, IsQuit: a.name == quitAction, Action: func() { m.perform(a) }}
			items, m.actions = append(items, a.item), append(m.actions, a)
			if a.name == openFolderAction {
				m.recent = &fyne.MenuItem{Label: "Open recent", ChildMenu: fyne.NewMenu("")}
				items = append(items, m.recent)
			}
		}
		m.bar.Items = append(m.bar.Items, fyne.NewMenu(group.title, items...))
	}
	w.SetMainMenu(m.bar)
	return m
}

func (m *menu) find(name string) *action {
	for _, a := range m.actions {
		if a.name == name {
			return a
		}
	}
	panic("no action " + name)
}

// isFree reports whether the user may start something.
func (w *window) isFree() bool { return !w.busy && len(w.modals) == 0 }

// trigger runs an action for a button.
func (m *menu) trigger(name string) {
	if a := m.find(name); m.w.isFree() && a.isEnabled() {
		m.w.guarded(a.run)
		m.w.onChanged(0)
	}
}

// perform runs an action for the menu or its shortcut. Fyne gives the menu all
// shortcuts first, also those that belong to the text being typed.
func (m *menu) perform(a *action) {
	if text, typing := m.w.Canvas().Focused().(*field); typing {
		switch a.shortcut.(type) {
		case *fyne.ShortcutCopy, *fyne.ShortcutPaste, *fyne.ShortcutSelectAll:
			text.TypedShortcut(a.shortcut)
			return
		}
		text.done()
	}
	m.trigger(a.name)
}

func (m *menu) update() {
	var state strings.Builder
	for _, a := range m.actions {
		a.item.Disabled = !a.isEnabled()
		a.item.Checked = a.checked != nil && !a.item.Disabled && a.checked()
		if a.item.Label = a.name; a.label != nil && !a.item.Disabled {
			a.item.Label = a.label()
		}
		fmt.Fprint(&state, a.item.Label, a.item.Disabled, a.item.Checked)
	}
	fmt.Fprint(&state, m.w.prefs.Recent)
	if state.String() == m.drawn {
		return
	}
	m.drawn, m.recent.ChildMenu.Items = state.String(), nil
	for _, recent := range m.w.prefs.Recent {
		m.recent.ChildMenu.Items = append(m.recent.ChildMenu.Items, fyne.NewMenuItem(shorten(recent.Name, 60), func() { m.w.open(recent.Path) }))
	}
	m.recent.Disabled = len(m.w.prefs.Recent) == 0
	m.bar.Refresh()
}

// listenToKeys handles the shortcuts without a modifier, which Fyne leaves to us.
func (w *window) listenToKeys() {
	w.Canvas().SetOnTypedKey(w.onKey)
	w.Canvas().AddShortcut(shift(fyne.KeyZ), func(fyne.Shortcut) { w.menu.trigger(redoAction) })
	if keyboard, ok := w.Canvas().(desktop.Canvas); ok {
		keyboard.SetOnKeyDown(func(key *fyne.KeyEvent) { w.onHold(key, true) })
		keyboard.SetOnKeyUp(func(key *fyne.KeyEvent) { w.onHold(key, false) })
	}
}

func (w *window) onKey(key *fyne.KeyEvent) {
	if count := len(w.modals); count > 0 {
		w.modals[count-1].key(key)
		return
	}
	for _, a := range w.menu.actions {
		if a.shortcut.Mod() == 0 && a.shortcut.Key() == key.Name {
			w.menu.trigger(a.name)
		}
	}
	if key.Name == fyne.KeyEscape && w.session.IsOpen() && w.tools.current == exampleTool {
		w.tools.choose(w.tools.previous)
	}
}

// onHold shows the original for as long as the space bar is down.
func (w *window) onHold(key *fyne.KeyEvent, down bool) {
	if key.Name == fyne.KeySpace && (w.isFree() || !down) {
		w.panes.flip(down)
	}
}
