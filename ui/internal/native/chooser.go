package native

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"

	"github.com/sqweek/dialog"

	"inklift/internal/guard"
	"inklift/ui/internal/modal"
)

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

// Choose is a modal.FileChooser that shows the system's own dialogs.
func Choose(request modal.FileRequest) (path string, err error) {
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

func showNative(request modal.FileRequest) (string, error) {
	if request.Question == modal.WhichFolder {
		return chooseFolder(request.Title, request.Folder)
	}
	builder := dialog.File().Title(request.Title).SetStartDir(request.Folder).Filter(request.Kind, patterns(request.Extensions)...)
	if request.Question == modal.SaveWhere {
		return builder.SetStartFile(request.Name).Save()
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
