package batch

import (
	"context"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/internal/guard"
	"inklift/processing/geometry"
)

// undivided reports whether the run has yet to find out how many pages this is.
func (p Page) undivided() bool {
	return p.Recipe.Side == geometry.Whole && p.Recipe.Values.Int(geometry.Split) != geometry.SplitOff
}

func (p Page) onSide(side geometry.Side) Page {
	p.Recipe.Side = side
	return p
}

// recipe returns what the chain runs: the recipe, with the gutter that was found.
func (j *job) recipe() recipe.Recipe {
	r := j.Recipe
	if j.found.Gutter.Known() {
		r.Gutter = j.found.Gutter
	}
	return r
}

// divide returns a job for each page that j gives, or j alone with an error. If one
// of the earlier records was made from the same master and settings, it tells how
// that was divided, and nothing is decoded.
func (r *run) divide(ctx context.Context, j *job, earlier []record) (pages []*job, err error) {
	pages = []*job{j}
	if !j.undivided() {
		return pages, nil
	}
	if j.division != nil {
		return r.pagesOf(j, *j.division), nil
	}
	defer guard.Catch(&err)
	for _, old := range earlier {
		want, err := r.recordOf(j)
		if want.Source.Side = old.Source.Side; err == nil && old.satisfies(want) {
			return r.pagesOf(j, chain.Division{Gutter: old.Gutter, Doubt: old.SplitDoubt}), nil
		}
	}
	decoded, err := r.decode(j)
	if err != nil {
		return pages, err
	}
	division, err := chain.Divide(ctx, decoded.Image, j.Recipe)
	if err != nil {
		return pages, j.named(err)
	}
	pages = r.pagesOf(j, division)
	for _, page := range pages {
		page.decoded = decoded
	}
	return pages, nil
}

// pagesOf returns the jobs of a division, each with a new entry. Their recipes
// lack a gutter that was found, so that their records hold what was asked for.
func (r *run) pagesOf(j *job, division chain.Division) []*job {
	if !j.undivided() {
		return []*job{j}
	}
	recipes := division.Pages(j.Recipe)
	*j.entries = make([]Entry, len(recipes))
	pages := make([]*job, len(recipes))
	for i, own := range recipes {
		page := *j
		page.Page, page.found, page.entry = j.onSide(own.Side), division, &(*j.entries)[i]
		*page.entry = r.newEntry(page.Page)
		pages[i] = &page
	}
	return pages
}

// recordsAround returns the records of the exports that lie where an undivided page's would go.
func (r *run) recordsAround(j *job) (records []record) {
	if !j.undivided() || j.division != nil || r.Overwrite {
		return nil
	}
	for _, side := range []geometry.Side{geometry.Whole, geometry.Left, geometry.Right} {
		if old := readExport(r.outputOf(j.onSide(side)), recipe.FileFormat); old.intact() {
			records = append(records, old.records...)
		}
	}
	return records
}
