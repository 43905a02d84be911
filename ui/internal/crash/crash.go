// Package crash leaves a log when Inklift meets a fault of its own.
package crash

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"time"

	"inklift/internal/guard"
	"inklift/internal/version"
	"inklift/ui/internal/prefs"
)

func openLog() (*os.File, error) {
	folder, err := prefs.Folder("")
	if err != nil {
		return nil, err
	}
	return os.OpenFile(filepath.Join(folder, "crash.log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
}

// Watch sends faults that cannot be caught, such as one inside a C library, to
// the log, until stop is called.
func Watch() (stop func()) {
	if log, err := openLog(); err == nil {
		defer log.Close()
		_ = debug.SetCrashOutput(log, debug.CrashOptions{}) // the fault still goes to standard error
	}
	return func() { _ = debug.SetCrashOutput(nil, debug.CrashOptions{}) }
}

// Rescue logs a caught panic, calls save, and returns what to tell the user.
// It returns any other error as it is.
func Rescue(err error, save func() error) error {
	var fault *guard.Fault
	if !errors.As(err, &fault) {
		return err
	}
	saved := "Your project has been saved."
	if err := guarded(save); err != nil {
		saved = "Your project holds all but the last few seconds: " + err.Error() + "."
	}
	log, logErr := openLog()
	if logErr != nil {
		return fmt.Errorf("%w. %s", err, saved)
	}
	defer log.Close()
	fmt.Fprintf(log, "%s, %s/%s, %s\n%s\n%s\n", version.Software, runtime.GOOS, runtime.GOARCH, time.Now().Format(time.RFC3339), fault.Cause, fault.Stack)
	return fmt.Errorf("%w. %s The details are in %s", err, saved, log.Name())
}

func guarded(save func() error) (err error) {
	defer guard.Catch(&err)
	return save()
}
