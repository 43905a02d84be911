package dialogs

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"

	"inklift/app/batch"
	"inklift/app/chain"
	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/session"
)

// Export asks what to write and where, and reports what became of it.
type Export struct {
	Host     *modal.Host
	Pages    *session.Pages
	Editor   *session.Editor
	Saver    *session.Saver
	Exporter *session.Exporter
}

// Page asks where to write the page in view.
func (d Export) Page() { d.page(false) }

// GreyPage is Page with the ink's own tones.
func (d Export) GreyPage() { d.page(true) }

func (d Export) page(grey bool) {
	choices, suffix := d.Exporter.Choices(), "clean"
	if choices.Grey = grey; grey {
		suffix = "grey"
	}
	if choices.Format == "" {
		choices.Format = codec.TIFF
	}
	d.askWhere("Export this page", d.pageName(suffix)+choices.Format.Extension(), func(path string, format codec.Format, _ bool) {
		choices.Out, choices.Format = path, format
		d.run(session.ThisPage, choices)
	})
}

// pageName proposes a name for a picture of the page in view, which is never its master's.
func (d Export) pageName(suffix string) string {
	master := d.Pages.Page().Master
	name := stem(filepath.Base(master.Path))
	if master.Count > 1 {
		name += fmt.Sprintf("_%04d", master.Index+1)
	}
	return name + "-" + suffix
}

// askWhere asks for one output file and gives its format. If the user types no
// extension the proposed one is added, and the dialog then has not confirmed an overwrite.
func (d Export) askWhere(title, name string, then func(path string, format codec.Format, confirmed bool)) {
	extensions := []string{"tif", "tiff", "png", "pdf", "pbm", "jpg", "jpeg", "jp2"}
	d.Host.ChooseFile(modal.FileRequest{
		Question: modal.SaveWhere, Title: title, Folder: d.Exporter.Folder(), Name: name,
		Kind: "TIFF, PNG, PDF, PBM, JPEG or JPEG 2000", Extensions: extensions,
	}, func(path string) {
		format, named := codec.FormatOf(path)
		if extension := strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), "."); !named && slices.Contains(codec.Extensions, extension) {
			d.Host.ShowError(fmt.Errorf("%s: Inklift does not write that format; end the name in %s", filepath.Base(path), codec.FormatExtensions))
			return
		}
		if !named {
			path += filepath.Ext(name)
			format, _ = codec.FormatOf(path)
		}
		then(path, format, named)
	})
}

func (d Export) run(scope session.Scope, choices project.ExportChoices) {
	Resolution{d.Host, d.Pages, d.Editor}.require(scope, choices, func() {
		d.Exporter.SetChoices(choices)
		if choices.Format != codec.PDF && choices.Text == "" {
			choices.OCR = "" // the words would have nowhere to go
		}
		d.write(scope, choices, session.Consent{Ask: func(conflicts batch.Conflicts) {
			d.askToReplace(conflicts, choices.Out, func(agreed batch.Conflicts) { d.write(scope, choices, session.Consent{Agreed: agreed}) })
		}})
	})
}

func (d Export) write(scope session.Scope, choices project.ExportChoices, consent session.Consent) {
	d.Host.RunTask("Exporting", d.Exporter.Export(scope, choices, consent, func(report *batch.Report) {
		switch first := report.Entries[0]; {
		case len(report.Entries) > 1, len(report.Notes) > 0 && first.Status != batch.Failed:
			d.showReport(report, choices.Out)
		case first.Status == batch.Failed:
			d.Host.ShowError(errors.New(first.Error))
		case first.Status != batch.Cancelled:
			d.Host.Flash(strings.Join(append([]string{"Exported to " + first.Output}, first.Notes...), " · "))
		}
	}))
}

// Stage asks which stage of the page in view to write, and where.
func (d Export) Stage() {
	stages := chain.Stages(d.Pages.Recipe().Method)
	var titles []string
	for _, stage := range stages {
		titles = append(titles, stage.Title)
	}
	help := kit.Caption(stages[0].Help)
	choice := kit.NewPicker(titles, 0, func(index int) { help.SetText(stages[index].Help) })
	m := d.Host.New("Export a stage")
	m.AddClosing("Cancel", nil)
	m.AddClosing("Choose where…", func() {
		stage := stages[choice.SelectedIndex()].Name
		d.askWhere("Export a stage", d.pageName(stage)+".png", func(path string, _ codec.Format, confirmed bool) {
			d.Host.RunTask("Exporting", d.Exporter.ExportStage(stage, path, confirmed, func() { d.Host.Flash("Exported to " + path) }))
		})
	}).Primary()
	m.Show(container.NewVBox(kit.Labelled("Stage", choice), help), 440, 0)
}
