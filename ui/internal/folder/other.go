//go:build !linux

package folder

import "github.com/sqweek/dialog"

// Choose blocks until the user picks a folder, or cancels with dialog.ErrCancelled.
func Choose(title, start string) (string, error) {
	return dialog.Directory().Title(title).SetStartDir(start).Browse()
}
