package session

import (
	"slices"

	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/processing/method"
)

// Editor changes the settings and corrections of pages. This file has the
// changes to the page in view, and apply.go those to several pages.
type Editor struct {
	pages   *Pages
	history *History
	loader  *loader
}

// Edit changes the page in view, as one step for undo.
func (e *Editor) Edit(label string, r recipe.Recipe) {
	e.EndGesture()
	e.editInGesture(label, r)
	e.EndGesture()
}

func (e *Editor) editInGesture(label string, r recipe.Recipe) {
	r = r.After(e.pages.Recipe())
	if !r.For(e.pages.Page().Master.Resolution).Equal(e.pages.Recipe()) {
		e.history.commitGesture(label, e.pages.Document().Override(e.pages.Current(), r))
	}
}

// EndGesture ends a drag, so that the next change is a step of its own.
func (e *Editor) EndGesture() { e.history.EndGesture() }

// Change is Edit for a change to the present recipe.
func (e *Editor) Change(label string, change func(*recipe.Recipe)) {
	r := e.pages.Recipe()
	change(&r)
	e.Edit(label, r)
}

// Adjust is Change during a drag. Changes with one label make one step for undo, until EndGesture.
func (e *Editor) Adjust(label string, change func(*recipe.Recipe)) {
	r := e.pages.Recipe()
	change(&r)
	e.editInGesture(label, r)
}

// TunesZone reports whether the sliders belong to a zone rather than the page.
func (e *Editor) TunesZone() bool {
	return e.pages.zone != noZone && e.pages.Recipe().Zones[e.pages.zone].Look != nil
}

// Tuned returns what the sliders show: the page's recipe, with the look of the
// selected zone if that has one.
func (e *Editor) Tuned() recipe.Recipe {
	r := e.pages.Recipe()
	if e.TunesZone() {
		return r.Take(*r.Zones[e.pages.zone].Look, recipe.Look)
	}
	return r
}

// Tune stores a change to Tuned. Changes with one label make one step for undo,
// until EndGesture. The page keeps its examples, unless tuned brings others.
func (e *Editor) Tune(label string, tuned recipe.Recipe) {
	if len(tuned.Examples) == 0 {
		tuned.Examples = e.pages.Recipe().Examples
	}
	if e.TunesZone() {
		look := zoneLook(tuned)
		tuned = withZone(tuned.Take(e.pages.Recipe(), recipe.Look), e.pages.zone, func(zone *recipe.Zone) { zone.Look = look })
	}
	e.editInGesture(label, tuned)
}

// TuneOnce is Tune as one step for undo.
func (e *Editor) TuneOnce(label string, tuned recipe.Recipe) {
	e.EndGesture()
	e.Tune(label, tuned)
	e.EndGesture()
}

// ChooseMethod changes the method. The page gets the settings that it last had with it.
func (e *Editor) ChooseMethod(m *method.Method) {
	if e.TunesZone() {
		e.TuneOnce("Method", e.Tuned().WithMethod(m))
	} else {
		e.Edit("Method", e.pages.Recipe().SwitchMethod(m))
	}
}

// Rotate turns the page in view clockwise by quarters, from 1 to 3.
func (e *Editor) Rotate(quarters int) {
	r := e.pages.Recipe()
	turned := r.Set(geometry.Turns, float64((r.Values.Int(geometry.Turns)+quarters)%4))
	if turned.Values.Int(geometry.Turns) == 0 {
		turned = turned.Reset(geometry.Turns)
	}
	e.Edit("Rotate", turned)
}

// ToggleDeskew switches straightening on or off for the page in view.
func (e *Editor) ToggleDeskew() {
	if r := e.pages.Recipe(); r.Values.On(geometry.Deskew) {
		e.Edit("Straighten", r.Reset(geometry.Deskew))
	} else {
		e.Edit("Straighten", r.Set(geometry.Deskew, 1))
	}
}

// ResetSliders goes back to the defaults of the present method.
func (e *Editor) ResetSliders() {
	r := e.Tuned()
	e.TuneOnce("Reset sliders", r.Take(recipe.Default().WithMethod(r.Method), recipe.Look))
}

// AddStroke adds a brush stroke, given in the master's pixels.
func (e *Editor) AddStroke(stroke recipe.Stroke) {
	r := e.pages.Recipe()
	r.Strokes = slices.Concat(r.Strokes, stroke.Pieces())
	e.Edit("Brush stroke", r)
}
