package dialogs

import (
	"fmt"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

// Documents divides the collection into documents, and names them.
type Documents struct {
	Host  *modal.Host
	Pages *session.Pages
}

// Ask offers to rename the document of the page in view, to start a new one at that page, and to join it to the one before.
func (d Documents) Ask() {
	i := d.Pages.Current()
	from, to := d.Pages.Document().DocumentAround(i)
	name, fault := kit.NewField(d.Pages.DocumentName(i)), kit.Caption("")
	fault.Importance = widget.DangerImportance
	m := d.Host.New("Document")
	m.AddClosing("Cancel", nil)
	if from > 0 {
		m.AddClosing("Join to the one before", func() { d.Pages.JoinDocument(from) })
	}
	if i > from {
		m.AddClosing(fmt.Sprintf("Start a new one at page %d…", i+1), func() {
			proposal := stem(filepath.Base(d.Pages.Page().Master.Path))
			d.Host.Ask("New document", fmt.Sprintf("What is the document of pages %d to %d called?", i+1, to), proposal, nil,
				func(name string) error { return d.Pages.NameDocumentFrom(i, name) })
		})
	}
	m.Add("OK", func() {
		if err := d.Pages.NameDocumentFrom(from, strings.TrimSpace(name.Text)); err != nil {
			fault.SetText(phrase.Sentence(err))
		} else {
			m.Close()
		}
	}).Primary()
	m.Show(container.NewVBox(
		kit.Paragraph(fmt.Sprintf("This document has %s, from page %d on. An export can write one file for each document.", phrase.Count(to-from, "page"), from+1)),
		kit.Labelled("Name", name), fault), 600, 0)
	d.Host.Canvas.Focus(name)
}
