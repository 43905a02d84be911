package batch

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"inklift/app/recipe"
	"inklift/internal/parallel"
	"inklift/processing/geometry"
)

// A file may hold a page that the run writes anew in another file, as after renumbering. That
// counts only if the other file can be written, which may in turn depend on a third.

// survey is the outcome of looking at the places of all pages, other shards' too.
type survey struct {
	anew      pageSet
	conflicts Conflicts
}

// anewWith returns a page of the run, and the others that it will write. It looks for those
// only when asked about one.
func (r *run) anewWith(source origin) pageSet {
	own := setOf(source)
	return func(h half) bool { return own(h) || r.survey().anew(h) }
}

// takeSurvey reads a master only if its checksum matters.
func (r *run) takeSurvey(ctx context.Context) survey {
	if r.oneFile {
		return r.surveyBook(ctx)
	}
	needs, blocked := make([][]half, len(r.all)), make([]bool, len(r.all))
	_ = parallel.Each(ctx, len(r.all), func(i int) { // a page that is not reached has no checksum below
		blocked[i] = len(r.inTheWayOf(ctx, r.all[i], func(h half) bool { needs[i] = append(needs[i], h); return true })) > 0
	})
	writers := sync.OnceValue(func() map[half]int { return countWriters(r.sourcesOf(ctx, r.all), needs, blocked) })
	s := survey{anew: func(h half) bool { return writers()[h] > 0 }}
	if slices.ContainsFunc(needs, func(halves []half) bool { return len(halves) > 0 }) {
		writers()
	}
	for i, page := range r.all {
		if blocked[i] {
			s.conflicts = append(s.conflicts, conflictsAmong(r.inTheWayOf(ctx, page, s.anew))...)
		}
	}
	return s
}

// countWriters returns how many pages that are not blocked write each half. It also blocks
// the pages that need a half which nobody writes.
func countWriters(sources []origin, needs [][]half, blocked []bool) map[half]int {
	writers, dependents := map[half]int{}, map[half][]int{}
	for i, source := range sources {
		for _, h := range needs[i] {
			dependents[h] = append(dependents[h], i)
		}
		for _, h := range source.halves() {
			if !blocked[i] {
				writers[h]++
			}
		}
	}
	for queue := slices.Collect(maps.Keys(dependents)); len(queue) > 0; queue = queue[1:] {
		for _, i := range dependents[queue[0]] {
			if writers[queue[0]] == 0 && !blocked[i] {
				blocked[i] = true
				for _, h := range sources[i].halves() {
					writers[h]--
					queue = append(queue, h)
				}
			}
		}
	}
	return writers
}

// sourcesOf returns the pages' origins. One whose master cannot be used has no checksum.
func (r *run) sourcesOf(ctx context.Context, pages []Page) []origin {
	sources := make([]origin, len(pages))
	_ = parallel.Each(ctx, len(pages), func(i int) { sources[i] = r.sourceOf(ctx, pages[i]) }) // the rest stay empty
	return sources
}

func (r *run) sourceOf(ctx context.Context, page Page) origin {
	source := originOf(page.Path, page.Index, page.Recipe.Side)
	source.SHA256 = r.checksumOf(ctx, page.Path)
	return source
}

// inTheWayOf returns the refusals that a page would meet in a folder.
func (r *run) inTheWayOf(ctx context.Context, page Page, others pageSet) (refusals []error) {
	sides := []geometry.Side{page.Recipe.Side}
	if page.undivided() {
		sides = append(sides, geometry.Left, geometry.Right)
	}
	for _, side := range sides {
		path := r.outputOf(page.onSide(side))
		if !slices.ContainsFunc(r.filesOf(path), occupied) {
			continue
		}
		source := r.sourceOf(ctx, page)
		if source.SHA256 == "" { // the page fails before it touches anything
			return nil
		}
		old, own := readExport(path, recipe.FileFormat), setOf(source)
		current := r.holds(old, []Page{page.onSide(side)}, []origin{source})
		refusals = append(refusals, r.inTheWayAt(ctx, old, current, func(h half) bool { return own(h) || others(h) })...)
	}
	return refusals
}

func (r *run) surveyBook(ctx context.Context) survey {
	if !slices.ContainsFunc(r.filesOf(r.Out), occupied) && r.Stages == "" {
		return survey{anew: setOf()}
	}
	old, sources := readExport(r.Out, recipe.FileFormat), r.sourcesOf(ctx, r.all)
	anew := setOf(sources...)
	return survey{anew, conflictsAmong(r.inTheWayAt(ctx, old, r.holds(old, r.all, sources), anew))}
}

// holds reports whether an export is up to date with just these pages.
func (r *run) holds(old existing, pages []Page, sources []origin) bool {
	if len(old.records) != len(pages) || !r.mayKeep(old) {
		return false
	}
	for i, page := range pages {
		if want, err := r.recordFor(page, sources[i].SHA256); err != nil || !old.records[i].satisfies(want) {
			return false
		}
	}
	return true
}

// inTheWayAt judges an output and the files that are asked for beside it. The text files of
// an output that is current stay as they are.
func (r *run) inTheWayAt(ctx context.Context, old existing, current bool, anew pageSet) []error {
	refusals := []error{r.mayReplace(ctx, old, anew)}
	if r.Sidecar {
		refusals = append(refusals, r.mayReplace(ctx, readSidecar(old.Path), anew))
	}
	for _, format := range r.Text {
		if !current {
			refusals = append(refusals, r.mayReplace(ctx, readText(old, format), anew))
		}
	}
	return slices.DeleteFunc(refusals, func(err error) bool { return err == nil })
}

func conflictsAmong(refusals []error) (conflicts Conflicts) {
	for _, err := range refusals {
		if conflict, is := errors.AsType[Conflict](err); is {
			conflicts = append(conflicts, conflict)
		}
	}
	return conflicts
}
