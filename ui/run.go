// Package ui is the window. It draws what the session holds and reports the
// user's gestures to it. Everything here runs on the UI thread.
package ui

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"inklift/assets"
	"inklift/internal/app/crash"
	"inklift/internal/guard"
	"inklift/internal/version"
	_ "inklift/ui/internal/locale" // must initialise before Fyne
)

const appID = "org.inklift.Inklift"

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
	case !hasDisplay():
		fmt.Fprintln(os.Stderr, "inklift: there is no display to open a window on. Start it from a desktop, or use inklift-cli, which needs none.")
		return 1
	}
	defer crash.Watch()()

	icon := fyne.NewStaticResource("icon.png", assets.Icon)
	app.SetMetadata(fyne.AppMetadata{ID: appID, Name: "Inklift", Version: version.Number, Icon: icon, Migrations: map[string]bool{"fyneDo": true}})
	application := app.NewWithID(appID)
	application.SetIcon(icon)
	w := newWindow(application, fyne.Do)
	application.Lifecycle().SetOnStarted(func() {
		w.fitScreen()
		w.start(flags.Args(), *sample)
	})

	if fault := w.run(); fault != nil {
		fmt.Fprintln(os.Stderr, "inklift:", crash.Rescue(fault, w.session.Flush))
		return 1
	}
	w.session.Close()
	return 0
}

func (w *window) run() (fault error) {
	defer guard.Catch(&fault)
	w.ShowAndRun()
	return nil
}

func hasDisplay() bool {
	return runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != ""
}
