package dialogs

import (
	"errors"

	"fyne.io/fyne/v2"

	"inklift/app/recipe"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/session"
)

// Settings carries a page's settings through the clipboard and through files.
type Settings struct {
	Host      *modal.Host
	Pages     *session.Pages
	Editor    *session.Editor
	Exporter  *session.Exporter
	Clipboard fyne.Clipboard
}

// Copy puts the settings of the page in view on the clipboard.
func (d Settings) Copy() {
	withPortable(d.Host, d.Editor, func(r recipe.Recipe) {
		d.Clipboard.SetContent(r.Text())
		d.Host.Flash("Copied: " + r.Describe() + ".")
	})
}

// Paste puts the clipboard's settings in force on the selected pages.
func (d Settings) Paste() {
	r, err := recipe.Parse(d.Clipboard.Content())
	if err != nil {
		d.Host.ShowError(errors.New("the clipboard holds no settings; go to a page and choose Edit > Copy settings first"))
		return
	}
	d.Editor.Apply("Paste settings", r.Portable(), recipe.Look, session.SelectedPages)
}

func (d Settings) request(question modal.FileQuestion, title string) modal.FileRequest {
	return modal.FileRequest{
		Question: question, Title: title, Folder: d.Pages.Folder(), Name: "settings.json",
		Kind: "Inklift settings", Extensions: []string{"json"},
	}
}

// Load asks for a settings file or an export, and uses it on the page in view.
func (d Settings) Load() {
	d.Host.ChooseFile(d.request(modal.WhichFile, "Load settings"), func(path string) {
		d.Host.RunTask("Loading settings", d.Editor.LoadSettings(path))
	})
}

// Save asks where to write the settings of the page in view.
func (d Settings) Save() {
	d.Host.ChooseFile(d.request(modal.SaveWhere, "Save this page's settings"), func(path string) {
		saveFile(d.Host, d.Exporter, path, d.Pages.Recipe().Complete().Save)
	})
}
