package batch

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"inklift/internal/pathname"
	"inklift/processing/codec"
	"inklift/processing/geometry"
)

// fold gives one spelling to names that a Windows or macOS disk takes for the same.
func fold(name string) string { return cases.Fold().String(norm.NFD.String(name)) }

// nameAll gives each page its place below an output folder, without an
// extension. No two are alike on any disk, and the order of the pages is immaterial.
func nameAll(pages []Page) {
	stems := stemsOf(mirror(pages))
	order := make([]int, len(pages))
	wanted, folders := map[string]bool{}, map[string]bool{}
	for i := range pages {
		page := &pages[i]
		order[i], page.name = i, unreserved(stems[page.Path])
		if page.Count > 1 {
			page.name += fmt.Sprintf("_%04d", page.Index+1)
		}
		wanted[fold(page.name)] = true
		for dir := filepath.Dir(page.name); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			// A folder called "a.png" stands in the way of a page called "a".
			if _, isOutput := codec.FormatOf(strings.TrimSuffix(dir, sidecarExtension)); isOutput {
				folders[fold(withoutExtension(strings.TrimSuffix(dir, sidecarExtension)))] = true
			}
		}
	}

	slices.SortStableFunc(order, func(a, b int) int { return pathname.Compare(pages[a].Path, pages[b].Path) })
	taken := folders
	spreads := map[string]int{} // the first page of each spread that is divided already
	siblings := map[int]int{}
	for _, i := range order {
		if page := pages[i]; page.Recipe.Side != geometry.Whole {
			key := fmt.Sprint(page.Index, page.Path)
			if first, found := spreads[key]; found && pages[first].Recipe.Side != page.Recipe.Side {
				siblings[i] = first
				delete(spreads, key)
				continue
			}
			spreads[key] = i
		}
		name := pages[i].name
		for n := 2; taken[fold(name)] || name != pages[i].name && wanted[fold(name)]; n++ {
			name = fmt.Sprintf("%s~%d", pages[i].name, n)
		}
		pages[i].name, taken[fold(name)] = name, true
	}
	// Sides are named last, so that splitting renames no whole page.
	for _, i := range order {
		if first, found := siblings[i]; found {
			pages[i].name, pages[i].sideNames = pages[first].name, pages[first].sideNames
			continue
		}
		stem := pages[i].name
		for n := 2; taken[fold(sideName(stem, 0))] || taken[fold(sideName(stem, 1))]; n++ {
			stem = fmt.Sprintf("%s~%d", pages[i].name, n)
		}
		pages[i].sideNames = [2]string{sideName(stem, 0), sideName(stem, 1)}
		taken[fold(sideName(stem, 0))], taken[fold(sideName(stem, 1))] = true, true
	}
}

// unreserved keeps a path clear of the names that Windows takes for devices. Other
// systems have no such names.
func unreserved(path string) string {
	if runtime.GOOS != "windows" {
		return path
	}
	names := strings.Split(path, string(filepath.Separator))
	for i, name := range names {
		names[i] = pathname.Unreserved(name)
	}
	return filepath.Join(names...)
}

// sideName names the page of a spread that is read first (0) or second (1).
func sideName(stem string, place int) string { return fmt.Sprintf("%s_%d", stem, place+1) }

// outputName returns the page's place below an output folder, without the extension.
func (p Page) outputName() string { return *p.nameOf(p.Recipe.Side) }

func (p *Page) nameOf(side geometry.Side) *string {
	order := geometry.ReadingOrder(p.Recipe.Values)
	if place := slices.Index(order[:], side); place >= 0 {
		return &p.sideNames[place]
	}
	return &p.name
}

// mirror returns each master's relative path. Input folders that hold the same
// paths, such as two volumes, each keep a folder of their own.
func mirror(pages []Page) map[string]string {
	rels, roots := map[string]string{}, map[string]string{}
	firstRoot, clashing := map[string]string{}, map[string]bool{}
	for _, page := range pages {
		rel := page.Rel
		if !filepath.IsLocal(rel) {
			rel = filepath.Base(page.Path)
		}
		root := filepath.Clean(strings.TrimSuffix(page.Path, rel))
		rels[page.Path], roots[page.Path] = rel, root
		if first, seen := firstRoot[fold(rel)]; !seen {
			firstRoot[fold(rel)] = root
		} else if first != root {
			clashing[first], clashing[root] = true, true
		}
	}
	var above string
	for root := range clashing {
		above = pathname.CommonFolder(above, root)
	}
	for path, root := range roots {
		if clashing[root] {
			rels[path] = below(above, path)
		}
	}
	return rels
}

// stemsOf drops the extensions, except where only those tell two masters apart.
func stemsOf(rels map[string]string) map[string]string {
	uses := map[string]int{}
	for _, rel := range rels {
		uses[fold(withoutExtension(rel))]++
	}
	stems := map[string]string{}
	for path, rel := range rels {
		stem := withoutExtension(rel)
		if uses[fold(stem)] > 1 {
			stem += strings.Replace(rel[len(stem):], ".", "_", 1)
		}
		stems[path] = stem
	}
	return stems
}

// withoutExtension leaves a final number alone, as in "film.0012".
func withoutExtension(path string) string {
	extension := filepath.Ext(path)
	if extension == filepath.Base(path) || strings.Trim(extension, ".0123456789") == "" {
		return path
	}
	return strings.TrimSuffix(path, extension)
}

// below returns path relative to folder. A path on another drive or share starts with
// a folder named after that.
func below(folder, path string) string {
	rel, err := filepath.Rel(folder, path)
	if err == nil && rel != ".." && !strings.HasPrefix(rel, ".."+string(filepath.Separator)) {
		return rel
	}
	volume := filepath.VolumeName(path)
	return strings.TrimLeft(strings.TrimSuffix(volume, ":")+path[len(volume):], `/\`)
}
