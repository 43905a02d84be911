package session

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"inklift/app/masters"
	"inklift/app/project"
	"inklift/processing/codec"
)

// scans is what lies at the paths that the user gave.
type scans struct {
	paths      []string
	sources    []project.Source // at least one
	passedOver string
}

func (s scans) files() []string {
	files := make([]string, len(s.sources))
	for i, source := range s.sources {
		files[i] = source.Path
	}
	return files
}

// NeedsPassword is the error of a task that met a locked PDF. Run the task again
// once codec.AddPassword has been given the password.
type NeedsPassword struct {
	error
	Path    string
	Without Task // goes on without the locked files; nil if there are no others
}

func (n NeedsPassword) Unwrap() error { return n.error }

// withScans returns the task that finds the scans at paths and gives them to use. One
// bad file among good ones is kept, and flagged later; if none is good, the first
// one's fault is the error. A locked file is never kept, as its pages cannot be counted.
func withScans(paths []string, use func(context.Context, scans, Progress) (func(), error)) Task {
	return func(ctx context.Context, progress Progress) (func(), error) {
		listing, sources, err := findSources(ctx, paths, progress)
		if err != nil {
			return nil, err
		}
		var locked []project.Source
		found := scans{paths: paths}
		for i, source := range sources {
			if errors.Is(source.Err, codec.ErrPassword) {
				locked = append(locked, source)
				listing.PassedOver = append(listing.PassedOver, masters.Omission{File: listing.Files[i], Reason: "it needs a password"})
			} else {
				found.sources = append(found.sources, source)
			}
		}
		found.passedOver = listing.Omissions()
		var rest Task
		if slices.ContainsFunc(found.sources, func(source project.Source) bool { return source.Err == nil }) {
			rest = func(ctx context.Context, progress Progress) (func(), error) { return use(ctx, found, progress) }
		}
		switch {
		case len(locked) > 0:
			return nil, NeedsPassword{locked[0].Err, locked[0].Path, rest}
		case rest == nil:
			return nil, sources[0].Err
		}
		return rest(ctx, progress)
	}
}

func findSources(ctx context.Context, paths []string, progress Progress) (masters.Listing, []project.Source, error) {
	progress(0, 0, "Looking for pages")
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil {
			return masters.Listing{}, nil, fmt.Errorf("cannot read %s: %w; check the name, and that its disk is connected", path, errors.Unwrap(err))
		}
	}
	listing := masters.List(paths, masters.Options{})
	if len(listing.Files) == 0 {
		text := fmt.Sprintf("%s holds no scans; choose a folder with files of these kinds: %s.\n%s", paths[0], strings.Join(codec.Extensions, ", "), listing.Omissions())
		return listing, nil, errors.New(strings.TrimRight(text, ".\n"))
	}
	names := make([]string, len(listing.Files))
	for i, file := range listing.Files {
		names[i] = file.Path
	}
	sources, err := inspect(ctx, names, progress)
	if err != nil {
		return listing, nil, err
	}
	if len(sources) == 1 && sources[0].Err == nil && len(sources[0].Pages) == 1 {
		_, sources[0].Err = codec.Read(ctx, sources[0].Path, 0) // a copy that stopped has a sound header
	}
	return listing, sources, ctx.Err()
}

func inspect(ctx context.Context, files []string, progress Progress) ([]project.Source, error) {
	return project.Inspect(ctx, files, func(done, total int) { progress(done, total, filepath.Base(files[done])) })
}
