//go:build unix

package atomicfile

import (
	"errors"
	"os"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/sys/unix"
)

// claim marks a file as in use until it is closed or the process dies. Where
// locks fail, sweeps go by age alone.
func claim(file *os.File) {
	for errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX), unix.EINTR) {
		continue
	}
}

func removeUnclaimed(path string, idle time.Duration) {
	file, err := os.OpenFile(path, os.O_WRONLY|unix.O_NOFOLLOW, 0)
	if err != nil {
		if errors.Is(err, errors.ErrUnsupported) && idle > abandonedAfter { // a share that reopens no file for writing
			_ = os.Remove(path) // a later sweep tries again
		}
		return
	}
	defer file.Close()
	err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if err == nil || !errors.Is(err, unix.EWOULDBLOCK) && idle > abandonedAfter {
		_ = os.Remove(path) // a later sweep tries again
	}
}

// checkFree has nothing to do: a file can be replaced while others have it open.
func checkFree(string) error { return nil }

// rename leaves the file open, so that its claim lasts until it has its name.
func rename(_ *os.File, from, to string) error { return os.Rename(from, to) }

// syncFolder makes a new name outlast a power cut, where the disk allows.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		defer folder.Close()
		_ = folder.Sync()
	}
}

// errNoLocks is the answer of a disk that has no locks.
const errNoLocks = unix.ENOLCK

// unlock removes the lock's file while it is still held, so that nobody else can be relying on it.
func unlock(lock *flock.Flock) {
	_ = os.Remove(lock.Path()) // if it stays, it serves the next writer
	_ = lock.Close()           // the lock ends with the program at the latest
}

func patiently(attempt func() error) error { return attempt() }

func posix(err error) error { return err }
