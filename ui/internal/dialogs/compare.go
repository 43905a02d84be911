package dialogs

import (
	"image"
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/setting"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/preview"
)

// Compare shows a region of the page under every method, or across two sliders.
func (d Trial) Compare(region image.Rectangle) {
	r, estimates := d.Pages.Recipe(), d.Viewer.Result().Estimates
	var sliders []*setting.Setting
	var labels []string
	plain := slices.DeleteFunc(slices.Clone(r.Method.Settings), func(s *setting.Setting) bool { return s.Advanced })
	for _, s := range slices.Concat(plain, filter.Settings, cleanup.Settings) {
		if s.Kind != setting.Switch && s.Kind != setting.Choice {
			label := s.Label
			if slices.Contains(filter.Settings, s) {
				label = "Smoothing: " + label
			}
			sliders, labels = append(sliders, s), append(labels, label)
		}
	}

	g := d.newGallery("Compare", "Keep my settings")
	var mode, across, down *kit.Picker
	axes := container.NewHBox()
	fill := func(int) {
		kit.SetVisible(axes, mode.SelectedIndex() == 1)
		if mode.SelectedIndex() == 0 {
			g.fill(preview.EveryMethod(r), 4, region, true)
			return
		}
		if across.SelectedIndex() == down.SelectedIndex() {
			down.Display((across.SelectedIndex() + 1) % len(sliders))
		}
		tiles, columns := preview.Grid(r, estimates, sliders[across.SelectedIndex()], sliders[down.SelectedIndex()])
		g.fill(tiles, columns, region, false)
	}
	mode = kit.NewPicker([]string{"Every method", "Two sliders"}, 0, fill)
	across, down = kit.NewPicker(labels, 0, fill), kit.NewPicker(labels, 1, fill)
	axes.Add(widget.NewLabel("across"))
	axes.Add(kit.Sized(180, 0, across))
	axes.Add(widget.NewLabel("down"))
	axes.Add(kit.Sized(180, 0, down))
	hint := kit.Line("Click a tile to adopt it. Zoom in first to compare a detail.")
	hint.Importance = widget.LowImportance
	g.show(container.NewBorder(nil, nil, container.NewHBox(kit.Sized(150, 0, mode), axes), nil, hint))
	fill(0)
}
