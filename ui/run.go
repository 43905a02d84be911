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

const appID = "org.inklift.Inklift"

// alertTime is how long the reason for not starting stays on the screen.
const alertTime = 20 * time.Second

// Run is the desktop program. It takes the arguments after the program's name
// and returns the exit status.
func Run(args []string) int {
	flags := flag.NewFlagSet("inklift", flag.ContinueOnError)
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
		fmt.Println(version.Software)
		return 0
	case !native.HasDisplay():
		fmt.Fprintln(os.Stderr, "inklift: there is no display to open a window on. Start it from a desktop, or use inklift-cli, which needs none.")
		return 1
	}
	defer crash.Watch()()
	if err := native.CheckOpenGL(); err != nil {
		fmt.Fprintln(os.Stderr, "inklift:", err)
		native.Alert("Inklift cannot start", phrase.Sentence(err), alertTime) // started from a desktop, it has no terminal
		return 1
	}
	if err := show(flags.Args(), *sample); err != nil {
		fmt.Fprintln(os.Stderr, "inklift:", err)
		return 1
	}
	return 0
}

// show runs the window until it is closed, or a fault ends it.
func show(paths []string, sample bool) (fault error) {
	save := func() error { return nil }
	defer func() { fault = crash.Rescue(fault, save) }()
	defer guard.Catch(&fault)

	icon := fyne.NewStaticResource("icon.png", assets.Icon)
	app.SetMetadata(fyne.AppMetadata{ID: appID, Name: "Inklift", Version: version.Number, Icon: icon, Migrations: map[string]bool{"fyneDo": true}})
	application := app.NewWithID(appID)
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
