package dialogs

import (
	"os"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/phrase"
)

// The questions before leaving a project.
const (
	exportingTitle = "An export is under way"
	unsavedTitle   = "Your work is not saved"
	placeTitle     = "Keep your work with the scans?"
)

func warning(text string) fyne.CanvasObject {
	return kit.WithIcon(theme.NewWarningThemedResource(theme.WarningIcon()), kit.Paragraph(text))
}

// AfterSaving calls then once the project may be left: no export runs, and the work
// is safe or the user has given it up.
func (d Project) AfterSaving(then func()) {
	if d.Host.IsShowing(exportingTitle, unsavedTitle, placeTitle) { // a second click on the window's close button
		return
	}
	saver := d.Session.Saver
	switch err := saver.Flush(); {
	case d.Session.Exporter.IsRunning() && !d.Host.IsStopping(): // an export that will not stop must not hold the window
		d.askToStopExport(func() { d.AfterSaving(then) })
	case err != nil && saver.HasChanges():
		m := d.Host.New(unsavedTitle)
		m.AddClosing("Cancel", nil)
		m.AddClosing("Discard my changes", then)
		m.AddClosing("Save elsewhere…", func() { d.saveAsThen(then) }).Primary()
		m.Show(warning(phrase.Sentence(err)), modal.MessageWidth, 0)
	case err == nil && saver.ShouldOfferPlace():
		d.offerPlace(then)
	default:
		then()
	}
}

func (d Project) askToStopExport(then func()) {
	m := d.Host.New(exportingTitle)
	m.AddClosing("Keep exporting", nil).Primary()
	m.AddClosing("Stop and close", func() {
		d.Host.StopTask()
		d.Host.AfterTask(then)
	})
	m.Show(warning("Closing stops it. Pages already written to a folder stay, and the next export goes on from there. "+
		"One PDF or TIFF of all pages would have to start again."), modal.MessageWidth, 0)
	d.Host.AfterTask(m.Close)
}

func (d Project) offerPlace(then func()) {
	saver := d.Session.Saver
	m := d.Host.New(placeTitle)
	m.AddClosing("Cancel", nil)
	m.AddClosing("Leave it where it is", func() { saver.PlaceOffered(); then() })
	m.AddClosing("Save with the scans", func() { d.saveBesideScans(then) }).Primary()
	m.Show(d.place("Inklift asks only once. File > Where the work is kept offers it later."), modal.MessageWidth, 0)
}

// ShowPlace says where the project file is, and offers to move an unnamed one.
func (d Project) ShowPlace() {
	m := d.Host.New("Where the work is kept")
	m.AddClosing("Close", nil)
	m.AddClosing("Save elsewhere…", d.AskToSaveAs)
	if d.Session.Saver.IsUnnamed() {
		m.AddClosing("Save with the scans", func() { d.saveBesideScans(func() {}) }).Primary()
	}
	m.Show(d.place("Each change is saved as you make it. Your masters are never changed."), modal.MessageWidth, 0)
}

func (d Project) place(footnote string) fyne.CanvasObject {
	saver := d.Session.Saver
	if !saver.IsUnnamed() {
		return container.NewVBox(kit.Paragraph("Your work is in this file:"), pathLabel(saver.Path()), kit.Caption(footnote))
	}
	return container.NewVBox(
		kit.Paragraph("Your work is in your own settings folder, so it is neither backed up nor handed on with the scans:"), pathLabel(saver.Path()),
		kit.Paragraph("With the scans, it would be:"), pathLabel(saver.BesideScans()), kit.Caption(footnote))
}

// pathLabel shows a whole path, which can be selected and copied.
func pathLabel(path string) *widget.Label {
	return &widget.Label{Text: path, Wrapping: fyne.TextWrapBreak, Selectable: true, TextStyle: fyne.TextStyle{Bold: true}}
}

// saveBesideScans goes through the file dialog only if the name is taken.
func (d Project) saveBesideScans(then func()) {
	if path := d.Session.Saver.BesideScans(); exists(path) {
		d.saveAsThen(then)
	} else {
		d.saveAt(path, then)
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
