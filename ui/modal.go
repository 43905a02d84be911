package ui

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/crash"
)

const messageWidth = 520

// modal is a dialog inside the window. Escape presses its first button, and
// Enter its primary one.
type modal struct {
	w       *window
	popUp   *widget.PopUp
	title   string
	buttons []*button
	onClose func()
}

// newModal returns a dialog that has yet to be shown.
func (w *window) newModal(title string) *modal { return &modal{w: w, title: title} }

// add appends a button that leaves the dialog open.
func (m *modal) add(text string, run func()) *button {
	m.buttons = append(m.buttons, newButton(text, nil, func() { m.w.guarded(run) }))
	return m.buttons[len(m.buttons)-1]
}

// addClosing appends a button that closes the dialog and then runs then, which may be nil.
func (m *modal) addClosing(text string, then func()) *button {
	return m.add(text, func() {
		if m.close(); then != nil {
			then()
		}
	})
}

// show opens the dialog at a size that is cut to fit the window; a height of 0
// is the content's own.
func (m *modal) show(content fyne.CanvasObject, width, height float32) {
	row := container.NewHBox(layout.NewSpacer())
	for _, b := range m.buttons {
		row.Add(sized(max(b.MinSize().Width+16, 84), 30, b))
	}
	title := heading(m.title)
	title.SizeName = theme.SizeNameSubHeadingText
	whole := container.New(layout.NewCustomPaddedLayout(4, 6, 8, 8), stacked(title, content, container.NewPadded(row)))
	canvas := m.w.Canvas()
	room := canvas.Size().SubtractWidthHeight(24, 24)
	m.popUp = widget.NewModalPopUp(whole, canvas)
	for range 2 { // text wraps in the first pass, and has its height in the second
		m.popUp.Resize(fyne.NewSize(min(width, room.Width), min(max(height, whole.MinSize().Height), room.Height)))
		m.popUp.Show()
	}
	m.popUp.Resize(fyne.NewSize(min(width, room.Width), min(height, room.Height)))
	m.w.modals = append(m.w.modals, m)
}

func (m *modal) close() {
	if i := slices.Index(m.w.modals, m); i >= 0 {
		above := slices.Clone(m.w.modals[i+1:])
		m.w.modals = slices.Delete(m.w.modals, i, i+1)
		m.popUp.Hide()
		for _, other := range above { // Fyne drops every overlay above the one that closes
			other.popUp.Hide()
			other.popUp.Show()
		}
		if m.onClose != nil {
			m.onClose()
		}
	}
}

func (m *modal) key(key *fyne.KeyEvent) {
	primary := slices.IndexFunc(m.buttons, func(b *button) bool { return b.Importance == widget.HighImportance })
	switch {
	case key.Name == fyne.KeyEscape && len(m.buttons) > 0:
		m.buttons[0].Tapped(nil)
	case isEnter(key) && primary >= 0:
		m.buttons[primary].Tapped(nil)
	}
}

// sentence writes an error as a sentence. One that begins with a file's name keeps its spelling.
func sentence(err error) string {
	text := strings.TrimSuffix(err.Error(), ".") + "."
	if word, _, _ := strings.Cut(text, " "); !strings.ContainsAny(word, `./\`) {
		first, size := utf8.DecodeRuneInString(text)
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	return text
}

func (w *window) showError(err error) {
	w.tell("That did not work", theme.NewErrorThemedResource(theme.ErrorIcon()), sentence(crash.Rescue(err, w.session.Flush)))
}

func (w *window) tell(title string, icon fyne.Resource, text string) {
	m := w.newModal(title)
	m.addClosing("OK", nil).primary()
	m.show(withIcon(icon, paragraph(text)), messageWidth, 0)
}

func withIcon(icon fyne.Resource, content fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, container.NewVBox(sized(36, 36, widget.NewIcon(icon))), nil, content)
}

// ask puts a question whose answer is typed. It stays open while accept finds fault.
func (w *window) ask(title, question, answer string, extra fyne.CanvasObject, accept func(answer string) error) {
	m, entry, fault := w.newModal(title), newField(answer), caption("")
	fault.Importance = widget.DangerImportance
	m.addClosing("Cancel", nil)
	m.add("OK", func() {
		if err := accept(strings.TrimSpace(entry.Text)); err != nil {
			fault.SetText(sentence(err))
		} else {
			m.close()
		}
	}).primary()
	content := container.NewVBox(paragraph(question), entry)
	if extra != nil {
		content.Add(extra)
	}
	content.Add(fault)
	m.show(content, 440, 0)
	w.Canvas().Focus(entry)
}

// labelled returns one row of a form.
func labelled(label string, input fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, sized(90, 0, widget.NewLabel(label)), nil, input)
}
