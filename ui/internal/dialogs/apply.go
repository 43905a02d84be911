package dialogs

import (
	"fmt"

	"fyne.io/fyne/v2/container"

	"inklift/app/recipe"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

// Apply puts the settings of the page in view in force on other pages.
type Apply struct {
	Host   *modal.Host
	Pages  *session.Pages
	Editor *session.Editor
}

// Show asks which settings, and for which pages.
func (d Apply) Show() {
	withPortable(d.Host, d.Editor, func(r recipe.Recipe) {
		m := d.Host.New("Apply this page's settings")
		pages, scope := scopePicker(d.Pages,
			session.AllPages, session.SelectedPages, session.FollowingPages, session.OddPages, session.EvenPages)
		boxes := map[recipe.Parts]*kit.Check{
			recipe.Look:       kit.NewCheck("Method, sliders and clean-up", true, nil),
			recipe.Layout:     kit.NewCheck("Rotation, straightening and crop", false, nil),
			recipe.Resolution: kit.NewCheck("The resolution that I set", false, nil),
		}
		m.AddClosing("Cancel", nil)
		m.AddClosing("Apply", func() {
			var parts recipe.Parts
			for part, box := range boxes {
				if box.Checked {
					parts |= part
				}
			}
			if count := len(d.Pages.In(scope())); parts != 0 && count > 0 {
				d.Editor.ApplyOwn(r, parts, scope())
				d.Host.Flash(fmt.Sprintf("Applied to %s.", phrase.Count(count, "page")))
			}
		}).Primary()
		m.Show(container.NewVBox(
			kit.Paragraph(r.Describe()+"."), kit.Labelled("To", pages),
			kit.Labelled("What", container.NewVBox(boxes[recipe.Look], boxes[recipe.Layout], boxes[recipe.Resolution])),
			kit.Caption("Each page keeps its zones and brush strokes. Sizes follow each page's resolution. Undo takes it all back."),
		), 460, 0)
	})
}
