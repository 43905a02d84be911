package tools

import (
	"bytes"
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"inklift/app/recipe"
	"inklift/processing/setting"
	"inklift/testkit/fixture"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
	"inklift/ui/internal/uitest"
	"inklift/ui/internal/view"
)

// hand works the tools on a viewport, as a pane does.
type hand struct {
	*uitest.User
	*Box
	actions  *action.Set
	viewport view.Viewport
	asked    questions
}

// questions records what a tool would hand on.
type questions struct{ choices []session.Aspect }

func (q *questions) Share(_ string, choices ...session.Aspect) { q.choices = choices }
func (q *questions) ShareGutter()                              {}
func (q *questions) SplitAll()                                 {}
func (q *questions) OneSize()                                  {}

func newHand(t *testing.T) *hand { return handOf(uitest.Open(t, 1)) }

func handOf(u *uitest.User) *hand {
	h := &hand{User: u, actions: &action.Set{Perform: func(run func()) { run() }}}
	h.viewport = view.Viewport{Size: image.Pt(400, 400), X: 200, Y: 200, Zoom: 1}
	h.Box = New(Config{
		Pages: u.Pages, Editor: u.Editor, Zones: u.Zones, Viewer: u.Viewer, Spreads: u.Spreads, Survey: u.Survey, Exporter: u.Exporter,
		Control: func(s *setting.Setting) fyne.CanvasObject { return kit.Line(s.Label) }, Ask: &h.asked,
		Trigger: h.actions.Trigger, OnRedraw: func() {},
	})
	h.actions.Menus = []action.Menu{{Actions: h.Actions()}}
	u.Show(h.Object(), func() { h.Update("", false) })
	return h
}

func (h *hand) at(place image.Point) view.Pointer {
	x, y := h.viewport.ToScreen(float64(place.X), float64(place.Y))
	return view.Pointer{Viewport: h.viewport, X: x, Y: y, Density: 1}
}

// drag goes from one place on the page to another.
func (h *hand) drag(x0, y0, x1, y1 int) {
	h.Box.Press(h.at(image.Pt(x0, y0)))
	h.Move(h.at(image.Pt(x1, y1)))
	h.Release()
	h.Editor.EndGesture()
	h.Settle()
}

func (h *hand) shows(colour color.RGBA, original bool) bool {
	dst := image.NewRGBA(image.Rectangle{Max: h.viewport.Size})
	h.Draw(view.Pen{Dst: dst, Viewport: h.viewport, Width: 2}, original)
	return bytes.Contains(dst.Pix, []byte{colour.R, colour.G, colour.B, colour.A})
}

func TestAPatchIsExactInAnyDirectionAndAtAnyZoom(t *testing.T) {
	h, want := newHand(t), image.Rect(151, 93, 208, 140)
	h.choose(patchName)
	for i, c := range [][4]int{{151, 93, 208, 140}, {208, 140, 151, 93}, {151, 140, 208, 93}} {
		h.viewport.Zoom = float64(1 + i)
		if h.drag(c[0], c[1], c[2], c[3]); h.Pages.Recipe().Patch != want || !h.Pages.Recipe().Method.Trains {
			t.Errorf("at zoom %v: got %s", h.viewport.Zoom, h.Pages.Recipe().Text())
		}
		if h.Tap(h.Object(), "Clear patch"); !h.Pages.Recipe().Patch.Empty() {
			t.Fatal("the patch was not cleared")
		}
	}
	h.History.Undo()
	h.drag(180, 115, 170, 120)
	h.drag(198, 145, 210, 150)
	if got, hint := h.Pages.Recipe().Patch, uitest.Texts(h.Object()); got != image.Rect(141, 98, 210, 150) || !strings.Contains(hint, "69×52") {
		t.Errorf("moved and resized to %v, with the hint %q", got, hint)
	}
}

