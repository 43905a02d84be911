package ui

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"inklift/app/batch"
	"inklift/app/chain"
	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/ui/internal/session"
)

// exportForm is one answer to "as what?".
type exportForm struct {
	title   string
	format  codec.Format
	oneFile bool
}

var exportForms = []exportForm{
	{"A folder of TIFF files", codec.TIFF, false},
	{"A folder of PNG files", codec.PNG, false},
	{"A folder of PDF files", codec.PDF, false},
	{"A folder of PBM files", codec.PBM, false},
	{"One PDF", codec.PDF, true},
	{"One TIFF of many pages", codec.TIFF, true},
}

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// exportFolder returns where the last export went, or else where the masters are.
func (w *window) exportFolder() string {
	if out := w.session.ExportChoices().Out; out != "" {
		return filepath.Dir(out)
	}
	return w.startFolder()
}

// pageName proposes a name for a picture of the page in view, which is never its master's.
func (w *window) pageName(suffix string) string {
	master := w.session.Page().Master
	name := stem(filepath.Base(master.Path))
	if master.Count > 1 {
		name += fmt.Sprintf("_%04d", master.Index+1)
	}
	return name + "-" + suffix
}

// askWhere asks for one output file and gives its format. If the user types no
// extension the proposed one is added, and the dialog then has not confirmed an overwrite.
func (w *window) askWhere(title, name string, then func(path string, format codec.Format, confirmed bool)) {
	extensions := []string{"tif", "tiff", "png", "pdf", "pbm"}
	w.chooseFile(fileRequest{saveWhere, title, w.exportFolder(), name, "TIFF, PNG, PDF or PBM", extensions}, func(path string) {
		format, named := codec.FormatOf(path)
		if extension := strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), "."); !named && slices.Contains(codec.Extensions, extension) {
			w.showError(fmt.Errorf("%s: Inklift does not write that format; end the name in .tif, .png, .pdf or .pbm", filepath.Base(path)))
			return
		}
		if !named {
			path += filepath.Ext(name)
			format, _ = codec.FormatOf(path)
		}
		then(path, format, named)
	})
}

func (w *window) exportPage(grey bool) {
	choices, suffix := w.session.ExportChoices(), "clean"
	if choices.Grey = grey; grey {
		suffix = "grey"
	}
	if choices.Format == "" {
		choices.Format = codec.TIFF
	}
	w.askWhere("Export this page", w.pageName(suffix)+choices.Format.Extension(), func(path string, format codec.Format, confirmed bool) {
		choices.Out, choices.Format = path, format
		w.export(session.ThisPage, choices, confirmed)
	})
}

func (w *window) export(scope session.Scope, choices project.ExportChoices, overwrite bool) {
	run := func() {
		w.session.SetExportChoices(choices)
		w.runTask("Exporting", w.session.Export(scope, choices, overwrite, func(report *batch.Report) {
			switch first := report.Entries[0]; {
			case len(report.Entries) > 1:
				w.showReport(report, choices.Out)
			case first.Status == batch.Failed:
				w.showError(errors.New(first.Error))
			case first.Status != batch.Cancelled:
				w.notices.flash("Exported to " + first.Output)
			}
		}))
	}
	if choices.Format == codec.PDF {
		w.withResolution(scope, run)
	} else {
		run()
	}
}

func (w *window) showExport() {
	choices := w.session.ExportChoices()
	var titles []string
	for _, form := range exportForms {
		titles = append(titles, form.title)
	}
	last := slices.IndexFunc(exportForms, func(f exportForm) bool { return f.format == choices.Format && f.oneFile == choices.OneFile })
	pages, scope := w.scopePicker([]session.Scope{session.AllPages, session.SelectedPages, session.ThisPage}, func() {})
	uncompressed := newCheck("Leave TIFF uncompressed", choices.Uncompressed, nil)
	folder := newField(choices.Folder)
	if choices.Folder == "" {
		folder.Text = filepath.Join(w.startFolder(), "clean")
	}
	browse := newButton("Choose…", nil, func() {
		w.chooseFile(w.folderRequest("Choose or create the folder to export to"), folder.SetText)
	})
	form := newPicker(titles, max(last, 0), func(index int) {
		setEnabled(uncompressed, exportForms[index].format == codec.TIFF)
		setEnabled(folder, !exportForms[index].oneFile)
		setEnabled(browse, !exportForms[index].oneFile)
	})
	form.OnChanged("")
	grey := newCheck("Keep the ink's own grey tones", choices.Grey, nil)
	sidecar := newCheck("Write the settings beside each file, as JSON", choices.Sidecar, nil)
	artist := newField(choices.Artist)
	artist.PlaceHolder = "Your institution, for the files' metadata (optional)"

	m := w.newModal("Export pages")
	m.addClosing("Cancel", nil)
	m.add("Export", func() {
		chosen := exportForms[form.SelectedIndex()]
		if choices.Folder = strings.TrimSpace(folder.Text); !chosen.oneFile && !filepath.IsAbs(choices.Folder) {
			w.showError(errors.New("the folder to export to needs its whole path; press Choose… to pick it"))
			return
		}
		m.close()
		choices.Format, choices.OneFile, choices.Artist = chosen.format, chosen.oneFile, strings.TrimSpace(artist.Text)
		choices.Grey, choices.Uncompressed, choices.Sidecar = grey.Checked, uncompressed.Checked, sidecar.Checked
		w.exportMany(scope(), choices)
	}).primary()
	m.show(container.NewVBox(
		labelled("Pages", pages), labelled("As", form),
		labelled("Into", container.New(layout.NewBorderLayout(nil, nil, nil, browse), folder, browse)), labelled("Artist", artist),
		labelled("Options", container.NewVBox(grey, uncompressed, sidecar)),
		caption("Pages that are already up to date there are skipped. A page that fails is reported, and the rest go on. Masters are never replaced."),
	), 560, 0)
}

func (w *window) exportMany(scope session.Scope, choices project.ExportChoices) {
	if choices.OneFile {
		name := stem(w.session.Name()) + "-clean" + choices.Format.Extension()
		w.askWhere("Export to one file", name, func(path string, format codec.Format, confirmed bool) {
			choices.Out, choices.Format = path, format
			w.export(scope, choices, confirmed)
		})
		return
	}
	choices.Out = filepath.Clean(choices.Folder) + string(filepath.Separator) // a folder, even if its name ends like a file's
	w.export(scope, choices, false)
}

func (w *window) showExportStage() {
	stages := chain.Stages(w.session.Recipe().Method)
	var titles []string
	for _, stage := range stages {
		titles = append(titles, stage.Title)
	}
	help := caption(stages[0].Help)
	choice := newPicker(titles, 0, func(index int) { help.SetText(stages[index].Help) })
	m := w.newModal("Export a stage")
	m.addClosing("Cancel", nil)
	m.addClosing("Choose where…", func() {
		stage := stages[choice.SelectedIndex()].Name
		w.askWhere("Export a stage", w.pageName(stage)+".png", func(path string, _ codec.Format, confirmed bool) {
			w.runTask("Exporting", w.session.ExportStage(stage, path, confirmed, func() { w.notices.flash("Exported to " + path) }))
		})
	}).primary()
	m.show(container.NewVBox(labelled("Stage", choice), help), 440, 0)
}
