package ui

import (
	"slices"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/setting"
	"inklift/ui/internal/preview"
)

// showCompare shows the part in view under every method, or across two sliders.
func (w *window) showCompare() {
	r, estimates, region := w.session.Recipe(), w.session.Result().Estimates, w.panes.visible()
	var sliders []*setting.Setting
	var labels []string
	plain, _ := split(r.Method.Settings)
	for _, s := range slices.Concat(plain, filter.Settings, cleanup.Settings) {
		if s.Kind != setting.Switch && s.Kind != setting.Choice {
			label := s.Label
			if slices.Contains(filter.Settings, s) {
				label = "Smoothing: " + label
			}
			sliders, labels = append(sliders, s), append(labels, label)
		}
	}

	g := w.newGallery("Compare")
	var mode, across, down *picker
	axes := container.NewHBox()
	fill := func(int) {
		setVisible(axes, mode.SelectedIndex() == 1)
		if mode.SelectedIndex() == 0 {
			g.fill(preview.EveryMethod(r), 4, region, true)
			return
		}
		if across.SelectedIndex() == down.SelectedIndex() {
			down.show((across.SelectedIndex() + 1) % len(sliders))
		}
		tiles, columns := preview.Grid(r, estimates, sliders[across.SelectedIndex()], sliders[down.SelectedIndex()])
		g.fill(tiles, columns, region, false)
	}
	mode = newPicker([]string{"Every method", "Two sliders"}, 0, fill)
	across, down = newPicker(labels, 0, fill), newPicker(labels, 1, fill)
	axes.Add(widget.NewLabel("across"))
	axes.Add(sized(180, 0, across))
	axes.Add(widget.NewLabel("down"))
	axes.Add(sized(180, 0, down))
	hint := line("Click a tile to adopt it. Zoom in first to compare a detail.")
	hint.Importance = widget.LowImportance
	g.show(container.NewBorder(nil, nil, container.NewHBox(sized(150, 0, mode), axes), nil, hint))
	fill(0)
}
