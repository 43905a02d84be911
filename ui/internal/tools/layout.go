package tools

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

// The actions that every layout tool has.
const (
	automatic = "Back to automatic"
	share     = "Apply this tool's work to…"
)

// mostCorners is how many handles an outline that was found gets.
const mostCorners = 24

// layoutTool is a tool of the first step, which shapes the page. Its options take
// the place of the sliders.
type layoutTool interface {
	tool
	state() string // what is in force on the page, in a sentence or two

	// These return what their buttons do now, or nil if that is nothing.
	automatic() func()
	share() func()
}

// Questions are the dialogs that the layout tools open.
type Questions interface {
	Share(title string, choices ...session.Aspect)
	ShareGutter()
	SplitAll()
	OneSize()
}

// side holds the layout tools, and the options of the chosen one.
type side struct {
	object           fyne.CanvasObject
	tabs             map[string]*kit.Button
	state            *widget.Label
	options          *fyne.Container
	scroll           *container.Scroll
	automatic, share *kit.Button
}

func newSide(e *env) *side {
	s := &side{
		tabs: map[string]*kit.Button{}, state: kit.Paragraph(""), options: container.NewStack(),
		automatic: e.button("Automatic", automatic), share: e.button("Apply to…", share),
	}
	tabs := container.NewGridWithColumns(4)
	for _, entry := range table {
		if entry.step == layoutStep {
			s.tabs[entry.name] = e.button(entry.name, entry.name).Quiet()
			tabs.Add(s.tabs[entry.name])
		}
	}
	s.scroll = container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 8), container.NewVBox(s.state, s.options)))
	top := container.NewVBox(kit.Heading(layoutName), tabs, widget.NewSeparator())
	bottom := container.NewGridWithColumns(3, s.automatic, s.share, e.button("Done", panName))
	s.object = container.NewBorder(nil, nil, widget.NewSeparator(), nil, kit.Stacked(top, s.scroll, bottom))
	return s
}

func (s *side) show(name string, t layoutTool) {
	for tab, button := range s.tabs {
		button.SetActive(tab == name)
	}
	kit.SetEnabled(s.automatic, t.automatic() != nil)
	kit.SetEnabled(s.share, t.share() != nil)
	before := s.scroll.Content.MinSize()
	kit.SetText(s.state, t.state())
	other := len(s.options.Objects) == 0 || s.options.Objects[0] != t.options()
	if other {
		s.options.Objects = []fyne.CanvasObject{t.options()}
		s.scroll.ScrollToTop()
	}
	if other || s.scroll.Content.MinSize() != before {
		s.scroll.Refresh()
		s.scroll.Refresh() // help wraps in the first pass, and has its height in the second
	}
}

// layoutActions returns those of whichever layout tool is in hand.
func (b *Box) layoutActions() []*action.Action {
	of := func(name string, key fyne.KeyName, button func(layoutTool) func()) *action.Action {
		return action.New(name, action.Alt(key), b.env.when(func() bool {
			t, laysOut := b.current().(layoutTool)
			return laysOut && button(t) != nil
		}), func() { button(b.current().(layoutTool))() })
	}
	return []*action.Action{of(automatic, fyne.Key0, layoutTool.automatic), of(share, fyne.KeyT, layoutTool.share)}
}

// change returns the edit that makes a change to the page, or nil if that would do nothing.
func (e *env) change(label string, change func(*recipe.Recipe)) func() {
	r := e.Pages.Recipe()
	if change(&r); r.Equal(e.Pages.Recipe()) {
		return nil
	}
	return func() { e.Editor.Change(label, change) }
}

// sharing returns what asks which of the aspects go to which pages, or nil if there are no others.
func (e *env) sharing(title string, choices ...session.Aspect) func() {
	if e.Pages.Count() < 2 || len(choices) == 0 {
		return nil
	}
	return func() { e.Ask.Share(title, choices...) }
}

// toScan moves points from the master to the pane of the whole scan, which must be in view.
func (e *env) toScan(points geometry.Polygon) geometry.Polygon {
	return points.Map(e.Viewer.Scan().ToPage)
}

// fromScan is the inverse of toScan, to a tenth of a pixel.
func (e *env) fromScan(points geometry.Polygon) geometry.Polygon {
	return points.Map(e.Viewer.Scan().ToMaster).Map(toTenths)
}

func toTenths(x, y float64) (float64, float64) { return math.Round(10*x) / 10, math.Round(10*y) / 10 }

// colourOf tells what the user drew from what Inklift found.
func colourOf(drawn bool) color.RGBA {
	if drawn {
		return kit.PatchColor
	}
	return kit.AutoColor
}

// either lists a tool's mode and, if there is one, its shape. That comes first if the user drew it.
func either(mode, shape session.Aspect, exists, drawn bool) []session.Aspect {
	switch {
	case !exists:
		return []session.Aspect{mode}
	case drawn:
		return []session.Aspect{shape, mode}
	}
	return []session.Aspect{mode, shape}
}
