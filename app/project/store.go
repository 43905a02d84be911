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
var ErrInUse = errors.New("it is open in another Inklift window, perhaps another user's; close it there first")

// Store is the exclusive right to write one project file. The system releases
// it when the program ends, however that happens. It is safe for concurrent use.
type Store struct {
	naming sync.Mutex // guards the next two, and is never held while saving
	path   string
	lock   *flock.Flock // nil until it has been taken

	mutex   sync.Mutex
	written Stamp // the file as we last saw it
}

// Claim locks the project file at path and reads it; the project is nil if
// there is no such file yet. Any other file there, such as a damaged or newer
// project, is refused, and so can never be overwritten. If the lock cannot be taken,
// as in a read-only folder, the project opens, and Save fails until it can.
func Claim(path string) (*Store, *Project, error) {
	path = locate(path)
	store := &Store{path: path}
	if err := store.ensureLock(); errors.Is(err, ErrInUse) {
		return nil, nil, err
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
func (s *Store) Path() string {
	s.naming.Lock()
	defer s.naming.Unlock()
	return s.path
}

// Save writes the project atomically, unless something else has changed the file.
func (s *Store) Save(p *Project) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.ensureLock(); err != nil {
		return err
	}
	path := s.Path()
	if now, err := stampOf(path); err == nil && !now.looksLike(s.written) {
		return fmt.Errorf("%s was changed by another program and has been left alone; save the project under another name", path)
	}
	if err := jsonfile.Write(path, p.stored(filepath.Dir(path))); err != nil {
		return err
	}
	s.written, _ = stampOf(path)
	return nil
}
