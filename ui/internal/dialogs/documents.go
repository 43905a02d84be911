package dialogs

import (
	"fmt"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/processing/codec"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

// Documents divides the collection into documents, and describes them.
type Documents struct {
	Host  *modal.Host
	Pages *session.Pages
}

// Ask offers to name and describe the document of the page in view, to start a new one at that
// page, and to join it to the one before. Each of those keeps what has been typed.
func (d Documents) Ask() {
	i, collection := d.Pages.Current(), d.Pages.Document()
	from, to := collection.DocumentAround(i)
	name := kit.NewField(d.Pages.DocumentName(i))
	form := newDescriptionForm(d.Host.New("Document"), collection.Descriptions[collection.Pages[i].DocumentName], collection.Description,
		func(description codec.Metadata) error {
			return d.Pages.DescribeDocument(from, strings.TrimSpace(name.Text), description)
		})
	if from > 0 {
		form.add("Join to the one before", func() { d.Pages.JoinDocument(from) })
	}
	if i > from {
		form.add(fmt.Sprintf("Start a new one at page %d…", i+1), func() {
			proposal := stem(filepath.Base(d.Pages.Page().Master.Path))
			d.Host.Ask("New document", fmt.Sprintf("What is the document of pages %d to %d called?", i+1, to), proposal, nil,
				func(name string) error { return d.Pages.StartDocument(i, name) })
		})
	}
	form.show(
		kit.Paragraph(fmt.Sprintf("This document has %s, from page %d on. An export can write one file for each document.", phrase.Count(to-from, "page"), from+1)),
		kit.Labelled("Name", name))
	d.Host.Canvas.Focus(name)
}

// AskAboutCollection asks for the description of the whole.
func (d Documents) AskAboutCollection() {
	form := newDescriptionForm(d.Host.New("Describe the collection"), d.Pages.Document().Description, codec.Metadata{}, d.Pages.DescribeCollection)
	form.show(kit.Paragraph("This goes into the metadata of every export, except where a document has its own (Page > Document…)."))
	d.Host.Canvas.Focus(form.fields[0])
}

// descriptionForm is a dialog with a field for each part of a description.
type descriptionForm struct {
	dialog *modal.Dialog
	fields []*kit.Field
	rows   []fyne.CanvasObject
	fault  *widget.Label
	keep   func() error
}

// newDescriptionForm shows the inherited texts in the fields that are empty.
func newDescriptionForm(m *modal.Dialog, own, inherited codec.Metadata, keep func(codec.Metadata) error) *descriptionForm {
	f := &descriptionForm{dialog: m, fault: kit.Caption("")}
	f.fault.Importance = widget.DangerImportance
	texts := []*string{&own.Title, &own.Subject, &own.Identifier, &own.Rights}
	for i, row := range [][2]string{{"Title", inherited.Title}, {"Subject", inherited.Subject}, {"Identifier", inherited.Identifier}, {"Rights", inherited.Rights}} {
		field := kit.NewField(*texts[i])
		field.PlaceHolder = row[1]
		f.fields, f.rows = append(f.fields, field), append(f.rows, kit.Labelled(row[0], field))
	}
	f.keep = func() error {
		for i, field := range f.fields {
			*texts[i] = strings.TrimSpace(field.Text)
		}
		return keep(own)
	}
	m.AddClosing("Cancel", nil)
	return f
}

// add returns a button that keeps the description, closes the dialog and calls then.
func (f *descriptionForm) add(text string, then func()) *kit.Button {
	return f.dialog.Add(text, func() {
		if err := f.keep(); err != nil {
			f.fault.SetText(phrase.Sentence(err))
			return
		}
		f.dialog.Close()
		then()
	})
}

func (f *descriptionForm) show(above ...fyne.CanvasObject) {
	f.add("OK", func() {}).Primary()
	f.dialog.Show(container.NewVBox(append(append(above, f.rows...), f.fault)...), 600, 0)
}
