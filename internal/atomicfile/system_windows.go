package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"time"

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

// checkName does not leave it to the disk, since NTFS takes "a:b" for a hidden part of the file "a".
func checkName(path string) error {
	if unportable(filepath.Base(path)) != "" {
		return syscall.EINVAL
	}
	return nil
}

// rename waits briefly for virus scanners and indexers, which open new files.
func rename(file *os.File, from, to string) error {
	if err := file.Close(); err != nil {
		return err
	}
	for pause := time.Millisecond; ; pause *= 2 {
		err := os.Rename(from, to)
		busy := errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
		if !busy || pause > time.Second {
			return err
		}
		time.Sleep(pause)
	}
}

// syncFolder has nothing to do: Windows cannot flush a folder.
func syncFolder(string) {}

func isFull(err error) bool {
	return errors.Is(err, windows.ERROR_DISK_FULL) || errors.Is(err, windows.ERROR_HANDLE_DISK_FULL)
}