func TestAClickDrawsNoRectangle(t *testing.T) {
	h := newHand(t)
	for _, name := range []string{patchName, cropName, zoneName} {
		h.choose(name)
		if h.drag(100, 100, 102, 102); h.History.NextUndo() != "" {
			t.Errorf("%s: made the step %q", name, h.History.NextUndo())
		}
	}
}

func TestToolsWorkInTheMastersPixelsOnATurnedPage(t *testing.T) {
	h := newHand(t)
	h.Editor.Rotate(1)
	h.Settle()
	for _, name := range []string{zoneName, inkName, cropName} {
		h.choose(name)
		h.drag(100, 150, 140, 210)
	}
	if whole := h.Viewer.Result().Ink.Bounds(); whole.Dx() != fixture.Height {
		t.Errorf("while cropping, the page is %v", whole)
	}
	h.Tap(h.Side(), "Done")
	h.Settle()
	r, want := h.Pages.Recipe(), image.Rect(150, 100, 210, 140)
	if r.Crop != want || r.Zones[0].Area != want || r.Strokes[0].Points[0] != (recipe.Point{X: 150.5, Y: 139.5}) {
		t.Errorf("got %s", r.Text())
	}
	if ink := h.Viewer.Result().Ink; ink.Bounds() != image.Rect(0, 0, 40, 60) || !ink.At(20, 30) {
		t.Errorf("the page is %v, or lacks the stroke", ink.Bounds())
	}
}

func TestAZoneIsSelectedWhitenedAndDeleted(t *testing.T) {
	h := newHand(t)
	h.choose(zoneName)
	h.drag(20, 20, 150, 200)
	h.drag(200, 20, 340, 200)
	h.drag(80, 100, 80, 100)
	uitest.All[*kit.Picker](h.Object())[0].SetSelected("Forced white")
	h.Settle()
	zones, ink := h.Pages.Recipe().Zones, h.Viewer.Result().Ink
	if ink.Crop(zones[0].Area).Count() != 0 || ink.Crop(zones[1].Area).Count() == 0 {
		t.Errorf("the first zone should be white, and the second not: %s", h.Pages.Recipe().Text())
	}
	h.actions.Key(fyne.KeyDelete)
	if left := h.Pages.Recipe().Zones; len(left) != 1 || left[0].Area != zones[1].Area {
		t.Errorf("got %s", h.Pages.Recipe().Text())
	}
}

func TestTheOriginalAlwaysShowsTheZonesAndOtherPanesOnlyUnderTheTool(t *testing.T) {
	h := newHand(t)
	h.choose(zoneName)
	h.drag(20, 20, 150, 200)
	underTool := h.shows(kit.ZoneColor, false)
	if h.choose(panName); !underTool || h.shows(kit.ZoneColor, false) || !h.shows(kit.ZoneColor, true) {
		t.Error("the zone is drawn in the wrong panes")
	}
}

func TestAStrokeIsDrawnUntilTheResultHasIt(t *testing.T) {
	h, white := newHand(t), color.RGBA{R: 255, G: 255, B: 255, A: 255}
	h.choose(eraseName)
	h.UseInView(h.viewport)
	pending := h.shows(white, false)
	h.Settle()
	if strokes := h.Pages.Recipe().Strokes; !pending || h.shows(white, false) || len(strokes) != 1 || strokes[0].Ink {
		t.Errorf("drawn at first: %v; got %s", pending, h.Pages.Recipe().Text())
	}
}

func TestMarkingAnAreaGoesBackToTheToolBefore(t *testing.T) {
	h := newHand(t)
	h.choose(inkName)
	var marked []image.Rectangle
	mark := func() { h.MarkArea("Mark it.", func(r image.Rectangle) { marked = append(marked, r) }) }
	mark()
	h.Tap(h.Object(), "Cancel")
	mark()
	h.drag(10, 20, 60, 90)
	if !slices.Equal(marked, []image.Rectangle{image.Rect(10, 20, 60, 90)}) || !h.actions.Find(inkName).IsChecked() || h.History.NextUndo() != "" {
		t.Errorf("marked %v, and made the step %q", marked, h.History.NextUndo())
	}
}
