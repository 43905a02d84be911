package dialogs

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"inklift/app/project"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/prefs"
	"inklift/ui/internal/session"
)

var projectExtension = strings.TrimPrefix(project.Extension, ".")

// Project opens and saves the project, and finds its masters.
type Project struct {
	Host     *modal.Host
	Session  *session.Session
	OnOpened func()
}

// AskToOpen asks for a scan or a project, and opens it.
func (d Project) AskToOpen() {
	request := scanRequest("Open a scan or a project", d.Session.Pages.Folder())
	request.Kind, request.Extensions = "Scans and projects", append(slices.Clone(request.Extensions), projectExtension)
	d.Host.ChooseFile(request, func(path string) { d.Open(path) })
}

// AskToOpenFolder asks for a folder of scans, and opens it.
func (d Project) AskToOpenFolder() {
	d.Host.ChooseFile(folderRequest("Open a folder of scans", d.Session.Pages.Folder()), func(path string) { d.Open(path) })
}

// Open opens scans, folders or one project.
func (d Project) Open(paths ...string) {
	d.openWith(func() session.Task { return d.Session.Open(paths) })
}

// OpenSample opens the built-in page.
func (d Project) OpenSample() { d.openWith(d.Session.OpenSample) }

// Recover reopens the project that was not closed, unless that is because
// another window still has it.
func (d Project) Recover(last prefs.Recent) {
	open := d.Session.Open([]string{last.Path})
	d.takeIn("Opening", func(ctx context.Context, progress session.Progress) (func(), error) {
		finish, err := open(ctx, progress)
		if _, missing := os.Stat(last.Path); errors.Is(err, project.ErrInUse) || missing != nil {
			return nil, context.Canceled
		}
		return finish, err
	}, d.opened("Inklift was not closed last time. Your work has been recovered."))
}

// openWith makes the task only once the open project is saved, which may move it.
func (d Project) openWith(open func() session.Task) {
	d.AfterSaving(func() { d.takeIn("Opening", open(), d.opened("")) })
}

// opened returns what follows an opening, for takeIn.
func (d Project) opened(message string) func() string {
	return func() string {
		if d.OnOpened(); d.Session.History.Restored() {
			return "Your earlier work on these pages is back."
		}
		return message
	}
}

// AskToSaveAs asks where to keep the project from now on.
func (d Project) AskToSaveAs() { d.saveAsThen(func() {}) }

func (d Project) saveAsThen(then func()) {
	name := stem(d.Session.Saver.Name()) + project.Extension
	d.Host.ChooseFile(modal.FileRequest{
		Question: modal.SaveWhere, Title: "Save the project", Folder: d.Session.Pages.Folder(), Name: name,
		Kind: "Inklift projects", Extensions: []string{projectExtension},
	}, func(path string) { d.saveAt(path, then) })
}

func (d Project) saveAt(path string, then func()) {
	if err := d.Session.Saver.SaveAs(path); err != nil {
		d.Session.Saver.PlaceOffered() // or a read-only collection would be offered at every closing
		d.Host.ShowError(err)
		return
	}
	d.Host.Flash("Saved to " + d.Session.Saver.Path() + ". Changes are saved there as you make them.")
	then()
}

// AskToRelink asks where the master of the page in view is now.
func (d Project) AskToRelink() {
	pages := d.Session.Pages
	d.Host.ChooseFile(scanRequest("Find "+pages.Page().Master.Name(), pages.Folder()), d.Relink)
}

// Relink takes the page in view from the file at path.
func (d Project) Relink(path string) { d.takeIn("Relinking", d.Session.Relink(path), noMessage) }

// AskToAddFile asks for a scan, and adds its pages.
func (d Project) AskToAddFile() {
	d.Host.ChooseFile(scanRequest("Add pages", d.Session.Pages.Folder()), d.add)
}

// AskToAddFolder asks for a folder, and adds its scans.
func (d Project) AskToAddFolder() {
	d.Host.ChooseFile(folderRequest("Add pages", d.Session.Pages.Folder()), d.add)
}

func (d Project) add(path string) {
	d.takeIn("Adding pages", d.Session.AddPages([]string{path}), noMessage)
}

func noMessage() string { return "" }
