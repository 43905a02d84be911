package batch

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"inklift/app/recipe"
	"inklift/internal/atomicfile"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/processing/geometry"
)

// removeSuperseded keeps a master from being in a folder twice. Once both sides of a
// spread are there it removes the earlier export of the whole, and the other way round.
func (r *run) removeSuperseded(ctx context.Context, j *job) {
	stale, fresh := []geometry.Side{geometry.Left, geometry.Right}, []geometry.Side{geometry.Whole}
	if j.Recipe.Side != geometry.Whole {
		stale, fresh = fresh, stale
	}
	// exportOf is true only for an unchanged export of this very master, whole or split as that side is.
	exportOf := func(side geometry.Side) (existing, bool) {
		old := readExport(r.outputOf(j.onSide(side)), recipe.FileFormat)
		if !old.intact() || len(old.records) != 1 || !r.guardian.allows(old.Path) {
			return old, false
		}
		source := old.records[0].Source
		return old, source.SHA256 == j.entry.SHA256 && source.Page == j.Index+1 && (source.Side == geometry.Whole) == (side == geometry.Whole)
	}
	for _, side := range stale {
		var removed bool
		err := swap(func() (change atomicfile.Swap, _ error) {
			old, ours := exportOf(side)
			if removed = false; !ours {
				return change, nil
			}
			var present []origin
			for _, side := range fresh {
				if export, ours := exportOf(side); ours {
					change.Seen, present = append(change.Seen, export.Snapshot), append(present, export.records[0].Source)
				}
			}
			anew := setOf(present...)
			if removed = anew.covers(old.records[0].Source); !removed {
				return change, nil
			}
			files := []existing{readSidecar(old.Path)}
			for _, format := range textlayer.Formats() {
				files = append(files, readText(old, format))
			}
			for _, file := range append(files, old) {
				if file.intact() && r.mayReplace(ctx, file, anew) == nil {
					change.Seen, change.Remove = append(change.Seen, file.Snapshot), append(change.Remove, file.Path)
				}
			}
			return change, nil
		})
		if err != nil {
			j.entry.note(fmt.Sprintf("An earlier export of the same scan, split otherwise, stays: %v.", err))
		} else if removed {
			j.entry.note("An earlier export of the same scan, split otherwise, was removed.")
		}
	}
}

// findLeftovers returns the exports of this collection, in the output folder, that stand for
// none of its pages. A shard leaves that to the first, and a cancelled run to the next.
func (r *run) findLeftovers(ctx context.Context) (leftovers []string) {
	if r.oneFile || r.Shard.Number > 1 {
		return nil
	}
	places, written, depth := map[string]bool{}, map[origin]bool{}, 0
	for _, entry := range slices.Concat(r.entries...) {
		source := originOf(entry.Source, entry.Page-1, entry.Side)
		source.SHA256 = entry.SHA256
		places[entry.Output], written[source] = true, entry.Status == Written || entry.Status == Skipped
		depth = max(depth, strings.Count(below(r.Out, entry.Output), string(filepath.Separator)))
	}
	c := sync.OnceValue(r.newCollection)
	// One level more than the run writes, for a subfolder that has gone.
	r.eachExport(ctx, depth+1, places, func(path string, records []record) {
		// Under a pattern or by documents, a page that is still there may have gone to another file.
		first := records[0]
		sameSeries := first.Output.Name == asStored(r.Name) && first.Output.PerDocument == r.PerDocument && (r.Name != "" || r.PerDocument)
		stands := func(page record) bool { return (!sameSeries || !written[page.Source]) && !c().hasLeft(page) }
		if (len(records) == 1 || sameSeries) && !slices.ContainsFunc(records, stands) {
			leftovers = append(leftovers, path)
		}
	})
	return leftovers
}

// eachExport visits the exports in the run's format that lie at most so many folders below
// the output folder, but for the listed ones.
func (r *run) eachExport(ctx context.Context, depth int, but map[string]bool, visit func(path string, records []record)) {
	_ = filepath.WalkDir(r.Out+string(filepath.Separator), func(path string, entry fs.DirEntry, _ error) error { // what cannot be read is not known to be ours
		format, _ := codec.FormatOf(path)
		switch rel := below(r.Out, path); {
		case ctx.Err() != nil:
			return fs.SkipAll
		case entry == nil || rel == ".":
		case entry.IsDir() && strings.Count(rel, string(filepath.Separator)) >= depth:
			return fs.SkipDir
		case format == r.Format && !but[path] && r.guardian.allows(path):
			lines, _ := codec.ReadRecords(path)
			if records := parseRecords(lines, recipe.FileFormat); len(records) > 0 {
				visit(path, records)
			}
		}
		return nil
	})
}

// collection is the pages of the project, or else of the run, as far as the run knows them.
type collection struct {
	project string
	pages   map[origin][]origin // by name and page
	folders map[string][]string // those that hold the masters, by their names
}

func (r *run) newCollection() *collection {
	c := &collection{pages: map[origin][]origin{}, folders: map[string][]string{}}
	add := func(path string, index int, side geometry.Side, sum string) {
		source := originOf(path, index, side)
		key := origin{Name: source.Name, Page: source.Page}
		source.SHA256 = sum
		c.pages[key] = append(c.pages[key], source)
		if !slices.Contains(c.folders[source.Folder], filepath.Dir(path)) {
			c.folders[source.Folder] = append(c.folders[source.Folder], filepath.Dir(path))
		}
	}
	if p := r.Project; p != nil {
		c.project = p.ID
		for _, page := range p.Document.Pages {
			add(page.Master.Path, page.Master.Index, page.Side, p.Stamps[page.Master.Path].SHA256)
		}
		return c
	}
	for _, entry := range slices.Concat(r.entries...) {
		add(entry.Source, entry.Page-1, entry.Side, entry.SHA256)
	}
	return c
}

// hasLeft reports whether an exported page was of the collection, and is none of its pages now.
// A run that has no project may be of only some files, so there a master that is still in
// its folder counts as present.
func (c *collection) hasLeft(page record) bool {
	source := page.Source
	namesakes := c.pages[origin{Name: source.Name, Page: source.Page}]
	if slices.ContainsFunc(namesakes, func(o origin) bool { return o.Side == source.Side && (o.SHA256 == source.SHA256 || o.SHA256 == "") }) {
		return false
	}
	if c.project != "" && page.Project != "" {
		return page.Project == c.project
	}
	if slices.ContainsFunc(namesakes, func(o origin) bool { return o.SHA256 == source.SHA256 }) {
		return true // it is split otherwise now
	}
	folders := c.folders[source.Folder]
	return len(folders) > 0 && !slices.ContainsFunc(folders, func(folder string) bool { return occupied(filepath.Join(folder, source.Name)) })
}
