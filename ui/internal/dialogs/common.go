// Package dialogs asks the user's questions. Each subject is a struct of the few
// things that it needs, and each of its exported methods is the Run of an action.
// A new dialog is a file here and a line in a menu of package ui.
package dialogs

import (
	"fmt"
	"path/filepath"
	"strings"

	"inklift/app/recipe"
	"inklift/processing/codec"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/session"
)

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

func scanRequest(title, folder string) modal.FileRequest {
	return modal.FileRequest{Title: title, Folder: folder, Kind: "Scans", Extensions: codec.Extensions}
}

func folderRequest(title, folder string) modal.FileRequest {
	return modal.FileRequest{Question: modal.WhichFolder, Title: title, Folder: folder}
}

// saveFile lets write fill a file of the user's choice, unless that is a master.
func saveFile(host *modal.Host, exporter *session.Exporter, path string, write func(path string) error) {
	err := exporter.Guard(path)
	if err == nil {
		err = write(path)
	}
	if err != nil {
		host.ShowError(err)
	} else {
		host.Flash("Saved " + filepath.Base(path) + ".")
	}
}

// withPortable calls use with the settings of the page in view, fit for other pages.
func withPortable(host *modal.Host, editor *session.Editor, use func(recipe.Recipe)) {
	host.RunTask("Learning from the patch", editor.WithPortable(use))
}

// scopePicker returns a choice among scopes that shows how many pages each holds.
func scopePicker(pages *session.Pages, scopes ...session.Scope) (*kit.Picker, func() session.Scope) {
	names := map[session.Scope]string{
		session.ThisPage: "This page", session.SelectedPages: "Selected pages", session.FollowingPages: "Following pages",
		session.OddPages: "Odd pages", session.EvenPages: "Even pages", session.AllPages: "All pages",
	}
	var options []string
	selected := 0
	for i, scope := range scopes {
		count := len(pages.In(scope))
		options = append(options, fmt.Sprintf("%s (%d)", names[scope], count))
		if scope == session.SelectedPages && count > 1 {
			selected = i
		}
	}
	choice := kit.NewPicker(options, selected, func(int) {})
	return choice, func() session.Scope { return scopes[choice.SelectedIndex()] }
}
