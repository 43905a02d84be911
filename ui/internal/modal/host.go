// Package modal shows dialogs inside a window, runs slow work behind them, and
// asks for files.
package modal

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/internal/guard"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
)

// MessageWidth is the width of a dialog that holds an icon and a few lines.
const MessageWidth = 520

// Host keeps the dialogs of one canvas, and is all that a dialog knows of the window.
type Host struct {
	Canvas fyne.Canvas
	Do     func(func()) // runs a function on the UI thread, later
	Files  FileChooser
	Flash  func(message string) // shows a message for a few seconds

	// Rescue sees each error before the user does, and returns what to say.
	Rescue func(error) error

	open []*Dialog    // the top one last
	task *runningTask // nil unless one is running
}

// New returns a dialog that has yet to be shown.
func (h *Host) New(title string) *Dialog { return &Dialog{Title: title, host: h} }

// Top returns the dialog that has the keyboard, or nil.
func (h *Host) Top() *Dialog {
	if len(h.open) == 0 {
		return nil
	}
	return h.open[len(h.open)-1]
}

// IsShowing reports whether a dialog with one of the titles is open.
func (h *Host) IsShowing(titles ...string) bool {
	return slices.ContainsFunc(h.open, func(m *Dialog) bool { return slices.Contains(titles, m.Title) })
}

// IsFree reports whether the user may start something: no dialog is open and no task runs.
func (h *Host) IsFree() bool { return h.task == nil && len(h.open) == 0 }

// Key gives a key to the top dialog, and reports whether there is one.
func (h *Host) Key(key *fyne.KeyEvent) bool {
	top := h.Top()
	if top != nil {
		top.key(key)
	}
	return top != nil
}

// Post runs f on the UI thread, guarded. Any goroutine may call it.
func (h *Host) Post(f func()) { h.Do(func() { h.Guarded(f) }) }

// Guarded runs f, and shows a panic in it as an error.
func (h *Host) Guarded(f func()) {
	var fault error
	defer func() {
		if fault != nil {
			h.ShowError(fault)
		}
	}()
	defer guard.Catch(&fault)
	f()
}

// ShowError tells the user what went wrong.
func (h *Host) ShowError(err error) {
	h.Tell("That did not work", theme.NewErrorThemedResource(theme.ErrorIcon()), phrase.Sentence(h.Rescue(err)))
}

// Tell shows a message.
func (h *Host) Tell(title string, icon fyne.Resource, text string) {
	m := h.New(title)
	m.AddClosing("OK", nil).Primary()
	m.Show(kit.WithIcon(icon, kit.Paragraph(text)), MessageWidth, 0)
}

// Ask puts a question whose answer is typed. It stays open while accept
// returns an error. extra, which may be nil, goes under the answer.
func (h *Host) Ask(title, question, answer string, extra fyne.CanvasObject, accept func(answer string) error) {
	m, entry, fault := h.New(title), kit.NewField(answer), kit.Caption("")
	fault.Importance = widget.DangerImportance
	m.AddClosing("Cancel", nil)
	m.Add("OK", func() {
		if err := accept(strings.TrimSpace(entry.Text)); err != nil {
			fault.SetText(phrase.Sentence(err))
		} else {
			m.Close()
		}
	}).Primary()
	content := container.NewVBox(kit.Paragraph(question), entry)
	if extra != nil {
		content.Add(extra)
	}
	content.Add(fault)
	m.Show(content, 440, 0)
	h.Canvas.Focus(entry)
}
