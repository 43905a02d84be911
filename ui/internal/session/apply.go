package session

import (
	"context"
	"errors"
	"maps"
	"slices"

	"inklift/app/batch"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/raster"
)

// WithPortable returns the task that calls use with the settings of the page in
// view, fit for other pages: what the patch and the examples taught takes their place.
func (e *Editor) WithPortable(use func(recipe.Recipe)) Task {
	return e.WithPortableOf(e.pages.Current(), use)
}

// WithPortableOf is WithPortable for page i.
func (e *Editor) WithPortableOf(i int, use func(recipe.Recipe)) Task {
	r, open := e.pages.Document().Recipe(i), e.loader.chainOf(e.pages.Document().Pages[i].Master)
	return func(ctx context.Context, _ Progress) (func(), error) {
		if r.IsTrained() {
			page, err := open(ctx)
			if err != nil {
				return nil, err
			}
			result, err := page.Run(ctx, r)
			if err != nil {
				return nil, err
			}
			r = result.Portable()
		}
		return func() { use(r.Portable()) }, nil
	}
}

// Apply puts parts of a portable recipe in force on the pages in scope.
func (e *Editor) Apply(label string, r recipe.Recipe, parts recipe.Parts, scope Scope) {
	e.history.commit(label, e.applied(r, parts, scope))
}

func (e *Editor) applied(r recipe.Recipe, parts recipe.Parts, scope Scope) project.Document {
	if scope == AllPages {
		return e.pages.Document().ApplyToAll(r, parts)
	}
	return e.pages.Document().Apply(r, parts, e.pages.In(scope))
}

// LoadSettings returns the task that puts a settings file, or the record in an
// export, in force on the page in view.
func (e *Editor) LoadSettings(path string) Task {
	master := e.pages.Page().Master
	return func(ctx context.Context, _ Progress) (func(), error) {
		settings, err := batch.LoadSettings(path)
		if err != nil {
			return nil, err
		}
		r := settings.For(ctx, master.Path, master.Index)
		return func() {
			e.pages.zone = noZone
			e.Apply("Load settings", r, recipe.Everything, ThisPage)
		}, nil
	}
}

// Tuning holds, by page index, parts that pages have of their own.
type Tuning map[int]recipe.Parts

// TunedOtherwise returns what pages other than source would lose to its portable settings.
func (e *Editor) TunedOtherwise(source int, portable recipe.Recipe) Tuning {
	d, tuning := e.pages.Document(), Tuning{}
	for i, page := range d.Pages {
		if page.Own != 0 && i != source {
			tuning[i] = page.Own & d.Recipe(i).Differs(portable.For(page.Master.Resolution))
		}
	}
	return tuning
}

// Within returns the tuning of those parts on the listed pages, and only the pages that have any.
func (t Tuning) Within(parts recipe.Parts, indexes []int) Tuning {
	within := Tuning{}
	for _, i := range indexes {
		if own := t[i] & parts; own != 0 {
			within[i] = own
		}
	}
	return within
}

// Application hands on the settings of one page.
type Application struct {
	Source   int           // the page, which itself stays as it is
	Settings recipe.Recipe // from WithPortableOf
	Parts    recipe.Parts
	Scope    Scope
	Spared   Tuning
}

// ApplyOwn is Apply for the settings of a page.
func (e *Editor) ApplyOwn(a Application) {
	before, d := e.pages.Document(), e.applied(a.Settings, a.Parts, a.Scope)
	d = d.WithPages(slices.Collect(maps.Keys(a.Spared)), func(i int, page *project.Page) {
		page.Own |= a.Spared[i]
		page.Settings = d.Recipe(i).Take(before.Recipe(i), a.Spared[i]).Only(page.Own)
	})
	if own := before.Recipe(a.Source); !own.Equal(d.Recipe(a.Source)) { // such as by its patch
		d = d.Override(a.Source, own)
	}
	e.history.commit("Apply to pages", d)
}

// SetResolution states the resolution of the listed pages; the zero value
// brings back their masters' own.
func (e *Editor) SetResolution(indexes []int, resolution raster.Resolution) {
	r := recipe.Default()
	r.Resolution = resolution
	e.history.commit("Set resolution", e.pages.Document().Apply(r, recipe.Resolution, indexes))
}

// FollowDocument drops the selected pages' own settings, but not their corrections.
func (e *Editor) FollowDocument() {
	d := e.pages.Document()
	e.history.commit("Use the document's settings", d.Apply(d.Settings, recipe.Everything&^recipe.Corrections, e.pages.In(SelectedPages)))
}

// SetChecked records whether the user has looked at the selected pages.
func (e *Editor) SetChecked(checked bool) { e.setChecked(e.pages.In(SelectedPages), checked) }

// CheckPage records that the user has looked at the page in view, whatever else is selected.
func (e *Editor) CheckPage() { e.setChecked(e.pages.In(ThisPage), true) }

func (e *Editor) setChecked(indexes []int, checked bool) {
	for _, i := range indexes {
		e.pages.project.NoteChecked(e.pages.Document().Pages[i].ID)
	}
	e.history.commit("Mark as checked", e.pages.Document().WithPages(indexes, func(_ int, page *project.Page) { page.Checked = checked }))
}

// RemoveSelected takes the selected pages out of the project. Their files stay.
func (e *Editor) RemoveSelected() error {
	rest := e.pages.Document().Without(e.pages.In(SelectedPages))
	if len(rest.Pages) == 0 {
		return errors.New("a project needs at least one page; leave one out of the selection")
	}
	clear(e.pages.selected)
	e.pages.zone = noZone
	e.history.commit("Remove pages", rest)
	return nil
}
