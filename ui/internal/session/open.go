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

	"inklift/app/masters"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/assets"
	"inklift/internal/atomicfile"
	"inklift/internal/pathname"
	"inklift/processing/codec"
	"inklift/ui/internal/prefs"
)

func isProject(path string) bool { return strings.EqualFold(filepath.Ext(path), project.Extension) }

// Open returns the task that replaces the open project with a project file, or
// with scans and folders. Scans that were open before come back with the work
// done on them. If the task fails, what is open stays.
func (s *Session) Open(paths []string) Task {
	var present string
	if s.IsOpen() {
		present = s.Saver.Path()
	}
	return func(ctx context.Context, progress Progress) (func(), error) {
		projects := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !isProject(path) })
		switch {
		case len(projects) == 0:
			return s.openScans(ctx, paths, present, progress)
		case len(paths) > 1:
			return nil, fmt.Errorf("%s is a project, which opens alone; add the other pages afterwards with File > Add pages", projects[0])
		case present != "" && pathname.Real(paths[0]) == pathname.Real(present):
			return func() {}, nil
		}
		if !exists(paths[0]) { // Claim takes a missing file for a new project
			return nil, fmt.Errorf("%s cannot be found; if it has moved, open it from its new place", paths[0])
		}
		store, opened, err := project.Claim(paths[0])
		if err != nil {
			return nil, err
		}
		return func() { s.enter(store, opened) }, nil
	}
}

func (s *Session) openScans(ctx context.Context, paths []string, present string, progress Progress) (func(), error) {
	sources, err := findSources(ctx, paths, progress)
	if err != nil {
		return nil, err
	}
	file, err := projectFileFor(paths)
	if err != nil {
		return nil, err
	}
	if file == present {
		return func() { s.add(unknown(s.Pages.project, sources)) }, nil
	}
	store, opened, err := project.Claim(file)
	if errors.Is(err, project.ErrInUse) {
		return nil, fmt.Errorf("%s: %w", paths[0], project.ErrInUse)
	}
	if err != nil {
		return nil, fmt.Errorf("your earlier work on %s cannot be opened (move that file away to start afresh): %w", paths[0], err)
	}
	restored := opened != nil
	if !restored {
		opened = project.New()
	}
	opened.Document = opened.Add(unknown(opened, sources))
	return func() {
		s.enter(store, opened)
		s.History.restored = restored && s.hasWork()
		s.host.Changed(PagesChanged)
	}, nil
}

// unknown leaves out the files that the project has, or had until the user removed them.
func unknown(p *project.Project, sources []project.Source) []project.Source {
	return slices.DeleteFunc(slices.Clone(sources), func(source project.Source) bool {
		_, known := p.Stamps[source.Path]
		return known
	})
}

// findSources lists the scans at paths. One bad file among good ones is kept,
// and flagged later; if none is good, the first one's fault is the error.
func findSources(ctx context.Context, paths []string, progress Progress) ([]project.Source, error) {
	progress(0, 0, "Looking for pages")
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil {
			return nil, fmt.Errorf("cannot read %s: %w; check the name, and that its disk is connected", path, errors.Unwrap(err))
		}
	}
	files := masters.List(paths, masters.Options{}).Files
	if len(files) == 0 {
		return nil, fmt.Errorf("%s holds no scans; choose a folder with files of these kinds: %s", paths[0], strings.Join(codec.Extensions, ", "))
	}
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.Path
	}
	sources, err := project.Inspect(ctx, names, func(done, total int) { progress(done, total, filepath.Base(names[done])) })
	if err != nil {
		return nil, err
	}
	if len(sources) == 1 && sources[0].Err == nil && len(sources[0].Pages) == 1 {
		_, sources[0].Err = codec.ReadPage(sources[0].Path, 0) // a copy that stopped has a sound header
	}
	if !slices.ContainsFunc(sources, func(source project.Source) bool { return source.Err == nil }) {
		return nil, sources[0].Err
	}
	return sources, ctx.Err()
}

func (s *Session) hasWork() bool {
	d := s.Pages.project.Document
	return d.Settings.Differs(recipe.Default()) != 0 || slices.ContainsFunc(d.Pages, func(page *project.Page) bool { return page.Own != 0 })
}

func (s *Session) add(sources []project.Source) {
	if grown := s.Pages.project.Add(sources); len(grown.Pages) > len(s.Pages.project.Document.Pages) {
		first := len(s.Pages.project.Document.Pages)
		s.History.commit("Add pages", grown)
		s.Pages.GoTo(first)
	}
}

// AddPages returns the task that appends scans to the open project.
func (s *Session) AddPages(paths []string) Task {
	return func(ctx context.Context, progress Progress) (func(), error) {
		sources, err := findSources(ctx, paths, progress)
		return func() { s.add(sources) }, err
	}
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

// Relink returns the task that takes the page in view, and the missing pages
// that moved with it, from the file at path. Given the master's own path, it
// accepts a changed master as it is now.
func (s *Session) Relink(path string) Task {
	snapshot, old := s.Pages.project.Snapshot(), s.Pages.Page().Master.Path
	return func(ctx context.Context, progress Progress) (func(), error) {
		var from, to []string
		for oldPath, newPath := range snapshot.Document.Followers(old, pathname.Absolute(path)) {
			from, to = append(from, oldPath), append(to, newPath)
		}
		sources, err := project.Inspect(ctx, to, func(done, total int) { progress(done, total, filepath.Base(to[done])) })
		if err != nil {
			return nil, err
		}
		moves := map[string]project.Source{}
		for i, source := range sources {
			if source.Err == nil || from[i] == old { // a bad guess just stays missing
				moves[from[i]] = source
			}
		}
		if _, err := snapshot.Relink(moves); err != nil {
			return nil, err
		}
		return func() {
			relinked, err := s.Pages.project.Relink(moves)
			if err != nil {
				s.host.Failed(err)
				return
			}
			s.loader.keepOnly()
			s.Viewer.thumbnails.Forget()
			clear(s.loader.faults)
			s.History.commit("Relink", relinked)
		}, nil
	}
}
