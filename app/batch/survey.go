package batch

import (
	"context"
	"errors"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/parallel"
)

// survey returns the files that would be in the way of the run. It reads a master only if its checksum matters.
func (r *run) survey(ctx context.Context) Conflicts {
	if r.oneFile {
		if !slices.ContainsFunc(r.filesOf(r.Out), occupied) {
			return nil
		}
		old := readExport(r.Out, recipe.FileFormat)
		return conflictsAmong(r.inTheWayAt(ctx, old, r.holds(old, r.all, r.sourcesOf(ctx, r.all)), r.inRun()))
	}
	if r.PerDocument {
		var conflicts Conflicts
		for _, pages := range byDocument(r.pages) {
			conflicts = append(conflicts, r.forDocument(ctx, pages).survey(ctx)...)
		}
		return conflicts
	}
	refusals := make([][]error, len(r.pages))
	_ = parallel.Each(ctx, len(r.pages), func(i int) { // a cancelled run writes nothing
		page, path := r.pages[i], r.outputOf(r.pages[i])
		if !slices.ContainsFunc(r.filesOf(path), occupied) {
			return
		}
		if source := r.sourceOf(ctx, page); source.SHA256 != "" { // else the page fails before it touches anything
			old := readExport(path, recipe.FileFormat)
			refusals[i] = r.inTheWayAt(ctx, old, r.holds(old, []Page{page}, []origin{source}), r.anewWith(ctx, page, source))
		}
	})
	return conflictsAmong(slices.Concat(refusals...))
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
