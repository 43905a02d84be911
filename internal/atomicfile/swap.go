package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

// Snapshot is what lay at a path at some moment, which may be nothing.
type Snapshot struct {
	Path string
	info fs.FileInfo
}

// Look takes a snapshot. Read the file afterwards, not before. A place that cannot be
// looked at counts as empty: writing there will say why.
func Look(path string) Snapshot {
	info, err := os.Lstat(path)
	if err != nil {
		return Snapshot{Path: path}
	}
	os.SameFile(info, info) // Windows reads a file's identity on first use
	return Snapshot{path, info}
}

// Occupied reports whether anything lay there.
func (s Snapshot) Occupied() bool { return s.info != nil }

// Equal reports whether both show the same file, of the same size and date, or both none.
func (s Snapshot) Equal(other Snapshot) bool {
	a, b := s.info, other.info
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

// ErrChanged says that a place is no longer as its snapshot shows.
var ErrChanged = errors.New("it was changed meanwhile")

// Swap is a change to one folder that depends on what was seen there.
type Swap struct {
	Seen   []Snapshot // at least one
	Remove []string   // first, in this order
	Files  []*File    // then, in this order
}

// Commit checks the snapshots and makes the change, as one step for every other Swap, in
// any process. After ErrChanged nothing has been done, and the files can be used again.
// The caller aborts them in any case.
func (s Swap) Commit() error {
	if len(s.Remove)+len(s.Files) == 0 {
		return nil
	}
	for _, file := range s.Files {
		if err := file.flush(); err != nil {
			return err
		}
	}
	folder := folderOf(s.Seen[0].Path)
	release, err := lockFolder(folder)
	if err != nil {
		return explain(s.Seen[0].Path, err)
	}
	defer syncFolder(folder)
	defer release()
	if slices.ContainsFunc(s.Seen, func(seen Snapshot) bool { return !seen.Equal(Look(seen.Path)) }) {
		return ErrChanged
	}
	for _, path := range s.Remove {
		if _, err := replaceable(path); err != nil {
			return &writeError{fmt.Sprintf("cannot remove %s: %s", path, advice(err)), err}
		}
	}
	for _, path := range s.Remove {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return &writeError{fmt.Sprintf("cannot remove %s: %s", path, advice(err)), err}
		}
	}
	for _, file := range s.Files {
		if err := file.publish(); err != nil {
			return err
		}
	}
	return nil
}

// lockName is an empty file that is there only during a Swap. Unlike a lock on the folder
// itself, a lock on a file works on Windows and between the computers of a share.
const lockName = ".inklift-lock"

// lockFolder succeeds also on a disk that has no locks, where a Swap checks without one.
func lockFolder(folder string) (release func(), err error) {
	name := folder + lockName
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(time.Millisecond) {
		lock := flock.New(name, flock.SetPermissions(0o666))
		var locked bool
		err := patiently(func() (err error) { locked, err = lock.TryLock(); return err })
		switch {
		case errors.Is(err, errors.ErrUnsupported), errors.Is(err, errNoLocks):
			return func() { unlock(lock) }, nil
		case errors.Is(err, fs.ErrPermission) && Look(name).Occupied(): // another user's, for a moment
		case err != nil:
			return nil, err
		case locked:
			// Its last holder may have removed the file after we opened it.
			held, heldErr := lock.Stat()
			if named, err := os.Stat(name); heldErr == nil && err == nil && os.SameFile(held, named) {
				return func() { unlock(lock) }, nil
			}
			_ = lock.Close() // it guards nothing
		}
	}
	return nil, errLocked
}

// ClearLock removes the lock's file that a killed process has left beside path.
func ClearLock(path string) {
	if folder := folderOf(path); Look(filepath.Join(folder, lockName)).Occupied() {
		if release, err := lockFolder(folder); err == nil {
			release()
		}
	}
}
