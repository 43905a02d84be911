package session

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"inklift/app/project"
	"inklift/assets"
	"inklift/internal/atomicfile"
	"inklift/internal/pathname"
	"inklift/ui/internal/prefs"
)

func isProject(path string) bool { return strings.EqualFold(filepath.Ext(path), project.Extension) }

// Findings is what opening, adding or relinking found, for the user to be told.
type Findings struct {
	Added      int          // pages that are new to a project which had some
	Renamed    int          // masters found under another name, or in another folder
	PassedOver string       // files that gave no pages: a line with their number, and one for each reason
	Earlier    *EarlierWork // work on the same scans that another project holds, or nil
}

// TakeFindings returns the findings of the last task, once.
func (s *Session) TakeFindings() Findings {
	found := s.findings
	s.findings = Findings{}
	return found
}

// opening is what a task may know of the session while it opens something.
type opening struct {
	session  *Session // for finish alone
	store    *project.Store
	snapshot *project.Project // like store, nil while nothing is open
	recent   []prefs.Recent
}

// isOpen reports whether the project file is the open one, which may have moved there.
func (o opening) isOpen(file string) bool {
	return o.store != nil && (pathname.Real(file) == pathname.Real(o.store.Path()) || o.store.MovedTo(file))
}

// Open returns the task that replaces the open project with a project file, or
// with scans and folders. Scans that were open before come back with the work
// done on them. If the task fails, what is open stays; see also NeedsPassword.
func (s *Session) Open(paths []string) Task {
	o := opening{session: s, recent: slices.Clone(s.prefs.Recent)}
	if s.IsOpen() {
		o.store, o.snapshot = s.Saver.store, s.Pages.project.Snapshot()
	}
	i := slices.IndexFunc(paths, isProject)
	if i < 0 {
		return withScans(paths, o.openScans)
	}
	return func(ctx context.Context, progress Progress) (func(), error) {
		if len(paths) > 1 {
			return nil, fmt.Errorf("%s is a project, which opens alone; add the other pages afterwards with File > Add pages", paths[i])
		}
		return o.openProject(ctx, paths[0], progress)
	}
}

func (o opening) openProject(ctx context.Context, file string, progress Progress) (func(), error) {
	s, beside := o.session, filepath.Dir(pathname.Absolute(file))
	if o.isOpen(file) {
		moves, err := o.snapshot.FindMoved(ctx, beside, nil, recognising(progress))
		return func() { s.follow(moves) }, err
	}
	store, opened, err := claimExisting(file)
	if err != nil {
		return nil, err
	}
	moves, err := opened.FindMoved(ctx, beside, nil, recognising(progress))
	if err != nil {
		store.Release()
		return nil, err
	}
	renamed := opened.CountRenamed(moves)
	opened.Follow(moves)
	return func() {
		s.enter(store, opened)
		s.findings.Renamed = renamed
	}, nil
}

// claimExisting is project.Claim, which takes a missing file for a new project.
func claimExisting(file string) (*project.Store, *project.Project, error) {
	if exists(file) {
		store, opened, err := project.Claim(file)
		if err != nil || opened != nil {
			return store, opened, err
		}
		store.Release()
	}
	return nil, nil, fmt.Errorf("%s cannot be found; if it has moved, open it from its new place", file)
}

func (o opening) openScans(ctx context.Context, found scans, progress Progress) (func(), error) {
	s := o.session
	home, err := o.locate(ctx, found, progress)
	if err != nil {
		return nil, err
	}
	var earlier *EarlierWork
	if home.blank {
		if earlier, err = o.findEarlier(ctx, found, home, progress); err != nil {
			return nil, err
		}
	}
	if o.isOpen(home.file) {
		return func() {
			s.follow(home.moves)
			s.add(s.Pages.project.Insert(unknown(s.Pages.project, found.sources)))
			s.findings.PassedOver, s.findings.Earlier = found.passedOver, earlier
		}, nil
	}
	store, opened, err := project.Claim(home.file)
	if errors.Is(err, project.ErrInUse) {
		return nil, fmt.Errorf("%s: %w", found.paths[0], project.ErrInUse)
	}
	if err != nil {
		return nil, unopenable(found, err)
	}
	fresh := opened == nil
	if fresh {
		opened = project.New()
	}
	findings := update(opened, home.moves, found.sources)
	findings.PassedOver, findings.Earlier = found.passedOver, earlier
	return func() {
		if s.enterScans(store, opened, findings); fresh {
			s.Survey.begin()
		}
	}, nil
}

