package ui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/app/batch"
	"inklift/internal/atomicfile"
)

// reportLines bounds the dialog; the saved report has every page.
const reportLines = 60

// showReport closes an export: what became of the pages, the failures first.
func (w *window) showReport(report *batch.Report, out string) {
	var failures, remarks []fyne.CanvasObject
	for _, entry := range report.Entries {
		if entry.Status == batch.Failed && len(failures) < reportLines {
			failures = append(failures, &widget.Label{Text: entry.Error, Wrapping: fyne.TextWrapWord, Importance: widget.DangerImportance})
		}
		if said := slices.Concat(entry.Decisions, entry.Notes); len(said) > 0 && len(remarks) < reportLines {
			remarks = append(remarks, caption(fmt.Sprintf("%s, page %d: %s", filepath.Base(entry.Source), entry.Page, strings.Join(said, "; "))))
		}
	}
	lines := slices.Concat(failures, remarks)
	if len(failures) == reportLines || len(remarks) == reportLines {
		lines = append(lines, caption("Save the report to see every page."))
	}

	title := "Export finished"
	if report.Count(batch.Cancelled) > 0 {
		title = "Export cancelled"
	}
	m := w.newModal(title)
	m.addClosing("Close", nil).primary()
	m.add("Save as CSV…", func() { w.saveReport("csv", report.CSV) })
	m.add("Save as JSON…", func() { w.saveReport("json", report.JSON) })
	summary := container.NewVBox(paragraph(report.Summary()), caption("In "+out))
	if len(lines) == 0 {
		m.show(summary, 560, 0)
		return
	}
	m.show(container.NewBorder(summary, nil, nil, nil, container.NewVScroll(container.New(tight{}, lines...))), 700, 420)
}

func (w *window) saveReport(extension string, encode func() ([]byte, error)) {
	request := fileRequest{saveWhere, "Save the report", w.exportFolder(), "inklift-report." + extension, "Reports", []string{extension}}
	w.chooseFile(request, func(path string) {
		w.saveFile(path, func(path string) error {
			data, err := encode()
			if err != nil {
				return err
			}
			return atomicfile.Write(path, data)
		})
	})
}
