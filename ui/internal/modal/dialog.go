package modal

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/kit"
)

// Dialog is a dialog inside the window. Escape presses its first button, and
// Enter its primary one.
type Dialog struct {
	Title   string
	OnClose func() // may be nil

	host    *Host
	popUp   *widget.PopUp
	buttons []*kit.Button
}

// Content returns all that the dialog shows.
func (m *Dialog) Content() fyne.CanvasObject { return m.popUp }

// Add appends a button that leaves the dialog open.
func (m *Dialog) Add(text string, run func()) *kit.Button {
	m.buttons = append(m.buttons, kit.NewButton(text, nil, func() { m.host.Guarded(run) }))
	return m.buttons[len(m.buttons)-1]
}

// AddClosing appends a button that closes the dialog and then runs then, which may be nil.
func (m *Dialog) AddClosing(text string, then func()) *kit.Button {
	return m.Add(text, func() {
		if m.Close(); then != nil {
			then()
		}
	})
}

// Show opens the dialog at a size that is cut to fit the window; a height of 0
// is the content's own.
func (m *Dialog) Show(content fyne.CanvasObject, width, height float32) {
	row := container.NewHBox(layout.NewSpacer())
	for _, b := range m.buttons {
		row.Add(kit.Sized(max(b.MinSize().Width+16, 84), 30, b))
	}
	title := kit.Heading(m.Title)
	title.SizeName = theme.SizeNameSubHeadingText
	whole := container.New(layout.NewCustomPaddedLayout(4, 6, 8, 8), kit.Stacked(title, content, container.NewPadded(row)))
	canvas := m.host.Canvas
	room := canvas.Size().SubtractWidthHeight(24, 24)
	m.popUp = widget.NewModalPopUp(whole, canvas)
	for range 2 { // text wraps in the first pass, and has its height in the second
		m.popUp.Resize(fyne.NewSize(min(width, room.Width), min(max(height, whole.MinSize().Height), room.Height)))
		m.popUp.Show()
	}
	m.popUp.Resize(fyne.NewSize(min(width, room.Width), min(height, room.Height)))
	m.host.open = append(m.host.open, m)
}

// Close takes the dialog away, if it is open.
func (m *Dialog) Close() {
	if i := slices.Index(m.host.open, m); i >= 0 {
		above := slices.Clone(m.host.open[i+1:])
		m.host.open = slices.Delete(m.host.open, i, i+1)
		m.popUp.Hide()
		for _, other := range above { // Fyne drops every overlay above the one that closes
			other.popUp.Hide()
			other.popUp.Show()
		}
		if m.OnClose != nil {
			m.OnClose()
		}
	}
}

func (m *Dialog) key(key *fyne.KeyEvent) {
	primary := slices.IndexFunc(m.buttons, func(b *kit.Button) bool { return b.Importance == widget.HighImportance })
	switch {
	case key.Name == fyne.KeyEscape && len(m.buttons) > 0:
		m.buttons[0].Tapped(nil)
	case kit.IsEnter(key) && primary >= 0:
		m.buttons[primary].Tapped(nil)
	}
}
