// Package ui is the window. It puts together the parts under internal, which
// know neither it nor each other. Everything here runs on the UI thread.
package ui

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"inklift/assets"
	"inklift/internal/guard"
	"inklift/internal/version"
	"inklift/ui/internal/crash"
	_ "inklift/ui/internal/locale" // must initialise before Fyne
	"inklift/ui/internal/native"
	"inklift/ui/internal/phrase"
)

// alertTime is how long the reason for a failure stays on the screen.
const alertTime = 20 * time.Second

// Run is the desktop program. It takes the arguments after the program's name
// and returns the exit status.
func Run(args []string) int {
	flags := flag.NewFlagSet("inklift", flag.ContinueOnError)
	flags.SetOutput(native.Console(os.Stderr))
	showVersion := flags.Bool("version", false, "print the version and exit")
	sample := flags.Bool("sample", false, "open the sample page")
	flags.Usage = func() {
		fmt.Fprintln(flags.Output(), "Usage: inklift [--sample] [--version] [FILE | FOLDER | PROJECT]...")
		flags.PrintDefaults()
	}
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		return 2
	case *showVersion:
		fmt.Fprintln(native.Console(os.Stdout), version.Software)
		return 0
	case !native.HasDisplay():
		fmt.Fprintln(os.Stderr, "inklift: there is no display to open a window on. Start it from a desktop, or use inklift-cli, which needs none.")
		return 1
	}
	defer crash.Watch()()
	if err := native.CheckOpenGL(); err != nil {
		return fail(version.Name+" cannot start", err)
	}
	if err := show(flags.Args(), *sample); err != nil {
		return fail(version.Name+" has stopped", err)
	}
	return 0
}

// fail also shows the error, since a program that was started from a desktop has no terminal.
func fail(title string, err error) (status int) {
	fmt.Fprintln(os.Stderr, "inklift:", err)
	native.Alert(title, phrase.Sentence(err), alertTime)
	return 1
}

// show runs the window until it is closed, or a fault ends it.
func show(paths []string, sample bool) (fault error) {
	save := func() error { return nil }
	defer func() { fault = crash.Rescue(fault, save) }()
	defer guard.Catch(&fault)

	icon := fyne.NewStaticResource("icon.png", assets.Icon)
	app.SetMetadata(fyne.AppMetadata{ID: version.ID, Name: version.Name, Version: version.Number, Icon: icon, Migrations: map[string]bool{"fyneDo": true}})
	application := app.NewWithID(version.ID)
	application.SetIcon(icon)
	w := newWindow(application, fyne.Do, native.Choose)
	save = w.session.Saver.Flush
	application.Lifecycle().SetOnStarted(func() {
		w.fitScreen()
		w.start(paths, sample)
	})
	// Fyne 2.7.1 saves its own preferences, which Inklift does not use, in an event
	// that races with the end of its main loop and can then hang the exit for good.
	if lifecycle, ok := application.Lifecycle().(interface{ SetOnStoppedHookExecuted(func()) }); ok {
		lifecycle.SetOnStoppedHookExecuted(nil)
	}
	w.ShowAndRun()
	w.session.Close()
	return nil
}
