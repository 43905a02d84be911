package session

import (
	"context"
	"errors"

	"inklift/app/batch"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/raster"
)

// WithPortable returns the task that calls use with the settings of the page in
// view, fit for other pages: what a patch taught takes the place of the patch.
func (e *Editor) WithPortable(use func(recipe.Recipe)) Task {
	r, page := e.pages.Recipe(), e.loader.current()
	return func(ctx context.Context, _ Progress) (func(), error) {
		if r.Method.Trains && !r.Patch.Empty() && page != nil {
			result, err := page.Run(ctx, r)
			if err != nil {
				return nil, err
			}
			if !result.Patch.Empty() { // else there was no word to learn from
				r.Training = result.Training
			}
		}
		return func() { use(r.Portable()) }, nil
	}
}

// Apply puts parts of a portable recipe in force on the pages in scope.
func (e *Editor) Apply(label string, r recipe.Recipe, parts recipe.Parts, scope Scope) {
	d := e.pages.Document()
	if scope == AllPages {
		d = d.ApplyToAll(r, parts)
	} else {
		d = d.Apply(r, parts, e.pages.In(scope))
	}
	e.history.commit(label, d)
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

// ApplyOwn is Apply for the settings of the page in view, which keeps its own patch.
func (e *Editor) ApplyOwn(portable recipe.Recipe, parts recipe.Parts, scope Scope) {
	own := e.pages.Recipe()
	e.Apply("Apply to pages", portable, parts, scope)
	if !own.Patch.Empty() {
		e.history.replace(e.pages.Document().Override(e.pages.Current(), own), e.pages.Page().ID)
	}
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
func (e *Editor) SetChecked(checked bool) {
	for _, i := range e.pages.In(SelectedPages) {
		e.pages.project.NoteChecked(e.pages.Document().Pages[i].ID)
	}
	e.history.commit("Mark as checked", e.pages.Document().WithPages(e.pages.In(SelectedPages), func(_ int, page *project.Page) { page.Checked = checked }))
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
