package ui

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/ui/internal/prefs"
	"inklift/ui/internal/session"
)

var projectExtension = strings.TrimPrefix(project.Extension, ".")

// startFolder returns where a file dialog starts: beside the page in view, if
// that is one of the user's.
func (w *window) startFolder() string {
	own, _ := prefs.Folder("")
	if w.session.IsOpen() {
		if folder := filepath.Dir(w.session.Page().Master.Path); !strings.HasPrefix(folder, own) {
			return folder
		}
	}
	home, _ := os.UserHomeDir()
	return home
}

func (w *window) scanRequest(title string) fileRequest {
	return fileRequest{title: title, folder: w.startFolder(), kind: "Scans", extensions: codec.Extensions}
}

func (w *window) folderRequest(title string) fileRequest {
	return fileRequest{question: whichFolder, title: title, folder: w.startFolder()}
}

func (w *window) askToOpen() {
	request := w.scanRequest("Open a scan or a project")
	request.kind, request.extensions = "Scans and projects", append(slices.Clone(request.extensions), projectExtension)
	w.chooseFile(request, func(path string) { w.open(path) })
}

func (w *window) askToOpenFolder() {
	w.chooseFile(w.folderRequest("Open a folder of scans"), func(path string) { w.open(path) })
}

func (w *window) askToAdd(request fileRequest) {
	w.chooseFile(request, func(path string) { w.runTask("Adding pages", w.session.AddPages([]string{path})) })
}

func (w *window) onDropped(_ fyne.Position, uris []fyne.URI) {
	var paths []string
	for _, uri := range uris {
		paths = append(paths, filepath.FromSlash(uri.Path()))
	}
	if len(paths) > 0 && w.isFree() {
		w.open(paths...)
	}
}

func (w *window) open(paths ...string) { w.openWith(w.session.Open(paths), "") }

func (w *window) openSample() { w.openWith(w.session.OpenSample(), "") }

// recover reopens the project that was not closed, unless that is because
// another window still has it.
func (w *window) recover(last prefs.Recent) {
	open := w.session.Open([]string{last.Path})
	w.openWith(func(ctx context.Context, progress session.Progress) (func(), error) {
		finish, err := open(ctx, progress)
		if _, missing := os.Stat(last.Path); errors.Is(err, project.ErrInUse) || missing != nil {
			return nil, context.Canceled
		}
		return finish, err
	}, "Inklift was not closed last time. Your work has been recovered.")
}

func (w *window) openWith(open session.Task, message string) {
	w.afterSaving(func() {
		w.runTask("Opening", func(ctx context.Context, progress session.Progress) (func(), error) {
			finish, err := open(ctx, progress)
			return func() {
				finish()
				w.panes.camera.fit()
				if w.session.Restored() {
					message = "Your earlier work on these pages is back."
				}
				w.notices.flash(message)
			}, err
		})
	})
}

// afterSaving calls then once the project is safe, or the user has given it up.
func (w *window) afterSaving(then func()) {
	err := w.session.Flush()
	if err == nil {
		then()
		return
	}
	m := w.newModal("Your work is not saved")
	m.addClosing("Cancel", nil)
	m.addClosing("Discard my changes", then)
	m.addClosing("Save elsewhere…", func() { w.askToSaveAs(then) }).primary()
	m.show(withIcon(theme.NewWarningThemedResource(theme.WarningIcon()), paragraph(sentence(err))), messageWidth, 0)
}

func (w *window) askToSaveAs(then func()) {
	name := stem(w.session.Name()) + project.Extension
	w.chooseFile(fileRequest{saveWhere, "Save the project", w.startFolder(), name, "Inklift projects", []string{projectExtension}}, func(path string) {
		if err := w.session.SaveAs(path); err != nil {
			w.showError(err)
			return
		}
		w.notices.flash("Saved to " + w.session.Path() + ". Changes are saved there as you make them.")
		then()
	})
}

func (w *window) askToRelink() {
	w.chooseFile(w.scanRequest("Find "+w.session.Page().Master.Name()), w.relink)
}

func (w *window) relink(path string) { w.runTask("Relinking", w.session.Relink(path)) }

func (w *window) toggleTruth() {
	if w.session.HasTruth() {
		w.session.DropTruth()
		return
	}
	w.chooseFile(w.scanRequest("Choose this page's ground truth"), func(path string) {
		w.runTask("Reading the truth", w.session.LoadTruth(path))
	})
}
