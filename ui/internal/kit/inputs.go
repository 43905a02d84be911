// Package kit holds the widgets, layouts and colours that the parts of the window share.
package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Fyne gives every key to the focused widget, which swallows those that it has
// no use for. The inputs here pass them on, so that Escape, F1 and Page Down
// work wherever the focus is.

func relayKey(from fyne.CanvasObject, key *fyne.KeyEvent) {
	if canvas := fyne.CurrentApp().Driver().CanvasForObject(from); canvas != nil && canvas.OnTypedKey() != nil {
		canvas.OnTypedKey()(key)
	}
}

func relayRune(from fyne.CanvasObject, typed rune) {
	if canvas := fyne.CurrentApp().Driver().CanvasForObject(from); canvas != nil && canvas.OnTypedRune() != nil {
		canvas.OnTypedRune()(typed)
	}
}

// IsEnter reports whether the key is either of the two Enter keys.
func IsEnter(key *fyne.KeyEvent) bool { return key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter }

func isArrow(key *fyne.KeyEvent) bool {
	return key.Name == fyne.KeyLeft || key.Name == fyne.KeyRight || key.Name == fyne.KeyUp || key.Name == fyne.KeyDown
}

// OnFocus lets a scrolled panel bring the focused input into view.
type OnFocus func()

func (f OnFocus) call() {
	if f != nil {
		f()
	}
}

// OnHold reports keys going down and up while the widget that embeds it has the focus.
type OnHold func(key *fyne.KeyEvent, down bool)

// KeyDown implements desktop.Keyable.
func (f OnHold) KeyDown(key *fyne.KeyEvent) { f.report(key, true) }

// KeyUp implements desktop.Keyable.
func (f OnHold) KeyUp(key *fyne.KeyEvent) { f.report(key, false) }

func (f OnHold) report(key *fyne.KeyEvent, down bool) {
	if f != nil {
		f(key, down)
	}
}

// Button is pressed by Enter as well as by the space bar.
type Button struct {
	widget.Button
	OnFocus OnFocus
}

// NewButton returns a button; icon may be nil.
func NewButton(text string, icon fyne.Resource, tapped func()) *Button {
	b := &Button{Button: widget.Button{Text: text, Icon: icon, OnTapped: tapped}}
	b.ExtendBaseWidget(b)
	return b
}

// Quiet makes the button flat, as on a toolbar.
func (b *Button) Quiet() *Button {
	b.Importance = widget.LowImportance
	return b
}

// Primary marks the button as the one that most users want.
func (b *Button) Primary() *Button {
	b.Importance = widget.HighImportance
	return b
}

// SetActive shows a flat button as pressed in.
func (b *Button) SetActive(active bool) {
	importance := widget.LowImportance
	if active {
		importance = widget.HighImportance
	}
	if b.Importance != importance {
		b.Importance = importance
		b.Refresh()
	}
}

// SetLabel is SetText, which it skips when nothing changes.
func (b *Button) SetLabel(text string) {
	if b.Text != text {
		b.SetText(text)
	}
}

// FocusGained also calls OnFocus.
func (b *Button) FocusGained() { b.Button.FocusGained(); b.OnFocus.call() }

// TypedKey passes on the keys that the input has no use for.
func (b *Button) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeySpace || IsEnter(key) {
		b.Tapped(nil)
	} else {
		relayKey(b, key)
	}
}

// PopUp opens a menu below the button.
func (b *Button) PopUp(items []*fyne.MenuItem) {
	canvas := fyne.CurrentApp().Driver().CanvasForObject(b)
	widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items...), canvas, fyne.NewPos(0, b.Size().Height), b)
}

// Check is a check box.
type Check struct {
	widget.Check
	OnFocus OnFocus
}

// NewCheck returns a check box; changed may be nil.
func NewCheck(text string, checked bool, changed func(bool)) *Check {
	c := &Check{Check: widget.Check{Text: text, Checked: checked, OnChanged: changed}}
	c.ExtendBaseWidget(c)
	return c
}

// Display sets the state without calling OnChanged.
func (c *Check) Display(checked bool) {
	if c.Checked != checked {
		c.Checked = checked
		c.Refresh()
	}
}

