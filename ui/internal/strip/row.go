package strip

import (
	"fmt"
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
)

const rowHeight = 128

// row is one page's thumbnail, name and state.
type row struct {
	widget.BaseWidget
	config      *Config
	content     fyne.CanvasObject
	highlight   *canvas.Rectangle
	thumbnail   *canvas.Image
	name, state *widget.Label

	index int
	drawn rowLook
}

type rowLook struct {
	name              string
	state             session.State
	thumbnail         image.Image
	current, selected bool
}

func newRow(config *Config) *row {
	r := &row{
		config: config, index: -1, name: kit.Line(""), state: kit.Line(""), highlight: &canvas.Rectangle{CornerRadius: 4},
		thumbnail: &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleFastest},
	}
	for _, label := range []*widget.Label{r.name, r.state} {
		label.Alignment, label.SizeName = fyne.TextAlignCenter, theme.SizeNameCaptionText
	}
	labels := container.New(kit.Tight{}, kit.Sized(0, 19, r.name), kit.Sized(0, 27, r.state))
	r.content = kit.Sized(stripWidth-20, rowHeight, container.NewStack(r.highlight,
		container.NewBorder(nil, labels, nil, nil, container.NewPadded(container.NewPadded(r.thumbnail)))))
	r.ExtendBaseWidget(r)
	return r
}

func (r *row) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(r.content) }

var stateImportance = map[session.State]widget.Importance{
	session.Default: widget.LowImportance, session.Tuned: widget.HighImportance, session.Exported: widget.SuccessImportance,
	session.NeedsLook: widget.WarningImportance, session.Changed: widget.WarningImportance,
	session.Unreadable: widget.DangerImportance, session.Missing: widget.DangerImportance,
}

func (r *row) show(i int) {
	pages := r.config.Pages
	if r.index = i; i >= pages.Count() {
		return
	}
	look := rowLook{
		name: pages.Document().Pages[i].Name(), state: r.config.Review.State(i), thumbnail: r.config.Thumbnail(i),
		current: i == pages.Current(), selected: pages.IsSelected(i),
	}
	r.state.Importance = stateImportance[look.state]
	kit.SetText(r.state, fmt.Sprintf("%d · %s", i+1, look.state))
	if look == r.drawn {
		return
	}
	r.drawn = look
	r.name.SetText(phrase.Shorten(look.name, 19))
	r.thumbnail.Image = look.thumbnail
	kit.SetVisible(r.thumbnail, look.thumbnail != nil)
	r.thumbnail.Refresh()
	r.highlight.FillColor, r.highlight.StrokeWidth = color.Transparent, 0
	if look.selected {
		r.highlight.FillColor = color.NRGBA{R: kit.PatchColor.R, G: kit.PatchColor.G, B: kit.PatchColor.B, A: 45}
	}
	if look.current {
		r.highlight.StrokeColor, r.highlight.StrokeWidth = kit.PatchColor, 2
	}
	r.highlight.Refresh()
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
