// Package overview is the grid of all the results, which takes the place of the
// strip, the panes and the sliders.
package overview

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

// Config is what the overview needs, and how it reports.
type Config struct {
	Canvas fyne.Canvas
	Pages  *session.Pages
	Editor *session.Editor
	Review *session.Review
	Viewer *session.Viewer

	Trigger func(action string)
}

type filter struct {
	name, none string
	admits     func(session.States) bool
}

var filters = []filter{
	{"All", "", func(session.States) bool { return true }},
	{"Need a look", "No page needs a look.", session.States.Flagged},
	{"Tuned", "No page has settings of its own.", func(s session.States) bool { return s.Has(session.Tuned) }},
	{"Checked", "No page is marked as checked.", func(s session.States) bool { return s.Has(session.Checked) }},
	{"Not exported", "Every page is exported as it is now.", func(s session.States) bool { return !s.Has(session.Exported) }},
}

// Overview shows the pages that pass a filter. Its selection is the session's, so
// every action on selected pages works on it.
type Overview struct {
	config *Config
	object fyne.CanvasObject
	grid   *grid

	filters      []*kit.Button
	apply, check *kit.Button
	summary      *widget.Label
	empty        *widget.Label

	filter  int
	passed  map[int]bool // by page ID; such a page stays, so that none moves away under the pointer
	message string       // in place of the summary, until the next click
	source  int          // ID of the page that was in view when the overview opened
}

// New returns the overview, which is closed.
func New(config Config) *Overview {
	o := &Overview{config: &config, summary: kit.Line(""), empty: kit.Line(""), passed: map[int]bool{}}
	o.grid = newGrid(&config, o.click, o.Close)
	o.summary.Alignment, o.summary.Importance = fyne.TextAlignTrailing, widget.LowImportance
	o.empty.Alignment = fyne.TextAlignCenter
	left := container.NewHBox()
	for i := range filters {
		o.filters = append(o.filters, kit.NewButton("", nil, func() { o.setFilter(i) }).Quiet())
		left.Add(o.filters[i])
	}
	o.apply = kit.NewButton("", nil, func() { config.Trigger(action.Apply) })
	o.check = kit.NewButton("", theme.ConfirmIcon(), func() { config.Editor.SetChecked(!config.Pages.AllChecked()) })
	right := container.NewHBox(kit.NewButton("Select all", nil, o.SelectAll), kit.NewButton(action.Document, nil, func() { config.Trigger(action.Document) }), o.check, o.apply)
	bar := container.NewHScroll(container.NewBorder(nil, nil, left, right, o.summary))
	o.object = container.NewBorder(container.NewVBox(bar, widget.NewSeparator()), nil, nil, nil,
		container.NewStack(o.grid.scroll, container.NewVBox(o.empty)))
	return o
}

// Object returns what to put in a window.
func (o *Overview) Object() fyne.CanvasObject { return o.object }

// IsOpen reports whether the overview is in place of the panes.
func (o *Overview) IsOpen() bool { return o.config.Viewer.Display().Overview }

// Toggle opens or closes the overview.
func (o *Overview) Toggle() {
	if o.IsOpen() {
		o.Close()
		return
	}
	o.source, o.message, o.grid.revealed = o.config.Pages.Page().ID, "", -1
	if clear(o.passed); !filters[o.filter].admits(o.config.Review.States(o.config.Pages.Current())) {
		o.filter = 0 // or the page that the user comes from would not be there
	}
	o.config.Canvas.Unfocus()
	o.config.Viewer.Show(func(d *session.Display) { d.Overview = true })
}

// Close goes back to the panes.
func (o *Overview) Close() { o.config.Viewer.Show(func(d *session.Display) { d.Overview = false }) }

// Flash says what was just done, since the notices are out of view.
func (o *Overview) Flash(message string) {
	if o.IsOpen() {
		o.message = message
		o.Update()
	}
}

// Source returns the page whose settings Apply hands on: the one in view, or the
// one that was before the user began to pick others in the overview.
func (o *Overview) Source() int {
	if i := o.config.Pages.Document().Index(o.source); o.IsOpen() && i >= 0 {
		return i
	}
	return o.config.Pages.Current()
}

// SelectAll selects the pages shown.
func (o *Overview) SelectAll() {
	if len(o.grid.pages) > 0 {
		o.config.Pages.Select(o.grid.pages)
	}
}

