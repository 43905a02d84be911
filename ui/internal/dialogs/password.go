package dialogs

import (
	"context"
	"errors"
	"path/filepath"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/processing/codec"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/session"
)

// Password asks for the password of a PDF, which is held in memory until the program ends.
type Password struct{ Host *modal.Host }

// Ask asks until it has a password that opens the file at path, and then calls
// retry. If the user gives up it calls cancelled, which may be nil.
func (d Password) Ask(path string, retry, cancelled func()) { d.ask(path, false, retry, cancelled) }

// AskOrShow is the Failed of a session.Host: it asks for the password that the
// page in view needs, and shows any other error.
func (d Password) AskOrShow(err error) {
	if locked, ok := errors.AsType[session.Locked](err); ok {
		d.Ask(locked.Path, locked.Retry, nil)
	} else {
		d.Host.ShowError(err)
	}
}

func (d Password) ask(path string, again bool, retry, cancelled func()) {
	field := kit.NewField("")
	field.Password = true
	m := d.Host.New("Password")
	m.AddClosing("Cancel", cancelled)
	m.AddClosing("Open", func() {
		codec.AddPassword(field.Text)
		d.Host.RunTask("Opening", func(ctx context.Context, _ session.Progress) (func(), error) {
			file, err := codec.Open(path)
			if errors.Is(err, codec.ErrPassword) {
				return func() { d.ask(path, true, retry, cancelled) }, ctx.Err()
			}
			if err == nil { // any other fault is for retry to report
				file.Close()
			}
			return retry, ctx.Err()
		})
	}).Primary()
	content := container.NewVBox(kit.Paragraph(filepath.Base(path)+" needs a password."), field,
		kit.Caption("Inklift does not store it. Exported pages have no password."))
	if again {
		content.Add(&widget.Label{Text: "That password does not open it.", Importance: widget.DangerImportance})
	}
	m.Show(content, 440, 0)
	d.Host.Canvas.Focus(field)
}
