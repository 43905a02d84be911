package ui

import (
	"errors"
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"inklift/app/preset"
	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/ui/internal/session"
)

// tune changes what the sliders show, as one step for undo.
func (w *window) tune(label string, r recipe.Recipe) {
	w.session.EndGesture()
	w.session.Tune(label, r)
	w.session.EndGesture()
}

// edit changes the recipe of the page in view, as one step for undo.
func (w *window) edit(label string, change func(*recipe.Recipe)) {
	r := w.session.Recipe()
	change(&r)
	w.session.Edit(label, r)
}

func (w *window) turn(quarters int) {
	r := w.session.Recipe()
	turned := r.Set(geometry.Turns, float64((r.Values.Int(geometry.Turns)+quarters)%4))
	if turned.Values.Int(geometry.Turns) == 0 {
		turned = turned.Reset(geometry.Turns)
	}
	w.session.Edit("Rotate", turned)
}

func (w *window) toggleDeskew() {
	if r := w.session.Recipe(); r.Values.On(geometry.Deskew) {
		w.session.Edit("Straighten", r.Reset(geometry.Deskew))
	} else {
		w.session.Edit("Straighten", r.Set(geometry.Deskew, 1))
	}
}

func (w *window) resetSliders() {
	r := w.session.Tuned()
	w.tune("Reset sliders", r.Take(recipe.Default().WithMethod(r.Method), recipe.Look))
}

func (w *window) withPortable(use func(recipe.Recipe)) {
	w.runTask("Learning from the patch", w.session.WithPortable(use))
}

func (w *window) copySettings() {
	w.withPortable(func(r recipe.Recipe) {
		w.app.Clipboard().SetContent(r.Text())
		w.notices.flash("Copied: " + r.Describe() + ".")
	})
}

func (w *window) pasteSettings() {
	r, err := recipe.Parse(w.app.Clipboard().Content())
	if err != nil {
		w.showError(errors.New("the clipboard holds no settings; go to a page and choose Edit > Copy settings first"))
		return
	}
	w.session.Apply("Paste settings", r.Portable(), recipe.Look, session.SelectedPages)
}

func (w *window) settingsRequest(question fileQuestion, title string) fileRequest {
	return fileRequest{question, title, w.startFolder(), "settings.json", "Inklift settings", []string{"json"}}
}

func (w *window) loadSettings() {
	w.chooseFile(w.settingsRequest(whichFile, "Load settings"), func(path string) {
		w.runTask("Loading settings", w.session.LoadSettings(path))
	})
}

func (w *window) saveSettings() {
	w.chooseFile(w.settingsRequest(saveWhere, "Save this page's settings"), func(path string) {
		w.saveFile(path, w.session.Recipe().Complete().Save)
	})
}

// saveFile lets write fill a file of the user's choice, unless that is a master.
func (w *window) saveFile(path string, write func(path string) error) {
	err := w.session.Guard(path)
	if err == nil {
		err = write(path)
	}
	if err != nil {
		w.showError(err)
	} else {
		w.notices.flash("Saved " + filepath.Base(path) + ".")
	}
}

func (w *window) usePreset(p preset.Preset) {
	if w.session.TunesZone() {
		r := w.session.Tuned()
		w.tune(p.Name, r.Take(p.Recipe.For(w.session.Page().Master.Resolution), recipe.Look))
	} else {
		w.session.Apply(p.Name, p.Recipe, recipe.Look, session.SelectedPages)
	}
	w.notices.flash(p.Help)
}

func (w *window) choosePreset() { w.panel.presets.popUp(w.presetItems()) }

func (w *window) presetItems() []*fyne.MenuItem {
	own, err := preset.Own()
	if err != nil {
		w.notices.flash(sentence(err))
	}
	var items, deletions []*fyne.MenuItem
	for _, p := range append(preset.Builtin(), own...) {
		items = append(items, fyne.NewMenuItem(p.Name, func() { w.usePreset(p) }))
	}
	for _, p := range own {
		deletions = append(deletions, fyne.NewMenuItem(p.Name, func() { w.deletePreset(p.Name) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem(savePresetAction, w.savePreset))
	if deletions != nil {
		items = append(items, &fyne.MenuItem{Label: "Delete a preset", ChildMenu: fyne.NewMenu("", deletions...)})
	}
	return items
}

func (w *window) savePreset() {
	w.withPortable(func(r recipe.Recipe) {
		w.ask("Save as a preset", "Give these settings a name: "+r.Describe()+". A preset of yours with that name is replaced.", "", nil,
			func(name string) error { return preset.Save(name, r) })
	})
}

func (w *window) deletePreset(name string) {
	m := w.newModal("Delete a preset")
	m.addClosing("Cancel", nil).primary()
	m.addClosing("Delete", func() {
		if err := preset.Delete(name); err != nil {
			w.showError(err)
		}
	})
	m.show(paragraph(fmt.Sprintf("Delete “%s”? Pages that use it keep their settings.", name)), 440, 0)
}

// scopePicker returns a choice among scopes that shows how many pages each holds.
func (w *window) scopePicker(scopes []session.Scope, changed func()) (*picker, func() session.Scope) {
	names := map[session.Scope]string{
		session.ThisPage: "This page", session.SelectedPages: "Selected pages", session.FollowingPages: "Following pages",
		session.OddPages: "Odd pages", session.EvenPages: "Even pages", session.AllPages: "All pages",
	}
	var options []string
	selected := 0
	for i, scope := range scopes {
		count := len(w.session.In(scope))
		options = append(options, fmt.Sprintf("%s (%d)", names[scope], count))
		if scope == session.SelectedPages && count > 1 {
			selected = i
		}
	}
	choice := newPicker(options, selected, func(int) { changed() })
	return choice, func() session.Scope { return scopes[choice.SelectedIndex()] }
}

func (w *window) showApply() {
	w.withPortable(func(r recipe.Recipe) {
		m := w.newModal("Apply this page's settings")
		pages, scope := w.scopePicker([]session.Scope{
			session.AllPages, session.SelectedPages, session.FollowingPages, session.OddPages, session.EvenPages,
		}, func() {})
		boxes := map[recipe.Parts]*check{
			recipe.Look:       newCheck("Method, sliders and clean-up", true, nil),
			recipe.Layout:     newCheck("Rotation, straightening and crop", false, nil),
			recipe.Resolution: newCheck("The resolution that I set", false, nil),
		}
		m.addClosing("Cancel", nil)
		m.addClosing("Apply", func() {
			var parts recipe.Parts
			for part, box := range boxes {
				if box.Checked {
					parts |= part
				}
			}
			if count := len(w.session.In(scope())); parts != 0 && count > 0 {
				w.session.Spread(r, parts, scope())
				w.notices.flash(fmt.Sprintf("Applied to %s.", countOf(count, "page")))
			}
		}).primary()
		m.show(container.NewVBox(
			paragraph(r.Describe()+"."), labelled("To", pages),
			labelled("What", container.NewVBox(boxes[recipe.Look], boxes[recipe.Layout], boxes[recipe.Resolution])),
			caption("Each page keeps its zones and brush strokes. Sizes follow each page's resolution. Undo takes it all back."),
		), 460, 0)
	})
}

func countOf(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
