package project

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"

	"inklift/internal/jsonfile"
)

// ErrInUse says that another window has the project open.
var ErrInUse = errors.New("it is open in another Inklift window; close it there first")

// Store is the exclusive right to write one project file. The system releases
// it when the program ends, however that happens. It is safe for concurrent use.
type Store struct {
	path string
	lock *flock.Flock

	mutex   sync.Mutex
	written Stamp // the file as we last saw it
}

// Claim locks the project file at path and reads it; the project is nil if
// there is no such file yet. Any other file there, such as a damaged or newer
// project, is refused, and so can never be overwritten.
func Claim(path string) (*Store, *Project, error) {
	path = locate(path)
	store := &Store{path: path, lock: flock.New(filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".lock"))}
	// Where no lock can be made no project can be written either, so that is safe to read.
	if locked, err := store.lock.TryLock(); err == nil && !locked {
		return nil, nil, fmt.Errorf("%s: %w", path, ErrInUse)
	}
	store.written, _ = stampOf(path) // a missing file has the zero stamp
	p, err := Load(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		store.Release()
		return nil, nil, err
	}
	return store, p, nil
}

// Path returns the project file's absolute path.
func (s *Store) Path() string { return s.path }

// Save writes the project atomically, unless something else has changed the file.
func (s *Store) Save(p *Project) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if now, err := stampOf(s.path); err == nil && !now.looksLike(s.written) {
		return fmt.Errorf("%s was changed by another program and has been left alone; save the project under another name", s.path)
	}
	if err := jsonfile.Write(s.path, p.stored(filepath.Dir(s.path))); err != nil {
		return err
	}
	s.written, _ = stampOf(s.path)
	return nil
}

// Release gives up the lock. Its empty file stays, because deleting it would
// let two windows lock two different files.
func (s *Store) Release() {
	_ = s.lock.Close() // nothing is lost if this fails: the lock ends with the program
}
