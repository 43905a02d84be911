package ui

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

	"inklift/ui/internal/session"
)

const stripWidth = 136

// strip lists the pages. Only the rows in view exist, however many pages there are.
type strip struct {
	w       *window
	object  fyne.CanvasObject
	list    *widget.List
	count   *widget.Label
	worries *button

	rows            []*stripRow
	length, current int
}

func newStrip(w *window) *strip {
	s := &strip{w: w, count: line("")}
	s.list = widget.NewList(
		func() int { return s.length },
		func() fyne.CanvasObject {
			s.rows = append(s.rows, newStripRow(w))
			return s.rows[len(s.rows)-1]
		},
		func(i int, row fyne.CanvasObject) { row.(*stripRow).show(i) },
	)
	s.list.HideSeparators = true
	s.list.OnSelected = func(i int) { // by keyboard; rows take the mouse themselves
		s.list.UnselectAll()
		w.session.GoTo(i)
	}
	s.count.Alignment, s.count.SizeName = fyne.TextAlignCenter, theme.SizeNameCaptionText
	s.worries = newButton("", theme.NewWarningThemedResource(theme.WarningIcon()), func() { w.menu.trigger(nextWorryAction) })
	s.object = sized(stripWidth, 0, container.NewBorder(nil, nil, nil, widget.NewSeparator(),
		container.NewBorder(nil, container.NewVBox(s.worries, s.count), nil, nil, s.list)))
	return s
}

func (s *strip) update() {
	session := s.w.session
	length := len(session.Document().Pages)
	if setVisible(s.object, length > 1 && !s.w.prefs.HideStrip); !s.object.Visible() {
		s.length = 0 // no rows, so no thumbnails to make
		return
	}
	if length != s.length {
		s.length = length
		s.list.Refresh()
	}
	if session.Current() != s.current && s.list.Size().Height > 0 {
		s.current = session.Current()
		s.list.ScrollTo(s.current)
	}
	// Only rows near the view: a row that the list has put aside would ask for its thumbnail.
	step := s.rowStep()
	first := int(s.list.GetScrollOffset() / step)
	for _, row := range s.rows {
		if row.index >= first && row.index <= first+1+int(s.list.Size().Height/step) && row.index < length {
			row.show(row.index)
		}
	}

	flagged, waiting := session.Worries()
	setVisible(s.worries, flagged > 0)
	if text := fmt.Sprintf("%d to look at", flagged); text != s.worries.Text {
		s.worries.SetText(text)
	}
	if waiting > 0 {
		setText(s.count, fmt.Sprintf("%d of %d looked over", length-waiting, length))
	} else {
		setText(s.count, fmt.Sprintf("Page %d of %d", session.Current()+1, length))
	}
}

func (s *strip) rowStep() float32 { return rowHeight + theme.Padding() }

func (s *strip) toggle() {
	s.w.prefs.HideStrip = !s.w.prefs.HideStrip
	s.w.savePrefs()
	s.w.onChanged(session.PagesChanged)
}

const rowHeight = 128

// stripRow is one page's thumbnail, name and state.
type stripRow struct {
	widget.BaseWidget
	w           *window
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

func newStripRow(w *window) *stripRow {
	r := &stripRow{
		w: w, index: -1, name: line(""), state: line(""), highlight: &canvas.Rectangle{CornerRadius: 4},
		thumbnail: &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleFastest},
	}
	for _, label := range []*widget.Label{r.name, r.state} {
		label.Alignment, label.SizeName = fyne.TextAlignCenter, theme.SizeNameCaptionText
	}
	labels := container.New(tight{}, sized(0, 19, r.name), sized(0, 27, r.state))
	r.content = sized(stripWidth-20, rowHeight, container.NewStack(r.highlight,
		container.NewBorder(nil, labels, nil, nil, container.NewPadded(container.NewPadded(r.thumbnail)))))
	r.ExtendBaseWidget(r)
	return r
}

func (r *stripRow) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(r.content) }

var stateImportance = map[session.State]widget.Importance{
	session.Default: widget.LowImportance, session.Tuned: widget.HighImportance, session.Exported: widget.SuccessImportance,
	session.NeedsLook: widget.WarningImportance, session.Changed: widget.WarningImportance,
	session.Unreadable: widget.DangerImportance, session.Missing: widget.DangerImportance,
}

func (r *stripRow) show(i int) {
	s := r.w.session
	if r.index = i; !s.IsOpen() || i >= len(s.Document().Pages) {
		return
	}
	look := rowLook{
		name: s.Document().Pages[i].Master.Name(), state: s.State(i), thumbnail: s.Thumbnail(i),
		current: i == s.Current(), selected: s.IsSelected(i),
	}
	r.state.Importance = stateImportance[look.state]
	setText(r.state, fmt.Sprintf("%d · %s", i+1, look.state))
	if look == r.drawn {
		return
	}
	r.drawn = look
	r.name.SetText(shorten(look.name, 19))
	r.thumbnail.Image = look.thumbnail
	setVisible(r.thumbnail, look.thumbnail != nil)
	r.thumbnail.Refresh()
	r.highlight.FillColor, r.highlight.StrokeWidth = color.Transparent, 0
	if look.selected {
		r.highlight.FillColor = color.NRGBA{R: patchColor.R, G: patchColor.G, B: patchColor.B, A: 45}
	}
	if look.current {
		r.highlight.StrokeColor, r.highlight.StrokeWidth = patchColor, 2
	}
	r.highlight.Refresh()
}

// shorten drops the start of a long name, because scans differ in how theirs end.
func shorten(name string, most int) string {
	if letters := []rune(name); len(letters) > most {
		return "…" + string(letters[len(letters)-most+1:])
	}
	return name
}

func (r *stripRow) Tapped(*fyne.PointEvent)     {} // keeps the list from selecting the row too
func (r *stripRow) MouseUp(*desktop.MouseEvent) {}

func (r *stripRow) MouseDown(event *desktop.MouseEvent) {
	s := r.w.session
	r.w.Canvas().Unfocus()
	switch {
	case event.Modifier&fyne.KeyModifierShift != 0:
		s.SelectRange(s.Current(), r.index)
	case event.Modifier&fyne.KeyModifierShortcutDefault != 0:
		s.ToggleSelected(r.index)
	default:
		s.GoTo(r.index)
	}
}
