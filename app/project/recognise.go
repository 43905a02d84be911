package project

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"inklift/internal/pathname"
)

// Move says where a master is now.
type Move struct {
	Path  string
	Stamp Stamp
}

// Moves holds masters that were renamed or moved, by the path that they had.
type Moves map[string]Move

// Lost lists the masters, also those of removed pages, whose path now holds
// another file or none. It reads no file whole. So a new date, on a master that has no
// sample, counts only if a page's master is lost for certain.
func (p *Project) Lost(ctx context.Context) []string {
	type look struct{ size, modified int64 }
	alike := map[look]int{}
	for _, stamp := range p.Stamps {
		alike[look{stamp.Size, stamp.Modified.UnixNano()}]++
	}
	var lost, doubtful []string
	for path, stamp := range p.Stamps {
		if ctx.Err() != nil {
			break
		}
		now, err := stampOf(path)
		switch {
		case err != nil || now.Size != stamp.Size:
			lost = append(lost, path)
		case now.looksLike(stamp) && (stamp.Sample == "" || alike[look{stamp.Size, stamp.Modified.UnixNano()}] == 1):
		case !now.looksLike(stamp) && alike[look{now.Size, now.Modified.UnixNano()}] > 0: // it has another master's date
			lost = append(lost, path)
		case stamp.Sample == "":
			doubtful = append(doubtful, path)
		case now.sampled(path).Sample != stamp.Sample:
			lost = append(lost, path)
		}
	}
	if used := p.Document.Paths(); slices.ContainsFunc(lost, func(path string) bool { return used[path] }) {
		return append(lost, doubtful...)
	}
	return lost
}

// FindMoved looks for the lost masters: where the masters are or were, in one more
// folder, and among the guesses. Follow then gives them their new paths.
func (p *Project) FindMoved(ctx context.Context, folder string, guesses []string, progress func(done, total int)) (Moves, error) {
	progress(0, 0)
	lost, used := p.Lost(ctx), p.Document.Paths()
	if !slices.ContainsFunc(lost, func(path string) bool { return used[path] }) {
		return nil, ctx.Err()
	}
	folders := map[string]bool{folder: true}
	for path := range used {
		folders[filepath.Dir(path)] = true
	}
	for folder := range folders {
		guesses = append(guesses, filesIn(ctx, folder, 1)...)
	}
	return p.Recognise(ctx, lost, guesses, progress)
}

// filesIn lists a folder, and that many levels of the folders in it.
func filesIn(ctx context.Context, folder string, levels int) (files []string) {
	entries, _ := os.ReadDir(folder) // it may well be gone
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case strings.HasPrefix(entry.Name(), ".") || ctx.Err() != nil:
		case pathname.IsFile(entry.Type()) || entry.Type()&os.ModeSymlink != 0:
			files = append(files, path)
		case entry.IsDir() && levels > 0:
			files = append(files, filesIn(ctx, path, levels-1)...)
		}
	}
	return files
}

// Recognise looks for the sought masters among the files, by their content. No file
// is taken for two masters, nor from a page whose master is not sought. A master
// that it cannot tell from another file is left out. It calls progress for each master.
func (p *Project) Recognise(ctx context.Context, sought, files []string, progress func(done, total int)) (Moves, error) {
	if len(sought) == 0 {
		return nil, ctx.Err()
	}
	used := p.Document.Paths()
	taken := maps.Clone(used)
	for _, path := range sought {
		delete(taken, path)
	}
	r := recogniser{stamps: p.Stamps, bySize: map[int64][]*candidate{}, moves: Moves{}}
	for _, path := range slices.Compact(slices.SortedFunc(slices.Values(files), pathname.Compare)) {
		if stamp, err := stampOf(path); err == nil && !taken[path] && ctx.Err() == nil {
			r.bySize[stamp.Size] = append(r.bySize[stamp.Size], &candidate{Move: Move{path, stamp}})
		}
	}
	var pages, removed []string // of identical files, the pages get theirs first
	for _, path := range slices.SortedFunc(slices.Values(sought), pathname.Compare) {
		if used[path] {
			pages = append(pages, path)
		} else {
			removed = append(removed, path)
		}
	}
	for _, group := range [][]string{pages, removed} {
		r.find(ctx, group, func() { progress(len(r.moves), len(sought)) })
	}
	return r.moves, ctx.Err()
}

// Paths returns the files of the pages.
func (d Document) Paths() map[string]bool {
	paths := map[string]bool{}
	for _, page := range d.Pages {
		paths[page.Master.Path] = true
	}
	return paths
}

type recogniser struct {
	stamps map[string]Stamp
	bySize map[int64][]*candidate
	moves  Moves
}

// candidate is a file whose sample and checksum are read once, and only when needed.
type candidate struct {
	Move
	sampled, hashed, taken bool
}

func (c *candidate) mayBe(stamp Stamp) bool {
	if !c.sampled {
		c.Stamp, c.sampled = c.Stamp.sampled(c.Path), true
	}
	return stamp.Sample == "" || stamp.Sample == c.Stamp.Sample
}

func (c *candidate) checksum(ctx context.Context) string {
	if !c.hashed {
		c.Stamp, c.hashed = c.Stamp.Hashed(ctx, c.Path), true
	}
	return c.Stamp.SHA256
}

// find tries the cheapest evidence first, so that moving a folder does not make it
// read every master. Until a master has its checksum, lesser evidence counts only
// if one file alone fits.
func (r *recogniser) find(ctx context.Context, sought []string, progress func()) {
	for _, rule := range []struct {
		fits  func(path string, stamp Stamp, c *candidate) bool
		alone bool
	}{
		{fits: func(path string, stamp Stamp, c *candidate) bool {
			return stamp.looksLike(c.Stamp) && filepath.Base(path) == filepath.Base(c.Path) && c.mayBe(stamp)
		}},
		{fits: func(_ string, stamp Stamp, c *candidate) bool {
			return stamp.SHA256 != "" && c.mayBe(stamp) && c.checksum(ctx) == stamp.SHA256
		}},
		{alone: true, fits: func(_ string, stamp Stamp, c *candidate) bool {
			return stamp.SHA256 == "" && stamp.looksLike(c.Stamp) && c.mayBe(stamp)
		}},
		{alone: true, fits: func(_ string, stamp Stamp, c *candidate) bool {
			return stamp.SHA256 == "" && stamp.Sample != "" && c.mayBe(stamp)
		}},
	} {
		for _, path := range sought {
			if _, found := r.moves[path]; found || ctx.Err() != nil {
				continue
			}
			progress()
			stamp := r.stamps[path]
			var fitting []*candidate
			for _, c := range r.bySize[stamp.Size] {
				if !c.taken && ctx.Err() == nil && rule.fits(path, stamp, c) {
					if fitting = append(fitting, c); !rule.alone {
						break
					}
				}
			}
			if len(fitting) == 1 {
				move := fitting[0].Move
				move.Stamp.SHA256, fitting[0].taken = stamp.SHA256, true
				r.moves[path] = move
			}
		}
	}
}