func unopenable(found scans, cause error) error {
	return fmt.Errorf("your earlier work on %s cannot be opened (move that file away to start afresh): %w", found.paths[0], cause)
}

// update brings a project that is not open yet up to date with its scans.
func update(p *project.Project, moves project.Moves, sources []project.Source) Findings {
	findings, before := Findings{Renamed: p.CountRenamed(moves)}, p.Document
	p.Follow(moves)
	if p.Document = p.Insert(unknown(p, sources)); len(before.Pages) > 0 {
		findings.Added = len(p.Document.Pages) - len(before.Pages)
		p.Current = p.Document.Index(before.Pages[p.Current].ID)
	}
	return findings
}

func (s *Session) enterScans(store *project.Store, opened *project.Project, findings Findings) {
	s.enter(store, opened)
	s.History.restored, s.findings = exists(store.Path()) && opened.HasWork(), findings
	s.host.Changed(PagesChanged)
}

// unknown leaves out the files that the project has, or had until the user removed
// them. A new scan under the name of a removed one is unknown. Stamps from
// before there were samples get theirs.
func unknown(p *project.Project, sources []project.Source) []project.Source {
	used := p.Document.Paths()
	return slices.DeleteFunc(slices.Clone(sources), func(source project.Source) bool {
		stamp, known := p.Stamps[source.Path]
		if stamp.Sample == "" && lookOf(stamp) == lookOf(source.Stamp) && known {
			stamp.Sample = source.Stamp.Sample
			p.Stamps[source.Path] = stamp
		}
		rescanned := stamp.Sample != "" && source.Stamp.Sample != "" && stamp.Sample != source.Stamp.Sample
		return used[source.Path] || known && !rescanned
	})
}

// add installs a document that has more pages, and shows the first of them.
func (s *Session) add(grown project.Document) {
	before := s.Pages.Document().Pages
	if s.findings.Added = len(grown.Pages) - len(before); s.findings.Added > 0 {
		first := 0
		for first < len(before) && grown.Pages[first] == before[first] {
			first++
		}
		s.History.commit("Add pages", grown)
		s.Pages.GoTo(first)
	}
}

// AddPages returns the task that adds scans to the open project: in natural order
// if they lie among its masters, and otherwise at the end.
func (s *Session) AddPages(paths []string) Task {
	snapshot := s.Pages.project.Snapshot()
	return withScans(paths, func(ctx context.Context, found scans, progress Progress) (func(), error) {
		moves, err := snapshot.Recognise(ctx, snapshot.Lost(ctx), found.files(), recognising(progress))
		return func() {
			s.follow(moves)
			p := s.Pages.project
			if folder := p.Document.Folder(); pathname.CommonFolder(folder, found.sources[0].Path) == folder {
				s.add(p.Insert(found.sources))
			} else {
				s.add(p.Add(found.sources))
			}
			s.findings.PassedOver = found.passedOver
		}, err
	})
}

// OpenSample returns the task that opens the built-in page.
func (s *Session) OpenSample() Task {
	folder, err := prefs.Folder("sample")
	path := filepath.Join(folder, "Sample page.png")
	open := s.Open([]string{path})
	return func(ctx context.Context, progress Progress) (func(), error) {
		if err == nil {
			err = errors.Join(writeSample(path, assets.Sample), writeSample(filepath.Join(folder, "Sample truth.png"), assets.SampleTruth))
		}
		if err != nil {
			return nil, err
		}
		return open(ctx, progress)
	}
}

// writeSample gives the file a fixed date, or each opening would look like a changed master.
func writeSample(path string, data []byte) error {
	if err := atomicfile.Write(path, data); err != nil {
		return err
	}
	date := time.Date(2026, time.January, 1, 0, 0, 0, 0, time.UTC)
	return os.Chtimes(path, date, date)
}
