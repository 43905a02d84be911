package atomicfile

import (
	"cmp"
	"errors"
	"os"
	"syscall"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/sys/windows"
)

// claim has nothing to do: Windows lets nobody remove a file that is open.
func claim(*os.File) {}

// removeUnclaimed spares a fresh file, which may be between closing and renaming.
func removeUnclaimed(path string, idle time.Duration) {
	if idle > time.Minute {
		_ = os.Remove(path) // fails while its writer lives
	}
}

// patiently repeats an attempt for two seconds while a file seems to be in use, since
// virus scanners and indexers open new files for a moment.
func patiently(attempt func() error) error {
	for pause := time.Millisecond; ; pause *= 2 {
		err := attempt()
		busy := errors.Is(err, errHeldOpen) || errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
		if !busy || pause > 1024*time.Millisecond {
			return err
		}
		time.Sleep(pause)
	}
}

// heldOpen returns errHeldOpen if anyone has the file open.
func heldOpen(path string) error {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	const noSharing = 0
	file, err := windows.CreateFile(name, windows.DELETE, noSharing, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_OPEN_REPARSE_POINT, 0)
	if err == nil {
		_ = windows.Close(file) // nothing was written
	} else if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return errHeldOpen
	}
	return nil
}

// checkFree says before the work, and not after it, that a viewer keeps a file from being replaced.
func checkFree(path string) error { return patiently(func() error { return heldOpen(path) }) }

func rename(file *os.File, from, to string) error {
	if err := file.Close(); err != nil {
		return err
	}
	err := patiently(func() error { return os.Rename(from, to) })
	if err != nil {
		return cmp.Or(heldOpen(to), err) // Windows calls that a denied access
	}
	return nil
}

// syncFolder has nothing to do: Windows cannot flush a folder.
func syncFolder(string) {}

// errNoLocks is the answer of a disk that has no locks.
const errNoLocks = windows.ERROR_INVALID_FUNCTION

func unlock(lock *flock.Flock) {
	_ = lock.Close()           // the lock ends with the program at the latest
	_ = os.Remove(lock.Path()) // fails while another writer has it open, who then removes it
}

var posixErrors = map[syscall.Errno]error{
	windows.ERROR_DISK_FULL:            syscall.ENOSPC,
	windows.ERROR_HANDLE_DISK_FULL:     syscall.ENOSPC,
	windows.ERROR_DISK_QUOTA_EXCEEDED:  syscall.EDQUOT,
	windows.ERROR_WRITE_PROTECT:        syscall.EROFS,
	windows.ERROR_FILENAME_EXCED_RANGE: syscall.ENAMETOOLONG,
	windows.ERROR_INVALID_NAME:         syscall.ENAMETOOLONG, // checkName has ruled out the other causes
	windows.ERROR_FILE_TOO_LARGE:       syscall.EFBIG,
	windows.ERROR_INVALID_FUNCTION:     syscall.ENOTSUP,
}

// posix returns the error that other systems give for the same cause.
func posix(err error) error {
	code, _ := errors.AsType[syscall.Errno](err)
	return cmp.Or(posixErrors[code], err)
}
