// Package locale keeps Fyne from printing errors about the "C.UTF-8" locale.
//
// Fyne reads the locale while it initialises, before main. Go initialises a
// package as soon as its imports are ready, so this one, which imports next to
// nothing, comes first. Keep it that way.
package locale

import "syscall"

func init() {
	// The window is in English, so Fyne's and GTK's own few words should be too.
	if language, _ := syscall.Getenv("LANGUAGE"); language == "" {
		_ = syscall.Setenv("LANGUAGE", "en_GB") // the only harm is the noise
	}
}
