package session

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"inklift/app/project"
	"inklift/internal/pathname"
	"inklift/ui/internal/prefs"
)

const (
	// saveDelay gathers the changes of a drag into one write, and bounds what a
	// crash can cost.
	saveDelay = time.Second

	// lazySaveDelay is for what Inklift can work out again. Without it, the review
	// would rewrite a large project every second for an hour.
	lazySaveDelay = 30 * time.Second
)

// Saver writes the project to its file, by itself and on request.
type Saver struct {
	project *project.Project
	store   *project.Store // nil while nothing is open
	prefs   *prefs.Prefs
	worker  *worker
	notify  func(Change)

	name          string
	unsaved       bool
	scheduled     bool // a save is due or under way
	lazyScheduled bool
	writing       *sync.WaitGroup
	saveError     error

	stored    project.Document // as it was opened, or last saved
	stateKept time.Time
}

func (s *Saver) saveSoon() {
	s.unsaved = true
	if !s.scheduled {
		s.scheduled = true
		s.worker.after(saveDelay, s.autosave)
	}
}

func (s *Saver) saveLazily() {
	if !s.lazyScheduled {
		s.lazyScheduled = true
		s.worker.after(lazySaveDelay, func() { s.lazyScheduled = false; s.saveSoon() })
	}
}

func (s *Saver) autosave() {
	if !s.unsaved {
		s.scheduled = false
		return
	}
	s.unsaved = false
	snapshot, store, writing, keep := s.project.Snapshot(), s.store, s.writing, s.stateIsDue()
	writing.Add(1)
	s.worker.start(func(post func(func())) {
		err := func() error { defer writing.Done(); return save(store, snapshot, keep) }()
		post(func() {
			if s.scheduled = false; store == s.store {
				s.saved(snapshot.Document, err)
			}
			if s.unsaved {
				s.saveSoon()
			}
		})
	})
}

// stateIsDue reports whether the next save should keep what it replaces.
func (s *Saver) stateIsDue() bool {
	due := time.Since(s.stateKept) >= StateEvery && s.HasChanges()
	if due {
		s.stateKept = time.Now()
	}
	return due
}

func save(store *project.Store, p *project.Project, keepState bool) error {
	if keepState {
		_ = store.KeepState() // the present work matters more, and a new project has no file yet
	}
	return store.Save(p)
}

// HasChanges reports whether the user has changed something that is not saved.
// Turning pages is no change, nor is what Inklift finds out by itself.
func (s *Saver) HasChanges() bool {
	return !s.project.Document.Equal(s.stored)
}

func (s *Saver) saved(d project.Document, err error) {
	if err == nil {
		s.stored = d
	} else {
		s.stateKept = time.Time{} // it may have failed too
	}
	changed := (err == nil) != (s.saveError == nil)
	s.saveError, s.unsaved = err, s.unsaved || err != nil
	if changed {
		s.notify(PagesChanged)
	}
}

// Err returns why the project cannot be saved, or nil.
func (s *Saver) Err() error { return s.saveError }

// Flush saves the project now, if one is open.
func (s *Saver) Flush() error {
	if s.store == nil {
		return nil
	}
	s.writing.Wait() // or an older snapshot could land after this one
	s.unsaved = false
	s.saved(s.project.Document, save(s.store, s.project, s.stateIsDue()))
	return s.saveError
}

func (s *Saver) close() {
	_ = s.Flush() // the window has asked the user about a failure already
	s.store.Release()
	s.store = nil
}

// Name returns the project's name.
func (s *Saver) Name() string { return s.name }

// Path returns the project file's path.
func (s *Saver) Path() string { return s.store.Path() }

// IsUnnamed reports whether the project is in Inklift's own folder, because the
// user has not given it a place.
func (s *Saver) IsUnnamed() bool { return isUnnamed(s.Path()) }

// BesideScans returns the path that would keep the project with its masters.
func (s *Saver) BesideScans() string {
	folder := s.project.Document.Folder()
	return filepath.Join(folder, cmp.Or(strings.Trim(filepath.Base(folder), `./\`), "Scans")+project.Extension)
}

// ShouldOfferPlace reports whether to suggest BesideScans: for an unnamed collection
// with work in it, until the user has answered.
func (s *Saver) ShouldOfferPlace() bool {
	if s.store == nil || s.project.PlaceOffered {
		return false
	}
	pages := s.project.Document.Pages
	several := slices.ContainsFunc(pages, func(page *project.Page) bool { return page.Master != pages[0].Master })
	return several && s.IsUnnamed() && s.project.HasWork()
}

// PlaceOffered records that the user has answered.
func (s *Saver) PlaceOffered() {
	s.project.PlaceOffered = true
	s.saveSoon()
}

// SaveAs moves the project to a file of the user's choice, where it is saved
// from then on. It replaces nothing but a sound project that is not open.
func (s *Saver) SaveAs(path string) error {
	if !isProject(path) {
		path += project.Extension
		if exists(path) && path != s.Path() { // the file dialog asked about another name
			return fmt.Errorf("%s exists; choose it in the dialog to replace it, or give another name", path)
		}
	}
	if path == s.Path() || s.store.MovedTo(path) {
		return s.Flush()
	}
	store, _, err := project.Claim(path)
	if err != nil {
		return fmt.Errorf("that file was left alone, so choose another name: %w", err)
	}
	if err := save(store, s.project, true); err != nil {
		store.Release()
		return err
	}
	s.writing.Wait()
	_ = store.CopyStates(s.store) // the project itself is safe
	forward(s.store, store.Path())
	s.store.Release()
	s.store = store
	s.saved(s.project.Document, nil)
	s.addToRecent()
	s.notify(PagesChanged)
	return nil
}

// addToRecent names the project and lists it among the recent ones.
func (s *Saver) addToRecent() {
	s.name = strings.TrimSuffix(filepath.Base(s.Path()), project.Extension)
	if pages := s.project.Document.Pages; isUnnamed(s.Path()) {
		s.name = filepath.Base(pathname.CommonFolder(pages[0].Master.Path, pages[len(pages)-1].Master.Path))
	}
	s.prefs.Opened(prefs.Recent{Name: s.name, Path: s.Path()})
	_ = s.prefs.Save() // only the list of recent projects suffers
}
