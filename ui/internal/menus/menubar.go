// Package menus shows a set of actions: all in the menu bar, and the commonest
// in the toolbar.
package menus

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
)

// MenuBar shows every action, with its shortcut and its state.
type MenuBar struct {
	// Intercept, if set, sees each typed shortcut first, and reports whether it dealt with it.
	Intercept func(fyne.KeyboardShortcut) bool

	actions *action.Set
	canvas  fyne.Canvas
	bar     *fyne.MainMenu
	entries []entry
	drawn   string // the state of every item, to skip rebuilding the bar
}

type entry struct {
	*action.Action
	item *fyne.MenuItem
}

// NewMenuBar returns the menus of a set of actions, for the window that has canvas.
func NewMenuBar(actions *action.Set, canvas fyne.Canvas) *MenuBar {
	m := &MenuBar{actions: actions, canvas: canvas, bar: fyne.NewMainMenu()}
	for _, menu := range actions.Menus {
		var items []*fyne.MenuItem
		for _, a := range menu.Actions {
			if a == action.Separator {
				items = append(items, fyne.NewMenuItemSeparator())
				continue
			}
			item := &fyne.MenuItem{Label: a.Name, Shortcut: a.Shortcut, IsQuit: a.Name == action.Quit}
			if a.Submenu != nil {
				item.ChildMenu = fyne.NewMenu("")
			} else {
				item.Action = func() { m.perform(a) }
			}
			items, m.entries = append(items, item), append(m.entries, entry{a, item})
		}
		m.bar.Items = append(m.bar.Items, fyne.NewMenu(menu.Title, items...))
	}
	return m
}

// MainMenu returns what to give to a window.
func (m *MenuBar) MainMenu() *fyne.MainMenu { return m.bar }

// perform runs an action for the menu or its shortcut. Fyne gives the menu all
// shortcuts first, also those that belong to the text being typed.
func (m *MenuBar) perform(a *action.Action) {
	typed := a.Shortcut != nil && isModifierHeld()
	if field, typing := m.canvas.Focused().(*kit.Field); typing {
		if typed && field.Uses(a.Shortcut) {
			field.TypedShortcut(a.Shortcut)
			return
		}
		field.Commit()
	}
	if !typed || m.Intercept == nil || !m.Intercept(a.Shortcut) {
		m.actions.Trigger(a.Name)
	}
}

// isModifierHeld tells a shortcut from a click on its item, which Fyne does not.
func isModifierHeld() bool {
	keyboard, known := fyne.CurrentApp().Driver().(desktop.Driver)
	return !known || keyboard.CurrentKeyModifiers() != 0
}

// Update shows the state of each action.
func (m *MenuBar) Update() {
	var state strings.Builder
	for _, e := range m.entries {
		e.item.Label, e.item.Disabled, e.item.Checked = e.Text(), !e.IsEnabled(), e.IsChecked()
		fmt.Fprint(&state, e.item.Label, e.item.Disabled, e.item.Checked)
		if e.Submenu != nil {
			for _, child := range e.Submenu() {
				fmt.Fprint(&state, child.Name, child.Text())
			}
		}
	}
	if state.String() == m.drawn {
		return
	}
	m.drawn = state.String()
	for _, e := range m.entries {
		if e.Submenu != nil {
			e.item.ChildMenu.Items = nil
			for _, child := range e.Submenu() {
				item := fyne.NewMenuItem(child.Text(), func() { m.actions.Perform(child.Run) })
				e.item.ChildMenu.Items = append(e.item.ChildMenu.Items, item)
			}
		}
	}
	m.bar.Refresh()
}
