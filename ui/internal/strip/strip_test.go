package strip

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/ui/internal/session"
	"inklift/ui/internal/uitest"
)

func open(t *testing.T, pages int) (*uitest.User, *Strip) {
	u := uitest.Open(t, pages)
	s := New(Config{
		Canvas: u.Canvas, Pages: u.Pages, Review: u.Review, Thumbnail: u.Viewer.Thumbnail,
		Hidden: func() bool { return false }, Trigger: u.Trigger,
	})
	u.Show(s.Object(), s.Update)
	return u, s
}

// rowOf returns the row of page i, or nil if that is out of view.
func rowOf(s *Strip, i int) *row {
	for _, r := range uitest.All[*row](s.Object()) {
		if r.index == i {
			return r
		}
	}
	return nil
}

func TestClicksGoToAPageAndSelectOthers(t *testing.T) {
	u, s := open(t, 4)
	for _, c := range []struct {
		page     int
		modifier fyne.KeyModifier
		want     []int
	}{
		{1, 0, []int{1}}, {3, fyne.KeyModifierShift, []int{1, 2, 3}}, {2, fyne.KeyModifierShortcutDefault, []int{1, 3}}, {0, 0, []int{0}},
	} {
		rowOf(s, c.page).MouseDown(&desktop.MouseEvent{Modifier: c.modifier})
		if got := u.Pages.In(session.SelectedPages); !slices.Equal(got, c.want) || !rowOf(s, c.want[0]).Look().Current {
			t.Errorf("a click on page %d selected %v, want %v", c.page, got, c.want)
		}
	}
}

func TestRowsShowTheirResultAndEveryState(t *testing.T) {
	u, s := open(t, 2)
	u.Until("the thumbnails", func() bool { return rowOf(s, 0).Look().Thumbnail != nil && rowOf(s, 1).Look().Thumbnail != nil })
	before := rowOf(s, 0).Look().Thumbnail
	u.Editor.Rotate(1)
	u.Editor.SetChecked(true)
	u.Until("the turned result", func() bool { return rowOf(s, 0).Look().Thumbnail.Bounds().Dy() == before.Bounds().Dx() })
	var said []string
	for _, text := range uitest.All[*canvas.Text](rowOf(s, 0)) {
		said = append(said, text.Text)
	}
	if !slices.Equal(said, []string{"1 · p1.png", "tuned", "checked"}) {
		t.Errorf("it says %q", said)
	}
}

func TestTheStripFollowsThePageInViewWithFewRows(t *testing.T) {
	u, s := open(t, 24)
	if u.Pages.GoTo(23); rowOf(s, 23) == nil || rowOf(s, 0) != nil || len(s.rows) > 16 {
		t.Errorf("%d rows show %q", len(s.rows), uitest.Texts(s.Object()))
	}
}

func TestOnePageNeedsNoStrip(t *testing.T) {
	u, s := open(t, 2)
	shown := s.Object().Visible()
	if err := u.Editor.RemoveSelected(); err != nil || !shown || s.Object().Visible() {
		t.Errorf("shown with two pages: %v; with one: %v; %v", shown, s.Object().Visible(), err)
	}
}

func TestDraggingMovesTheSelectedPages(t *testing.T) {
	u, s := open(t, 4)
	top := fyne.CurrentApp().Driver().AbsolutePositionForObject(s.list)
	at := func(x, rows float32) fyne.PointEvent {
		return fyne.PointEvent{AbsolutePosition: top.AddXY(x, rows*rowStep())}
	}
	for _, c := range []struct {
		selected []int
		from     float32
		to       fyne.PointEvent
		want     string
	}{
		{nil, 0.5, at(50, 2.8), "2314"},
		{nil, 3.5, at(50, 0.2), "4123"},
		{[]int{1, 2}, 2.5, at(50, 4.4), "1423"},
		{[]int{0, 2}, 0.5, at(50, 1.9), "2134"},
		{[]int{0, 2}, 0.5, at(50, 0.52), "1234"},           // a shaky click
		{nil, 0.5, at(s.list.Size().Width+200, 3), "1234"}, // dropped far from the strip
	} {
		if u.Pages.GoTo(0); c.selected != nil {
			u.Pages.GoTo(c.selected[0])
			u.Pages.ToggleSelected(c.selected[1])
		}
		grips := uitest.All[*grip](s.Object())
		g := grips[slices.IndexFunc(grips, func(g *grip) bool { return g.row.index == int(c.from) })]
		g.MouseDown(&desktop.MouseEvent{PointEvent: at(50, c.from)})
		g.Dragged(&fyne.DragEvent{PointEvent: c.to})
		marked := g.drag.marker.Visible()
		g.DragEnd()
		var got string
		for _, page := range u.Pages.Document().Pages {
			got += page.Name()[1:2]
		}
		if moved := c.want != "1234"; got != c.want || marked != moved || (u.History.NextUndo() != "") != moved {
			t.Errorf("from row %v: got %s, want %s; marked %v", c.from, got, c.want, marked)
		}
		u.History.Undo()
	}
}
