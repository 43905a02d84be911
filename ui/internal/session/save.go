package session

import (
	"fmt"
	"sync"
	"time"

	"inklift/app/project"
)

const (
	// saveDelay gathers the changes of a drag into one write, and bounds what a
	// crash can cost.
	saveDelay = time.Second

	// noteDelay is for what Inklift can work out again.
	noteDelay = 30 * time.Second
)

type saver struct {
	unsaved   bool
	scheduled bool
	noted     bool
	writing   sync.WaitGroup
	saveError error
}

func (s *Session) markUnsaved() {
	s.unsaved = true
	if !s.scheduled {
		s.scheduled = true
		post := s.poster()
		time.AfterFunc(saveDelay, func() { post(s.autosave) })
	}
}

// markNoted is markUnsaved for the survey, which would otherwise rewrite a large
// project every second for an hour.
func (s *Session) markNoted() {
	if !s.noted {
		s.noted = true
		post := s.poster()
		time.AfterFunc(noteDelay, func() {
			post(func() { s.noted = false; s.markUnsaved() })
		})
	}
}

func (s *Session) autosave() {
	if !s.unsaved {
		s.scheduled = false
		return
	}
	s.unsaved = false
	snapshot, store, writing := s.project.Snapshot(), s.store, &s.writing
	writing.Add(1)
	s.background(func(post func(func())) {
		err := func() error { defer writing.Done(); return store.Save(snapshot) }()
		post(func() {
			if s.scheduled = false; store == s.store {
				s.saved(err)
			}
			if s.unsaved {
				s.markUnsaved()
			}
		})
	})
}

func (s *Session) saved(err error) {
	changed := (err == nil) != (s.saveError == nil)
	s.saveError, s.unsaved = err, s.unsaved || err != nil
	if changed {
		s.host.Changed(PagesChanged)
	}
}

// SaveError returns why the project cannot be saved, or nil.
func (s *Session) SaveError() error { return s.saveError }

// Flush saves the project now, if one is open.
func (s *Session) Flush() error {
	if !s.IsOpen() {
		return nil
	}
	s.writing.Wait() // or an older snapshot could land after this one
	s.unsaved = false
	s.saveError = s.store.Save(s.project)
	return s.saveError
}

// Path returns the project file's path.
func (s *Session) Path() string { return s.store.Path() }

// SaveAs moves the project to a file of the user's choice, where it is saved
// from then on. It replaces nothing but a sound project that is not open.
func (s *Session) SaveAs(path string) error {
	if !isProject(path) {
		path += project.Extension
		if exists(path) && path != s.Path() { // the file dialog asked about another name
			return fmt.Errorf("%s exists; choose it in the dialog to replace it, or give another name", path)
		}
	}
	if path == s.Path() {
		return s.Flush()
	}
	store, _, err := project.Claim(path)
	if err != nil {
		return fmt.Errorf("that file was left alone, so choose another name: %w", err)
	}
	if err := store.Save(s.project); err != nil {
		store.Release()
		return err
	}
	s.writing.Wait()
	forward(s.Path(), store.Path())
	s.store.Release()
	s.store = store
	s.saved(nil)
	s.remember()
	s.host.Changed(PagesChanged)
	return nil
}
