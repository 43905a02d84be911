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
	"github.com/go-gl/glfw/v3.3/glfw"

	"inklift/assets"
	"inklift/internal/guard"
	"inklift/internal/version"
	"inklift/ui/internal/crash"
	_ "inklift/ui/internal/locale" // must initialise before Fyne
	"inklift/ui/internal/native"
	"inklift/ui/internal/phrase"
)

const (
	alertTime  = 20 * time.Second      // that the reason for a failure stays on the screen
	answerWait = 50 * time.Millisecond // that a painting waits for the pictures of a change
)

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
	blitter, err := native.CheckOpenGL()
	if err != nil {
		return fail(version.Name+" cannot start", err)
	}
	if err := show(flags.Args(), *sample, blitter); err != nil {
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
func show(paths []string, sample bool, blitter native.Blitter) (fault error) {
	save := func() error { return nil }
	defer func() { fault = crash.Rescue(fault, save) }()
	defer guard.Catch(&fault)

	icon := fyne.NewStaticResource("icon.png", assets.Icon)
	app.SetMetadata(fyne.AppMetadata{ID: version.ID, Name: version.Name, Version: version.Number, Icon: icon, Migrations: map[string]bool{"fyneDo": true}})
	application := app.NewWithID(version.ID)
	application.SetIcon(icon)
	loop := newMainLoop()
	w := newWindow(application, loop.do, native.Choose)
	// Fyne draws flat, but would clear a depth buffer for each painting.
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
	save = w.session.Saver.Flush
	loop.answer = func() { w.host.Guarded(func() { w.session.Viewer.AwaitFrame(answerWait) }) }
	loop.dragging, w.onRecipe, w.blitter = w.session.Editor.InGesture, loop.follow, blitter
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