// FocusGained also calls OnFocus.
func (c *Check) FocusGained() { c.Check.FocusGained(); c.OnFocus.call() }

// TypedKey passes on the keys that the input has no use for.
func (c *Check) TypedKey(key *fyne.KeyEvent) { relayKey(c, key) }

// Picker is a drop-down choice.
type Picker struct {
	widget.Select
	OnFocus OnFocus
}

// NewPicker returns a picker that reports the index of the option chosen.
func NewPicker(options []string, selected int, changed func(index int)) *Picker {
	p := &Picker{Select: widget.Select{Options: options, Selected: options[selected], PlaceHolder: " "}}
	p.OnChanged = func(string) { changed(p.SelectedIndex()) }
	p.ExtendBaseWidget(p)
	return p
}

// Display sets the choice without calling OnChanged.
func (p *Picker) Display(index int) {
	if p.Selected != p.Options[index] {
		p.Selected = p.Options[index]
		p.Refresh()
	}
}

// FocusGained also calls OnFocus.
func (p *Picker) FocusGained() { p.Select.FocusGained(); p.OnFocus.call() }

// TypedKey passes on the keys that the input has no use for.
func (p *Picker) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeySpace || isArrow(key) {
		p.Select.TypedKey(key)
	} else {
		relayKey(p, key)
	}
}

// Field is one line of text.
type Field struct {
	widget.Entry
	OnFocus OnFocus
	OnDone  func(text string) // after Enter, or on leaving a field that was typed in
	OnEnter func()            // after OnDone, to move the focus on; may be nil
	typed   bool
}

// NewField returns a field that holds text.
func NewField(text string) *Field {
	f := &Field{Entry: widget.Entry{Text: text}}
	f.OnChanged = func(string) { f.typed = true }
	f.ExtendBaseWidget(f)
	return f
}

// Display sets the text, unless the user is in the middle of typing.
func (f *Field) Display(text string) {
	if !f.typed && f.Text != text {
		f.SetText(text)
		f.typed = false
	}
}

// Commit calls OnDone if the user has typed since the last call.
func (f *Field) Commit() {
	if f.typed && f.OnDone != nil {
		f.typed = false
		f.OnDone(f.Text)
	}
}

// FocusGained selects the text, so that typing after Tab replaces it.
func (f *Field) FocusGained() {
	f.Entry.FocusGained()
	f.TypedShortcut(&fyne.ShortcutSelectAll{})
	f.OnFocus.call()
}

// Uses reports whether a shortcut edits the text, and so is not the window's.
func (f *Field) Uses(shortcut fyne.Shortcut) bool {
	switch shortcut := shortcut.(type) {
	case *fyne.ShortcutUndo, *fyne.ShortcutRedo:
		return f.typed
	case *desktop.CustomShortcut:
		editing := []fyne.KeyName{fyne.KeyDelete, fyne.KeyBackspace, fyne.KeyLeft, fyne.KeyRight, fyne.KeyHome, fyne.KeyEnd}
		return shortcut.Modifier != 0 && slices.Contains(editing, shortcut.KeyName)
	}
	return shortcut != nil
}

// TypedShortcut passes on the shortcuts that the field has no use for.
func (f *Field) TypedShortcut(shortcut fyne.Shortcut) {
	if f.Uses(shortcut) {
		f.Entry.TypedShortcut(shortcut)
	} else if canvas, ok := fyne.CurrentApp().Driver().CanvasForObject(f).(fyne.Shortcutable); ok {
		f.Commit()
		canvas.TypedShortcut(shortcut)
	}
}

// FocusLost commits what was typed.
func (f *Field) FocusLost() { f.Entry.FocusLost(); f.Commit() }

// TypedKey passes on the keys that the input has no use for.
func (f *Field) TypedKey(key *fyne.KeyEvent) {
	switch {
	case IsEnter(key) && f.OnDone != nil:
		if f.Commit(); f.OnEnter != nil {
			f.OnEnter()
		}
	case IsEnter(key), key.Name == fyne.KeyEscape, key.Name == fyne.KeyF1, key.Name == fyne.KeyPageUp, key.Name == fyne.KeyPageDown:
		f.Commit() // what was typed belongs to the page in view
		relayKey(f, key)
	default:
		f.Entry.TypedKey(key)
	}
}