func (o *Overview) setFilter(filter int) {
	pages := o.config.Pages
	passing := slices.DeleteFunc(pages.Document().All(), func(i int) bool { return !filters[filter].admits(o.config.Review.States(i)) })
	first := pages.Current()
	if len(passing) > 0 && !slices.Contains(passing, first) {
		first = passing[0]
	}
	pages.Select([]int{first})
	o.filter, o.message, o.grid.revealed = filter, "", -1
	clear(o.passed)
	o.config.Canvas.Unfocus()
	o.Update()
}

// click selects page i as a file manager would.
func (o *Overview) click(i int, modifier fyne.KeyModifier) {
	pages, shown := o.config.Pages, o.grid.pages
	o.config.Canvas.Unfocus()
	o.message = ""
	selected := pages.In(session.SelectedPages)
	switch {
	case modifier&fyne.KeyModifierShift != 0:
		from, to := max(slices.Index(shown, pages.Current()), 0), slices.Index(shown, i)
		pages.Select(shown[min(from, to) : max(from, to)+1])
	case modifier&fyne.KeyModifierShortcutDefault == 0:
		pages.Select([]int{i})
	case !pages.IsSelected(i):
		pages.Select(append(selected, i))
	case len(selected) > 1:
		pages.Select(slices.DeleteFunc(selected, func(other int) bool { return other == i }))
	}
}

// Key handles the arrows, Home, End, Enter and Escape, and reports whether it was one of them.
func (o *Overview) Key(key *fyne.KeyEvent) bool {
	if key.Name == fyne.KeyEscape || kit.IsEnter(key) {
		o.Close()
		return true
	}
	shown, columns := o.grid.pages, o.grid.columns()
	screen := columns * max(int(o.grid.scroll.Size().Height/cellHeight), 1)
	step, moves := map[fyne.KeyName]int{
		fyne.KeyLeft: -1, fyne.KeyRight: 1, fyne.KeyUp: -columns, fyne.KeyDown: columns,
		fyne.KeyPageUp: -screen, fyne.KeyPageDown: screen, fyne.KeyHome: -len(shown), fyne.KeyEnd: len(shown),
	}[key.Name]
	if moves && len(shown) > 0 {
		at := slices.Index(shown, o.config.Pages.Current()) + step
		o.config.Pages.Select([]int{shown[min(max(at, 0), len(shown)-1)]})
	}
	return moves
}

// Update shows the pages as they stand.
func (o *Overview) Update() {
	if kit.SetVisible(o.object, o.IsOpen()); !o.IsOpen() {
		return
	}
	pages, counts := o.config.Pages, make([]int, len(filters))
	var shown []int
	selected := 0
	for i, page := range pages.Document().Pages {
		states := o.config.Review.States(i)
		for f, filter := range filters {
			if filter.admits(states) {
				counts[f]++
			}
		}
		if filters[o.filter].admits(states) {
			o.passed[page.ID] = true
		}
		if pages.IsSelected(i) { // which is never hidden among others
			shown = append(shown, i)
			selected++
		} else if o.passed[page.ID] {
			shown = append(shown, i)
		}
	}
	if len(o.passed) == 0 {
		shown, selected = nil, 0
	}
	o.grid.show(shown)
	o.showBar(counts, selected)
}

func (o *Overview) showBar(counts []int, selected int) {
	for f, button := range o.filters {
		button.SetLabel(fmt.Sprintf("%s (%d)", filters[f].name, counts[f]))
		button.SetActive(f == o.filter)
	}
	o.apply.SetLabel(fmt.Sprintf("Apply page %d's settings…", o.Source()+1))
	if o.config.Pages.AllChecked() && selected > 0 {
		o.check.SetLabel("Mark as not checked")
	} else {
		o.check.SetLabel("Mark as checked")
	}
	kit.SetEnabled(o.check, selected > 0)
	summary, none := fmt.Sprintf("%d selected", selected), filters[o.filter].none
	if _, waiting := o.config.Review.Flagged(); waiting > 0 {
		summary += fmt.Sprintf(" · %d not yet looked over", waiting)
	}
	kit.SetText(o.summary, cmp.Or(o.message, summary))
	kit.SetText(o.empty, none)
	kit.SetVisible(o.empty, len(o.grid.pages) == 0)
}
