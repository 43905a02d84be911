// Package strip is the list of pages beside the panes.
package strip

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

const stripWidth = 136

// Config is what the strip needs, and how it reports.
type Config struct {
	Canvas fyne.Canvas
	Pages  *session.Pages
	Review *session.Review

	Thumbnail func(page int) image.Image // nil until it has been made
	Hidden    func() bool
	Trigger   func(action string)
}

// Strip lists the pages. Only the rows in view exist, however many pages there are.
type Strip struct {
	config  *Config
	object  fyne.CanvasObject
	list    *widget.List
	count   *widget.Label
	flagged *kit.Button

	rows            []*row
	length, current int
}

// New returns the strip, which is empty until Update.
func New(config Config) *Strip {
	s := &Strip{config: &config, count: kit.Line("")}
	dragging := newDrag(config.Pages)
	s.list = widget.NewList(
		func() int { return s.length },
		func() fyne.CanvasObject {
			r := newRow(&config)
			s.rows = append(s.rows, r)
			return container.NewStack(r, newGrip(r, dragging))
		},
		func(i int, object fyne.CanvasObject) { object.(*fyne.Container).Objects[0].(*row).show(i) },
	)
	s.list.HideSeparators, dragging.list = true, s.list
	s.list.OnSelected = func(i int) { // by keyboard; rows take the mouse themselves
		s.list.UnselectAll()
		config.Pages.GoTo(i)
	}
	s.count.Alignment, s.count.SizeName = fyne.TextAlignCenter, theme.SizeNameCaptionText
	s.flagged = kit.NewButton("", theme.NewWarningThemedResource(theme.WarningIcon()), func() { config.Trigger(action.NextFlagged) })
	s.object = kit.Sized(stripWidth, 0, container.NewBorder(nil, nil, nil, widget.NewSeparator(),
		container.NewBorder(nil, container.NewVBox(s.flagged, s.count), nil, nil,
			container.NewStack(s.list, container.NewWithoutLayout(dragging.marker)))))
	return s
}

// Object returns what to put in a window.
func (s *Strip) Object() fyne.CanvasObject { return s.object }

// Update shows the pages as they stand. With one page the strip hides.
func (s *Strip) Update() {
	pages := s.config.Pages
	length := pages.Count()
	if kit.SetVisible(s.object, length > 1 && !s.config.Hidden()); !s.object.Visible() {
		s.length = 0 // no rows, so no thumbnails to make
		return
	}
	if length != s.length {
		s.length = length
		s.list.Refresh()
	}
	if pages.Current() != s.current && s.list.Size().Height > 0 {
		s.current = pages.Current()
		s.list.ScrollTo(s.current)
	}
	// Only rows near the view: a row that the list has put aside would ask for its thumbnail.
	step := rowStep()
	first := int(s.list.GetScrollOffset() / step)
	for _, row := range s.rows {
		if row.index >= first && row.index <= first+1+int(s.list.Size().Height/step) && row.index < length {
			row.show(row.index)
		}
	}

	flagged, waiting := s.config.Review.Flagged()
	kit.SetVisible(s.flagged, flagged > 0)
	if text := fmt.Sprintf("%d to look at", flagged); text != s.flagged.Text {
		s.flagged.SetText(text)
	}
	if waiting > 0 {
		kit.SetText(s.count, fmt.Sprintf("%d of %d looked over", length-waiting, length))
	} else {
		kit.SetText(s.count, fmt.Sprintf("Page %d of %d", pages.Current()+1, length))
	}
}
