package project

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"inklift/internal/pathname"
)

// Folder returns the deepest folder that holds every page's master.
func (d Document) Folder() string {
	var folder string
	for _, page := range d.Pages {
		folder = pathname.CommonFolder(folder, filepath.Dir(page.Master.Path))
	}
	return folder
}

// CountRenamed returns how many of the pages' masters the moves give another path.
func (p *Project) CountRenamed(moves Moves) (count int) {
	for path := range p.Document.Paths() {
		if move, moved := moves[path]; moved && move.Path != path {
			count++
		}
	}
	return count
}

// Follow gives the masters their new paths. Their pages keep their places, settings
// and notes, and an export folder among them moves with them. It returns the
// function that does the same to an earlier document, such as one kept for undo.
//
// A master that is gone and whose name another has taken gets a name that no file
// has, so that its page shows as missing and not as a second copy.
func (p *Project) Follow(moves Moves) func(Document) Document {
	all := Moves{}
	maps.Copy(all, moves)
	folderMoved := p.Relocation(moves)
	for path, stamp := range p.Stamps {
		if _, found := moves[path]; !found && stamp == (Stamp{}) { // version 1 kept only the name of a removed master
			all[path] = Move{Path: folderMoved(path)}
		}
	}
	targets := map[string]bool{}
	for _, move := range moves {
		targets[move.Path] = true
	}
	for path := range targets {
		if stamp, known := p.Stamps[path]; known && all[path].Path == "" {
			all[path] = Move{p.unusedName(path), stamp}
		}
	}
	p.Export = p.Export.withPaths(folderMoved)
	for path := range all {
		delete(p.Stamps, path)
	}
	for _, move := range all {
		if _, known := p.Stamps[move.Path]; !known || move.Stamp != (Stamp{}) {
			p.Stamps[move.Path] = move.Stamp
		}
	}

	renamed := map[*Page]*Page{} // so that documents go on sharing their pages
	follow := func(d Document) Document {
		d.Pages = slices.Clone(d.Pages)
		for i, page := range d.Pages {
			if move, moved := all[page.Master.Path]; moved {
				if renamed[page] == nil {
					renamed[page] = new(*page)
					renamed[page].Master.Path = move.Path
				}
				d.Pages[i] = renamed[page]
			}
		}
		return d
	}
	p.Document = follow(p.Document)
	return follow
}

func (p *Project) unusedName(path string) string {
	extension := filepath.Ext(path)
	stem := strings.TrimSuffix(path, extension)
	name := stem + " (replaced)" + extension
	for n := 2; ; n++ {
		if _, known := p.Stamps[name]; !known && !exists(name) {
			return name
		}
		name = fmt.Sprintf("%s (replaced %d)%s", stem, n, extension)
	}
}

// Relocation returns the function that says where a path is after the moves: in
// the new folder if the masters have all left the one that held it, and else where it was.
func (p *Project) Relocation(moves Moves) func(path string) string {
	root := p.Document.Folder()
	occupied := map[string]bool{}
	for _, page := range p.Document.Pages {
		path := page.Master.Path
		if move, moved := moves[path]; moved {
			path = move.Path
		} else if len(moves) > 0 && !exists(path) {
			continue
		}
		for folder := filepath.Dir(path); !occupied[folder]; folder = filepath.Dir(folder) {
			occupied[folder] = true
		}
	}
	folders := map[string]string{}
	for _, path := range slices.Sorted(maps.Keys(moves)) {
		from, to := filepath.Dir(path), filepath.Dir(moves[path].Path)
		for !occupied[from] && folders[from] == "" && (pathname.CommonFolder(root, from) == root || !exists(from)) {
			if folders[from] = to; filepath.Base(from) != filepath.Base(to) {
				break
			}
			from, to = filepath.Dir(from), filepath.Dir(to)
		}
	}
	return func(path string) string {
		for folder := filepath.Clean(path); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
			if to := folders[folder]; to != "" {
				return to + strings.TrimPrefix(path, folder)
			}
		}
		return path
	}
}
