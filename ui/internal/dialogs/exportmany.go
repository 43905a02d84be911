package dialogs

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/session"
)

// exportForm is a format, and which pages go into one file of it.
type exportForm struct {
	title                string
	format               codec.Format
	oneFile, perDocument bool
}

var exportForms = []exportForm{
	{title: "A folder of TIFF files", format: codec.TIFF},
	{title: "A folder of PNG files", format: codec.PNG},
	{title: "A folder of PDF files", format: codec.PDF},
	{title: "A folder of PBM files", format: codec.PBM},
	{title: "A folder of JPEG files", format: codec.JPEG},
	{title: "A folder of JPEG 2000 files", format: codec.JP2},
	{title: "A folder with a PDF for each document", format: codec.PDF, perDocument: true},
	{title: "A folder with a TIFF for each document", format: codec.TIFF, perDocument: true},
	{title: "One PDF", format: codec.PDF, oneFile: true},
	{title: "One TIFF of many pages", format: codec.TIFF, oneFile: true},
}

// Many asks which pages to write, as what and where.
func (d Export) Many() {
	choices := d.Exporter.Choices()
	var titles []string
	for _, form := range exportForms {
		titles = append(titles, form.title)
	}
	last := slices.IndexFunc(exportForms, func(f exportForm) bool {
		return f.format == choices.Format && f.oneFile == choices.OneFile && f.perDocument == choices.PerDocument
	})
	pages, scope := scopePicker(d.Pages, session.AllPages, session.SelectedPages, session.ThisPage)
	uncompressed := kit.NewCheck("Leave TIFF uncompressed", choices.Uncompressed, nil)
	folder := kit.NewField(choices.Folder)
	if choices.Folder == "" {
		folder.Text = filepath.Join(d.Pages.Folder(), "clean")
	}
	browse := kit.NewButton("Choose…", nil, func() {
		d.Host.ChooseFile(folderRequest("Choose or create the folder to export to", d.Pages.Folder()), folder.SetText)
	})
	extras, names := newExtrasForm(d.Host, choices), newNamesForm(choices.Name)
	grey := kit.NewCheck("Keep the ink's own grey tones", choices.Grey, func(bool) { names.update() })
	form := kit.NewPicker(titles, max(last, 0), func(index int) {
		kit.SetEnabled(uncompressed, exportForms[index].format == codec.TIFF)
		extras.setFormat(exportForms[index].format)
		kit.SetEnabled(folder, !exportForms[index].oneFile)
		kit.SetEnabled(browse, !exportForms[index].oneFile)
		kit.SetEnabled(names.field, !exportForms[index].oneFile)
		names.update()
	})
	namer := d.Exporter.Namer()
	names.names = func(pattern string) ([]string, error) {
		if chosen := exportForms[form.SelectedIndex()]; !chosen.oneFile {
			return namer(scope(), project.ExportChoices{Format: chosen.format, Grey: grey.Checked, PerDocument: chosen.perDocument, Name: pattern})
		}
		return nil, nil
	}
	pages.OnChanged = func(string) { names.update() }
	form.OnChanged("")
	sidecar := kit.NewCheck("Write the settings beside each file, as JSON", choices.Sidecar, nil)
	artist := kit.NewField(choices.Artist)
	artist.PlaceHolder = "Your institution, for the files' metadata (optional)"

	m := d.Host.New("Export pages")
	m.AddClosing("Cancel", nil)
	m.Add("Export", func() {
		chosen := exportForms[form.SelectedIndex()]
		if choices.Folder = strings.TrimSpace(folder.Text); !chosen.oneFile && !filepath.IsAbs(choices.Folder) {
			d.Host.ShowError(errors.New("the folder to export to needs its whole path; press Choose… to pick it"))
			return
		}
		if names.err != nil {
			d.Host.ShowError(names.err)
			return
		}
		m.Close()
		choices.PerDocument, choices.Name = chosen.perDocument, names.pattern()
		choices.Format, choices.OneFile, choices.Artist = chosen.format, chosen.oneFile, strings.TrimSpace(artist.Text)
		choices.Grey, choices.Uncompressed, choices.Sidecar = grey.Checked, uncompressed.Checked, sidecar.Checked
		extras.answer(&choices)
		d.Exporter.SetChoices(choices) // also if a later question is cancelled
		d.unlessRepeated(scope(), func() { d.runMany(scope(), choices) })
	}).Primary()
	m.Show(container.NewVBox(
		kit.Labelled("Pages", pages), kit.Labelled("As", form),
		kit.Labelled("Into", container.New(layout.NewBorderLayout(nil, nil, nil, browse), folder, browse)),
		kit.Labelled("Names", names.rows()), kit.Labelled("Artist", artist),
		kit.Labelled("Resolution", container.NewGridWithColumns(2, extras.resolution, extras.quality)), kit.Labelled("Text", extras.textRows()),
		kit.Labelled("Options", container.New(kit.Tight{}, grey, uncompressed, extras.jbig2, sidecar, extras.manifest)),
		kit.Caption("Pages that are already up to date there are skipped. A page that fails is reported, and the rest go on. Inklift asks before it replaces other work."),
	), 600, 0)
}

// unlessRepeated calls then, after asking if the export would hold a page twice.
func (d Export) unlessRepeated(scope session.Scope, then func()) {
	const named = 6
	d.Host.RunTask("Exporting", d.Exporter.Duplicates(scope, func(duplicates []string) {
		if len(duplicates) == 0 {
			then()
			return
		}
		text := strings.Join(duplicates[:min(named, len(duplicates))], "\n")
		if more := len(duplicates) - named; more > 0 {
			text += fmt.Sprintf("\nAnd %d more.", more)
		}
		text += "\n\nTo export each once, cancel and remove the repeated pages from the project."
		m := d.Host.New("The same page is there twice")
		m.AddClosing("Cancel", nil).Primary()
		m.AddClosing("Export all the same", then)
		m.Show(kit.WithIcon(theme.NewWarningThemedResource(theme.WarningIcon()), kit.Paragraph(text)), modal.MessageWidth, 0)
	}))
}

func (d Export) runMany(scope session.Scope, choices project.ExportChoices) {
	if choices.OneFile {
		name := stem(d.Saver.Name()) + "-clean" + choices.Format.Extension()
		d.askWhere("Export to one file", name, func(path string, format codec.Format, _ bool) {
			choices.Out, choices.Format = path, format
			d.run(scope, choices)
		})
		return
	}
	choices.Out = filepath.Clean(choices.Folder) + string(filepath.Separator) // a folder, even if its name ends like a file's
	d.run(scope, choices)
}
