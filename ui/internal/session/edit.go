package session

import (
	"context"
	"errors"
	"image"
	"slices"

	"inklift/app/batch"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/raster"
)

const noZone = -1

// Recipe returns what is in force on the page in view.
func (s *Session) Recipe() recipe.Recipe { return s.project.Document.Recipe(s.project.Current) }

// Edit changes the page in view, as one step for undo.
func (s *Session) Edit(label string, r recipe.Recipe) {
	s.EndGesture()
	s.drag(label, r)
	s.EndGesture()
}

func (s *Session) drag(label string, r recipe.Recipe) {
	if !r.For(s.Page().Master.Resolution).Equal(s.Recipe()) {
		s.commitGesture(label, s.project.Document.Override(s.project.Current, r))
	}
}

// Zone returns the index of the selected zone, and whether there is one.
func (s *Session) Zone() (int, bool) { return s.zone, s.zone != noZone }

// SelectZone selects a zone; a negative index selects none.
func (s *Session) SelectZone(i int) {
	s.zone = max(i, noZone)
	s.host.Changed(RecipeChanged)
}

// TunesZone reports whether the sliders belong to a zone rather than the page.
func (s *Session) TunesZone() bool { return s.zone != noZone && s.Recipe().Zones[s.zone].Look != nil }

// Tuned returns what the sliders show: the page's recipe, with the look of the
// selected zone if that has one.
func (s *Session) Tuned() recipe.Recipe {
	r := s.Recipe()
	if s.TunesZone() {
		return r.Take(*r.Zones[s.zone].Look, recipe.Look)
	}
	return r
}

// Tune stores a change to Tuned. Changes with one label make one step for undo,
// until EndGesture.
func (s *Session) Tune(label string, tuned recipe.Recipe) {
	if s.TunesZone() {
		look := zoneLook(tuned)
		tuned = s.withZone(tuned.Take(s.Recipe(), recipe.Look), func(zone *recipe.Zone) { zone.Look = look })
	}
	s.drag(label, tuned)
}

func zoneLook(r recipe.Recipe) *recipe.Recipe {
	look := r.Portable().Only(recipe.Look)
	look.SizedFor = 0 // it is scaled with its page
	return &look
}

func (s *Session) withZone(r recipe.Recipe, change func(*recipe.Zone)) recipe.Recipe {
	r.Zones = slices.Clone(r.Zones)
	change(&r.Zones[s.zone])
	return r
}

// AddZone adds and selects a zone at a rectangle of the master. Unless white, it
// starts with the page's settings.
func (s *Session) AddZone(area image.Rectangle, white bool) {
	r, zone := s.Recipe(), recipe.Zone{Area: area}
	if !white {
		zone.Look = zoneLook(r)
	}
	r.Zones = append(slices.Clone(r.Zones), zone)
	s.Edit("Add zone", r)
	s.SelectZone(len(r.Zones) - 1)
}

// MoveZone gives the selected zone another rectangle of the master.
func (s *Session) MoveZone(area image.Rectangle) {
	s.Edit("Move zone", s.withZone(s.Recipe(), func(zone *recipe.Zone) { zone.Area = area }))
}

// SetZoneWhite forces the selected zone white, or gives it the page's settings as its own.
func (s *Session) SetZoneWhite(white bool) {
	if r := s.Recipe(); white == s.TunesZone() {
		s.Edit("Change zone", s.withZone(r, func(zone *recipe.Zone) {
			if zone.Look = nil; !white {
				zone.Look = zoneLook(r)
			}
		}))
	}
}

// DeleteZone removes the selected zone.
func (s *Session) DeleteZone() {
	r, zone := s.Recipe(), s.zone
	r.Zones, s.zone = slices.Delete(slices.Clone(r.Zones), zone, zone+1), noZone
	s.Edit("Delete zone", r)
}

// AddStroke adds a brush stroke, given in the master's pixels.
func (s *Session) AddStroke(stroke recipe.Stroke) {
	r := s.Recipe()
	r.Strokes = append(slices.Clone(r.Strokes), stroke)
	s.Edit("Brush stroke", r)
}

// WithPortable returns the task that calls use with the settings of the page in
// view, fit for other pages: what a patch taught takes the place of the patch.
func (s *Session) WithPortable(use func(recipe.Recipe)) Task {
	r, page := s.Recipe(), s.page()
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
func (s *Session) Apply(label string, r recipe.Recipe, parts recipe.Parts, scope Scope) {
	d := s.project.Document
	if scope == AllPages {
		d = d.ApplyToAll(r, parts)
	} else {
		d = d.Apply(r, parts, s.In(scope))
	}
	s.commit(label, d)
}

// LoadSettings returns the task that puts a settings file, or the record in an
// export, in force on the page in view.
func (s *Session) LoadSettings(path string) Task {
	master := s.Page().Master
	return func(ctx context.Context, _ Progress) (func(), error) {
		settings, err := batch.LoadSettings(path)
		if err != nil {
			return nil, err
		}
		r := settings.For(ctx, master.Path, master.Index)
		return func() {
			s.zone = noZone
			s.Apply("Load settings", r, recipe.Everything, ThisPage)
		}, nil
	}
}

// Spread is Apply for the settings of the page in view, which keeps its own patch.
func (s *Session) Spread(portable recipe.Recipe, parts recipe.Parts, scope Scope) {
	own := s.Recipe()
	s.Apply("Apply to pages", portable, parts, scope)
	if !own.Patch.Empty() {
		s.replace(s.project.Document.Override(s.project.Current, own), s.Page().ID)
	}
}

// SetResolution states the resolution of the listed pages; the zero value
// brings back their masters' own.
func (s *Session) SetResolution(indexes []int, resolution raster.Resolution) {
	r := recipe.Default()
	r.Resolution = resolution
	s.commit("Set resolution", s.project.Document.Apply(r, recipe.Resolution, indexes))
}

// FollowDocument drops the selected pages' own settings, but not their corrections.
func (s *Session) FollowDocument() {
	d := s.project.Document
	s.commit("Use the document's settings", d.Apply(d.Settings, recipe.Everything&^recipe.Corrections, s.In(SelectedPages)))
}

// SetChecked records whether the user has looked at the selected pages.
func (s *Session) SetChecked(checked bool) {
	s.commit("Mark as checked", s.project.Document.WithPages(s.In(SelectedPages), func(_ int, page *project.Page) { page.Checked = checked }))
}

// RemoveSelected takes the selected pages out of the project. Their files stay.
func (s *Session) RemoveSelected() error {
	rest := s.project.Document.Without(s.In(SelectedPages))
	if len(rest.Pages) == 0 {
		return errors.New("a project needs at least one page; leave one out of the selection")
	}
	clear(s.selected)
	s.zone = noZone
	s.commit("Remove pages", rest)
	return nil
}
