package ui

import (
	"fyne.io/fyne/v2"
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

func isEnter(key *fyne.KeyEvent) bool { return key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter }

func isArrow(key *fyne.KeyEvent) bool {
	return key.Name == fyne.KeyLeft || key.Name == fyne.KeyRight || key.Name == fyne.KeyUp || key.Name == fyne.KeyDown
}

// onFocus lets a scrolled panel bring the focused input into view.
type onFocus func()

func (f onFocus) call() {
	if f != nil {
		f()
	}
}

// onHold, when embedded in a widget, reports keys going down and up while it has the focus.
type onHold func(key *fyne.KeyEvent, down bool)

func (f onHold) KeyDown(key *fyne.KeyEvent) { f.report(key, true) }
func (f onHold) KeyUp(key *fyne.KeyEvent)   { f.report(key, false) }

func (f onHold) report(key *fyne.KeyEvent, down bool) {
	if f != nil {
		f(key, down)
	}
}

type button struct {
	widget.Button
	onFocus onFocus
}

func newButton(text string, icon fyne.Resource, tapped func()) *button {
	b := &button{Button: widget.Button{Text: text, Icon: icon, OnTapped: tapped}}
	b.ExtendBaseWidget(b)
	return b
}

// quiet makes the button flat, as on a toolbar.
func (b *button) quiet() *button {
	b.Importance = widget.LowImportance
	return b
}

// primary marks the button as the one that most users want.
func (b *button) primary() *button {
	b.Importance = widget.HighImportance
	return b
}

// setActive shows a flat button as pressed in.
func (b *button) setActive(active bool) {
	importance := widget.LowImportance
	if active {
		importance = widget.HighImportance
	}
	if b.Importance != importance {
		b.Importance = importance
		b.Refresh()
	}
}

func (b *button) FocusGained() { b.Button.FocusGained(); b.onFocus.call() }

func (b *button) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeySpace || isEnter(key) {
		b.Tapped(nil)
	} else {
		relayKey(b, key)
	}
}

// popUp opens a menu below the button.
func (b *button) popUp(items []*fyne.MenuItem) {
	canvas := fyne.CurrentApp().Driver().CanvasForObject(b)
	widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items...), canvas, fyne.NewPos(0, b.Size().Height), b)
}

type check struct {
	widget.Check
	onFocus onFocus
}

func newCheck(text string, checked bool, changed func(bool)) *check {
	c := &check{Check: widget.Check{Text: text, Checked: checked, OnChanged: changed}}
	c.ExtendBaseWidget(c)
	return c
}

// show sets the state without calling OnChanged.
func (c *check) show(checked bool) {
	if c.Checked != checked {
		c.Checked = checked
		c.Refresh()
	}
}

func (c *check) FocusGained()                { c.Check.FocusGained(); c.onFocus.call() }
func (c *check) TypedKey(key *fyne.KeyEvent) { relayKey(c, key) }

type picker struct {
	widget.Select
	onFocus onFocus
}

func newPicker(options []string, selected int, changed func(index int)) *picker {
	p := &picker{Select: widget.Select{Options: options, Selected: options[selected], PlaceHolder: " "}}
	p.OnChanged = func(string) { changed(p.SelectedIndex()) }
	p.ExtendBaseWidget(p)
	return p
}

// show sets the choice without calling OnChanged.
func (p *picker) show(index int) {
	if p.Selected != p.Options[index] {
		p.Selected = p.Options[index]
		p.Refresh()
	}
}

func (p *picker) FocusGained() { p.Select.FocusGained(); p.onFocus.call() }

func (p *picker) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeySpace || isArrow(key) {
		p.Select.TypedKey(key)
	} else {
		relayKey(p, key)
	}
}

type field struct {
	widget.Entry
	onFocus onFocus
	onDone  func(text string) // after Enter, or on leaving a field that was typed in
	typed   bool
}

func newField(text string) *field {
	f := &field{Entry: widget.Entry{Text: text}}
	f.OnChanged = func(string) { f.typed = true }
	f.ExtendBaseWidget(f)
	return f
}

// show sets the text, unless the user is in the middle of typing.
func (f *field) show(text string) {
	if !f.typed && f.Text != text {
		f.SetText(text)
		f.typed = false
	}
}

func (f *field) done() {
	if f.typed && f.onDone != nil {
		f.typed = false
		f.onDone(f.Text)
	}
}

// FocusGained selects the text, so that typing after Tab replaces it.
func (f *field) FocusGained() {
	f.Entry.FocusGained()
	f.TypedShortcut(&fyne.ShortcutSelectAll{})
	f.onFocus.call()
}

func (f *field) FocusLost() { f.Entry.FocusLost(); f.done() }

func (f *field) TypedKey(key *fyne.KeyEvent) {
	switch {
	case isEnter(key) && f.onDone != nil:
		f.done()
	case isEnter(key), key.Name == fyne.KeyEscape, key.Name == fyne.KeyF1, key.Name == fyne.KeyPageUp, key.Name == fyne.KeyPageDown:
		f.done() // what was typed belongs to the page in view
		relayKey(f, key)
	default:
		f.Entry.TypedKey(key)
	}
}
