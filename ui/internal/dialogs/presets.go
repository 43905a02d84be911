package dialogs

import (
	"fmt"

	"fyne.io/fyne/v2"

	"inklift/app/preset"
	"inklift/app/recipe"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

// Presets uses, saves and deletes presets.
type Presets struct {
	Host   *modal.Host
	Pages  *session.Pages
	Editor *session.Editor
}

// Menu returns the presets to choose among, and the items that manage them.
func (d Presets) Menu() []*fyne.MenuItem {
	own, err := preset.Own()
	if err != nil {
		d.Host.Flash(phrase.Sentence(err))
	}
	var items, deletions []*fyne.MenuItem
	for _, p := range append(preset.Builtin(), own...) {
		items = append(items, fyne.NewMenuItem(p.Name, func() { d.use(p) }))
	}
	for _, p := range own {
		deletions = append(deletions, fyne.NewMenuItem(p.Name, func() { d.askToDelete(p.Name) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem(action.SavePreset, d.Save))
	if deletions != nil {
		items = append(items, &fyne.MenuItem{Label: "Delete a preset", ChildMenu: fyne.NewMenu("", deletions...)})
	}
	return items
}

func (d Presets) use(p preset.Preset) {
	if d.Editor.TunesZone() {
		r := d.Editor.Tuned()
		d.Editor.TuneOnce(p.Name, r.Take(p.Recipe.For(d.Pages.Page().Master.Resolution), recipe.Look))
	} else {
		d.Editor.Apply(p.Name, p.Recipe, recipe.Look, session.SelectedPages)
	}
	d.Host.Flash(p.Help)
}

// Save asks for a name, and keeps the page's settings under it.
func (d Presets) Save() {
	withPortable(d.Host, d.Editor, func(r recipe.Recipe) {
		d.Host.Ask("Save as a preset", "Give these settings a name: "+r.Describe()+". A preset of yours with that name is replaced.", "", nil,
			func(name string) error { return preset.Save(name, r) })
	})
}

func (d Presets) askToDelete(name string) {
	m := d.Host.New("Delete a preset")
	m.AddClosing("Cancel", nil).Primary()
	m.AddClosing("Delete", func() {
		if err := preset.Delete(name); err != nil {
			d.Host.ShowError(err)
		}
	})
	m.Show(kit.Paragraph(fmt.Sprintf("Delete “%s”? Pages that use it keep their settings.", name)), 440, 0)
}
