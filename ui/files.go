package ui

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"

	"github.com/sqweek/dialog"

	"inklift/internal/guard"
	"inklift/ui/internal/native"
)

type fileQuestion int

const (
	whichFile fileQuestion = iota
	whichFolder
	saveWhere
)

// fileRequest describes a file dialog.
type fileRequest struct {
	question     fileQuestion
	title        string
	folder, name string // where it starts, and the name that it proposes
	kind         string // of the files that it lists
	extensions   []string
}

// fileChooser asks the user for a path, and blocks until it has one. It gives
// an empty path if the user cancels.
type fileChooser interface {
	choose(fileRequest) (string, error)
}

// chooseFile calls then with the path that the user picks, if any.
func (w *window) chooseFile(request fileRequest, then func(path string)) {
	// The system's dialog can slip behind the window, which must then say why it is deaf.
	waiting := w.newModal(request.title)
	waiting.show(paragraph("Choose in the file dialog, or cancel it. It may be behind this window."), 440, 0)
	go func() { // on the UI thread the dialog would freeze the window
		path, err := w.files.choose(request)
		w.post(func() {
			if waiting.close(); err != nil {
				w.showError(fmt.Errorf("the file dialog failed: %w", err))
			} else if path != "" {
				then(path)
			}
		})
	}()
}

// nativeChooser shows the system's own dialogs.
type nativeChooser struct{}

// dialogThread runs every dialog on one thread, as GTK and Windows require. On
// macOS the library hands them to the main thread itself.
var dialogThread = sync.OnceValue(func() chan<- func() {
	calls := make(chan func())
	go func() {
		runtime.LockOSThread()
		for call := range calls {
			call()
		}
	}()
	return calls
})

func (nativeChooser) choose(request fileRequest) (path string, err error) {
	done := make(chan struct{})
	dialogThread() <- func() {
		defer close(done)
		defer guard.Catch(&err)
		path, err = showNative(request)
	}
	<-done
	if errors.Is(err, dialog.ErrCancelled) {
		return "", nil
	}
	return path, err
}

func showNative(request fileRequest) (string, error) {
	if request.question == whichFolder {
		return native.ChooseFolder(request.title, request.folder)
	}
	builder := dialog.File().Title(request.title).SetStartDir(request.folder).Filter(request.kind, patterns(request.extensions)...)
	if request.question == saveWhere {
		return builder.SetStartFile(request.name).Save()
	}
	return builder.Filter("All files").Load()
}

// patterns makes extensions match in any case, which GTK does not do by itself.
func patterns(extensions []string) []string {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return extensions
	}
	var all []string
	for _, extension := range extensions {
		var pattern strings.Builder
		for _, letter := range extension {
			fmt.Fprintf(&pattern, "[%c%s]", letter, strings.ToUpper(string(letter)))
		}
		all = append(all, pattern.String())
	}
	return all
}
