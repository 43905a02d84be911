package strip

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/ui/internal/kit"
)

const rowHeight = 140

// row is one page of the strip.
type row struct {
	kit.Card
	config *Config
	index  int
}

func newRow(config *Config) *row {
	r := &row{config: config, index: -1}
	r.Least = fyne.NewSize(stripWidth-20, rowHeight)
	r.ExtendBaseWidget(r)
	return r
}

func (r *row) show(i int) {
	if r.index = i; i < r.config.Pages.Count() {
		r.Display(kit.LookOf(r.config.Pages, r.config.Review, i, r.config.Thumbnail(i)))
	}
}

func (r *row) Tapped(*fyne.PointEvent)     {} // keeps the list from selecting the row too
func (r *row) MouseUp(*desktop.MouseEvent) {}

func (r *row) MouseDown(event *desktop.MouseEvent) {
	pages := r.config.Pages
	r.config.Canvas.Unfocus()
	switch {
	case event.Modifier&fyne.KeyModifierShift != 0:
		pages.SelectRange(pages.Current(), r.index)
	case event.Modifier&fyne.KeyModifierShortcutDefault != 0:
		pages.ToggleSelected(r.index)
	default:
		pages.GoTo(r.index)
	}
}
