package dialogs

import (
	"inklift/ui/internal/modal"
	"inklift/ui/internal/session"
)

// Truth scores the page in view against a ground truth.
type Truth struct {
	Host   *modal.Host
	Pages  *session.Pages
	Viewer *session.Viewer
}

// Toggle asks for the truth's file, or drops the one that is loaded.
func (d Truth) Toggle() {
	if d.Viewer.HasTruth() {
		d.Viewer.DropTruth()
		return
	}
	d.Host.ChooseFile(scanRequest("Choose this page's ground truth", d.Pages.Folder()), func(path string) {
		d.Host.RunTask("Reading the truth", d.Viewer.LoadTruth(path))
	})
}
