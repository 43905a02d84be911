package session

import (
	"context"
	"maps"
	"os"
	"slices"
	"time"

	"inklift/app/project"
	"inklift/ui/internal/prefs"
)

// EarlierWork is a project on the scans that were just opened, from when they lay elsewhere.
type EarlierWork struct {
	Folder       string // where its scans were
	Saved        time.Time
	Found, Total int  // of its masters: how many are here, and how many it has
	Copied       bool // its own scans are still there, so it stays with them and these get a copy
	Changed      bool // these scans have only the names of its masters

	file  string
	moves project.Moves
	scans scans
}

// look is a file's size and date, which renaming and moving keep.
type look struct{ size, modified int64 }

func lookOf(stamp project.Stamp) look { return look{stamp.Size, stamp.Modified.UnixNano()} }

// findEarlier recognises a collection by its contents, among the projects that Inklift
// knows of. Of several, it takes the one that was saved last.
func (o opening) findEarlier(ctx context.Context, found scans, at home, progress Progress) (*EarlierWork, error) {
	folder, err := prefs.Folder(unnamedFolder)
	if err != nil {
		return nil, err
	}
	files := listedProjects(folder, "")
	for _, recent := range o.recent {
		files = append(files, recent.Path)
	}
	saved := map[string]time.Time{}
	for _, file := range files {
		if info, err := os.Stat(file); err == nil && file != at.file {
			saved[file] = info.ModTime()
		}
	}
	here := indexScans(found)
	var namesake *EarlierWork
	for _, file := range slices.SortedFunc(maps.Keys(saved), func(a, b string) int { return saved[b].Compare(saved[a]) }) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		progress(0, 0, "Looking for earlier work")
		p, err := project.Load(file)
		if err != nil || !p.HasWork() { // a damaged project is reported when it is opened
			continue
		}
		work := &EarlierWork{Folder: p.Document.Folder(), Saved: saved[file], Total: len(p.Document.Paths()), file: file, scans: found}
		if file == at.namesake {
			namesake, work.Changed = work, true
		} else if here.mayHoldMostOf(p) && work.match(ctx, p, here, progress) {
			return work, nil
		}
	}
	return namesake, ctx.Err()
}

// scanIndex rules out most projects without reading any scan again.
type scanIndex struct {
	paths, samples map[string]bool
	looks          map[look]bool
}

func indexScans(found scans) scanIndex {
	index := scanIndex{map[string]bool{}, map[string]bool{}, map[look]bool{}}
	for _, source := range found.sources {
		index.paths[source.Path], index.samples[source.Stamp.Sample], index.looks[lookOf(source.Stamp)] = true, true, true
	}
	return index
}

func (x scanIndex) mayHoldMostOf(p *project.Project) bool {
	used, held := p.Document.Paths(), 0
	for path := range used {
		if stamp := p.Stamps[path]; stamp.Sample != "" && x.samples[stamp.Sample] || stamp.Sample == "" && x.looks[lookOf(stamp)] {
			held++
		}
	}
	return 2*held >= len(used)
}

// match reports whether the scans are p's collection. At least half of its masters must be
// among them. Unless those have moved here, they must also be most of what is here.
func (w *EarlierWork) match(ctx context.Context, p *project.Project, here scanIndex, progress Progress) bool {
	lost := map[string]bool{}
	for _, path := range p.Lost(ctx) {
		lost[path] = true
	}
	sought := slices.DeleteFunc(slices.Collect(maps.Keys(p.Stamps)), func(path string) bool { return here.paths[path] && !lost[path] })
	w.moves, _ = p.Recognise(ctx, sought, w.scans.files(), recognising(progress)) // the caller sees a cancellation
	var moved, copied int
	for path := range p.Document.Paths() {
		switch _, recognised := w.moves[path]; {
		case recognised && lost[path]:
			moved++
		case recognised:
			copied++
		case lost[path] || !here.paths[path]:
			continue
		}
		w.Found++
	}
	w.Copied = copied > moved
	known := len(w.moves) + len(p.Stamps) - len(sought)
	return ctx.Err() == nil && (2*moved >= w.Total || 2*w.Found > w.Total && 2*known > len(here.paths))
}

// Resume returns the task that takes up the earlier work in place of the blank
// project that is open. The scans lead to it from then on.
func (s *Session) Resume(work *EarlierWork) Task {
	blank := s.Saver.store
	return func(context.Context, Progress) (func(), error) {
		if work.Copied {
			return s.resumeCopy(work, blank.Path())
		}
		store, opened, err := claimExisting(work.file)
		if err != nil {
			return nil, err
		}
		if work.Changed {
			if opened.Document, err = opened.Relink(work.readable()); err != nil {
				store.Release()
				return nil, err
			}
		}
		findings := update(opened, work.moves, work.scans.sources)
		return func() {
			s.enterScans(store, opened, Findings{Added: findings.Added})
			forward(blank, store.Path())
			s.Saver.addToRecent() // which drops the blank one
		}, nil
	}
}

func (w *EarlierWork) readable() map[string]project.Source {
	sources := map[string]project.Source{}
	for _, source := range w.scans.sources {
		if source.Err == nil {
			sources[source.Path] = source
		}
	}
	return sources
}

// resumeCopy saves a copy of the earlier project in the blank one's file.
func (s *Session) resumeCopy(work *EarlierWork, file string) (func(), error) {
	copied, err := project.Load(work.file)
	if err != nil {
		return nil, err
	}
	findings := update(copied, work.moves, work.scans.sources)
	copied.ID, copied.PlaceOffered = project.NewID(), false
	return func() {
		s.leave()
		store, _, err := project.Claim(file)
		if err != nil {
			s.host.Changed(AllChanged)
			s.host.Failed(err)
			return
		}
		s.enterScans(store, copied, Findings{Added: findings.Added})
	}, nil
}
