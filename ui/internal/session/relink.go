package session

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"inklift/app/project"
	"inklift/internal/pathname"
	"inklift/processing/codec"
)

func recognising(progress Progress) func(done, total int) {
	return func(done, total int) { progress(done, total, "Checking the masters") }
}

// follow gives the open project's masters their new paths. That is no step for undo,
// which would only lead to files that are not there.
func (s *Session) follow(moves project.Moves) {
	if len(moves) == 0 {
		return
	}
	p := s.Pages.project
	s.findings.Renamed = p.CountRenamed(moves)
	s.Saver.store.MovedTo(p.Relocation(moves)(s.Saver.Path()))
	follow := p.Follow(moves)
	s.History.rewrite(follow)
	s.Saver.stored = follow(s.Saver.stored)
	s.Saver.addToRecent()
	s.forgetMasters()
	s.changed()
}

func (s *Session) forgetMasters() {
	s.loader.keepOnly()
	s.Viewer.thumbnails.Forget()
	clear(s.loader.faults)
}

// Relink returns the task that takes the page in view from the file at path, and
// finds the missing pages that moved with it or were renamed. Given the master's own
// path, it accepts a changed master as it is now. See also NeedsPassword.
func (s *Session) Relink(path string) Task {
	present, current := s.Pages.project.Snapshot(), s.Pages.Current()
	return func(ctx context.Context, progress Progress) (func(), error) {
		snapshot, path := present.Snapshot(), pathname.Absolute(path)
		old := snapshot.Document.Pages[current].Master.Path
		guesses := snapshot.Document.Followers(old, path)
		moves, err := snapshot.FindMoved(ctx, filepath.Dir(path), slices.Collect(maps.Values(guesses)), recognising(progress))
		if err != nil {
			return nil, err
		}
		if moves[old].Path != path && path != old { // the user knows better
			delete(moves, old)
		}
		snapshot.Follow(moves)
		used := snapshot.Document.Paths()
		maps.DeleteFunc(guesses, func(from, to string) bool { return from == old || moves[from].Path != "" || used[to] })
		chosen := snapshot.Document.Pages[current].Master.Path
		if _, recognised := moves[old]; !recognised {
			guesses[chosen] = path
		}
		replacements, err := inspectGuesses(ctx, guesses, chosen, progress)
		if err == nil {
			_, err = snapshot.Relink(replacements)
		}
		return func() { s.follow(moves); s.replaceMasters(replacements) }, err
	}
}

// inspectGuesses reads the files that are to replace masters. Only the one that the
// user chose may be unreadable; after a bad guess the master just stays missing.
func inspectGuesses(ctx context.Context, guesses map[string]string, chosen string, progress Progress) (map[string]project.Source, error) {
	var from, to []string
	for oldPath, newPath := range guesses {
		from, to = append(from, oldPath), append(to, newPath)
	}
	sources, err := inspect(ctx, to, progress)
	replacements := map[string]project.Source{}
	for i, source := range sources {
		if from[i] == chosen && errors.Is(source.Err, codec.ErrPassword) {
			return nil, NeedsPassword{source.Err, source.Path, nil}
		}
		if source.Err == nil || from[i] == chosen {
			replacements[from[i]] = source
		}
	}
	return replacements, err
}

func (s *Session) replaceMasters(replacements map[string]project.Source) {
	if len(replacements) == 0 {
		return
	}
	relinked, err := s.Pages.project.Relink(replacements)
	if err != nil {
		s.host.Failed(err)
		return
	}
	s.forgetMasters()
	s.History.commit("Relink", relinked)
}
