package panes

import (
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/processing"
	"inklift/testkit/fixture"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/uitest"
	"inklift/ui/internal/view"
)

// recorder is a tool that notes where on the page it is pressed.
type recorder struct {
	pans, clicks bool
	pressed      []image.Point
}

func (r *recorder) Pans() bool                    { return r.pans }
func (r *recorder) DoubleClick(view.Pointer) bool { return r.clicks }
func (r *recorder) DrawOnScan(view.Pen)           {}
func (r *recorder) LeaveLayout()                  {}
func (r *recorder) Cursor() desktop.Cursor        { return desktop.DefaultCursor }
func (r *recorder) Move(view.Pointer)             {}
func (r *recorder) Release()                      {}
func (r *recorder) Leave()                        {}
func (r *recorder) UseInView(view.Viewport)       {}
func (r *recorder) Draw(view.Pen, bool)           {}

func (r *recorder) Press(at view.Pointer) {
	x, y := at.OnPage()
	r.pressed = append(r.pressed, image.Pt(int(x), int(y)))
}

func open(t *testing.T, pages int) (*uitest.User, *Panes, *recorder) {
	u, tool := uitest.Open(t, pages), &recorder{}
	p := New(Config{
		Canvas: u.Canvas, Pages: u.Pages, Editor: u.Editor, Viewer: u.Viewer, Review: u.Review, Tool: tool,
		View: new(string), OnView: func() {},
		OnPoint: func(_, _ float64) {}, OnExplain: func(string) {}, OnMoved: func() {}, OnFlipped: func() {},
	})
	u.Show(p.Object(), p.Update)
	return u, p, tool
}

func titles(p *Panes) string {
	var titles []string
	for _, pane := range p.inView() {
		titles = append(titles, pane.title.Text)
	}
	return strings.Join(titles, ", ")
}

// onScreen returns where a pane shows a place on the page.
func onScreen(p *pane, x, y float64) fyne.Position {
	x, y = p.viewport().ToScreen(x, y)
	return fyne.NewPos(float32(x/p.Density()), float32(y/p.Density()))
}

func TestEveryMethodFillsItsPanes(t *testing.T) {
	u, p, _ := open(t, 1)
	for _, m := range processing.Methods() {
		u.Editor.TuneOnce("Method", u.Editor.Tuned().WithMethod(m))
		u.Settle()
		for _, pane := range p.inView() {
			if pane.content.Scene.Base == nil && pane.content.Chart == nil {
				t.Errorf("%s: the pane %s is empty", m.Name, pane.title.Text)
			}
		}
	}
}

func TestADragGoesToTheToolOrPansEveryPane(t *testing.T) {
	_, p, tool := open(t, 1)
	p.ActualSize()
	first, last, before := p.all[0], p.all[5], p.Visible()
	uitest.Drag(&last.Surface, onScreen(last, 150, 90), onScreen(last, 160, 90))
	if p.Visible() != before {
		t.Errorf("the tool's drag moved the view to %v", p.Visible())
	}
	tool.pans = true
	uitest.Drag(&last.Surface, onScreen(last, 150, 90), onScreen(last, 160, 90))
	if !slices.Equal(tool.pressed, []image.Point{{150, 90}}) || first.viewport().X != fixture.Width/2-10 {
		t.Errorf("the tool was pressed at %v, and the first pane looks at x %v", tool.pressed, first.viewport().X)
	}
}

func TestTheWheelZoomsAndTheViewerLearnsWhatIsInView(t *testing.T) {
	u, p, _ := open(t, 1)
	for range 4 {
		p.all[2].Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: onScreen(p.all[2], 40, 30)}, Scrolled: fyne.NewDelta(0, 25)})
	}
	if part := u.Viewer.Display().Visible; !image.Pt(40, 30).In(part) || part.Dx() > fixture.Width/2 {
		t.Errorf("in view: %v", part)
	}
	if p.Fit(); !u.Viewer.Display().Visible.Empty() {
		t.Errorf("after Fit: %v", u.Viewer.Display().Visible)
	}
}

func TestADoubleClickEnlargesAPaneUnlessTheToolTakesIt(t *testing.T) {
	_, p, tool := open(t, 1)
	all := titles(p)
	for _, c := range []struct {
		clicks bool
		want   string
	}{{true, all}, {false, "Original"}, {false, all}} {
		tool.clicks = c.clicks
		if p.all[0].DoubleTapped(nil); titles(p) != c.want {
			t.Errorf("got %s, want %s", titles(p), c.want)
		}
	}
	if p.EnlargeNext(); titles(p) != "Final" {
		t.Errorf("the first to be enlarged is %s", titles(p))
	}
}

func TestDraggingTheHistogramSetsTheThreshold(t *testing.T) {
	u, p, _ := open(t, 1)
	otsu, _ := processing.Find("otsu")
	u.Editor.TuneOnce("Method", u.Editor.Tuned().WithMethod(otsu))
	u.Settle()
	chart := p.all[1]
	uitest.Drag(&chart.Surface, fyne.NewPos(30, 50), fyne.NewPos(chart.Size().Width/2, 50))
	if got := u.Pages.Recipe().Values["threshold"]; got < 126 || got > 128 {
		t.Errorf("the middle is %v", got)
	}
	if u.History.Undo(); len(u.Pages.Recipe().Values) != 0 {
		t.Errorf("one undo left %v", u.Pages.Recipe().Values)
	}
}

func choose(p *Panes, name string) {
	for _, view := range p.ViewActions() {
		if view.Name == name {
			view.Run()
		}
	}
}

func TestTheViewsAreRememberedAndCheckGoesBackToThem(t *testing.T) {
	u, p, _ := open(t, 1)
	const six = "Original, Background, Normalized, Niblack, Otsu, Final"
	for _, c := range []struct{ view, titles, remembered string }{
		{action.PairView, "Original, Final", "pair"}, {action.Check, "Check", "pair"}, {action.Check, "Original, Final", "pair"},
		{action.LargeView, six, "large"}, {action.StagesView, six, "stages"},
	} {
		choose(p, c.view)
		if u.Settle(); titles(p) != c.titles || *p.config.View != c.remembered || p.all[0].content.Scene.Base == nil {
			t.Errorf("%s shows %s, and %q is remembered", c.view, titles(p), *p.config.View)
		}
	}
}

func TestTheStagesAreArrangedForThePagesShape(t *testing.T) {
	_, p, _ := open(t, 1)
	for shape, columns := range map[image.Point]int{{210, 297}: 3, {300, 100}: 2, {1000, 60}: 1, {100, 500}: 6} {
		layout := &grid{page: &image.Rectangle{Max: shape}}
		if layout.Layout(p.grid.Objects, fyne.NewSize(890, 530)); layout.columns != columns {
			t.Errorf("%v has %d columns, want %d", shape, layout.columns, columns)
		}
	}
}

func TestTheSmallStagesShowWhatTheLargeFinalShows(t *testing.T) {
	_, p, _ := open(t, 1)
	choose(p, action.LargeView)
	place := image.Rect(200, 100, 260, 130)
	p.LookAt(place)
	small, large := p.all[0].viewport(), p.all[5].viewport()
	if large.Zoom != p.Zoom() || small.Zoom > large.Zoom/2 || !place.In(large.Visible()) || !large.Visible().Inset(3).In(small.Visible()) {
		t.Errorf("the large pane shows %v, and a small one %v", large.Visible(), small.Visible())
	}
}

func TestAnyStageCanTakeThePlaceOfAnother(t *testing.T) {
	u, p, _ := open(t, 1)
	choose(p, action.PairView)
	for _, c := range [][2]string{
		{"Dropped marks", "Dropped marks, Final"}, {"Ink likelihood", "Ink likelihood, Final"}, {"Final", "Final, Ink likelihood"},
	} {
		items := p.stageItems(p.all[0].stage.Name)
		items[slices.IndexFunc(items, func(item *fyne.MenuItem) bool { return item.Label == c[0] })].Action()
		if u.Settle(); titles(p) != c[1] || p.all[0].content.Scene.Base == nil {
			t.Errorf("got %s, want %s", titles(p), c[1])
		}
	}
}

func TestTheFrameIsDrawnAndKeptInView(t *testing.T) {
	u, p, _ := open(t, 1)
	u.Set("frame.width", "60") // twice the page's
	u.Settle()
	final := p.all[5]
	dst := image.NewRGBA(image.Rectangle{Max: final.Pixels()})
	final.Draw(dst)
	box := final.viewport().OnScreen(u.Viewer.Frame().Cut.Box)
	middle := (box.Min.Y + box.Max.Y) / 2
	if edge, margin := dst.RGBAAt(box.Min.X-1, middle), dst.RGBAAt(box.Min.X+2, middle); edge != kit.FrameColor || margin.G != 255 {
		t.Errorf("the frame at %v is %v, and its margin %v", box, edge, margin)
	}
}

func TestAnUnreadablePageSaysWhy(t *testing.T) {
	u, p, _ := open(t, 3)
	if err := os.WriteFile(filepath.Join(u.Folder, "p3.png"), []byte("not a scan"), 0o644); err != nil {
		t.Fatal(err)
	}
	u.Pages.GoTo(2)
	u.Until("the failure", func() bool { return u.Viewer.ReadError() != nil })
	if said := uitest.Texts(p.Object()); !strings.Contains(said, "p3.png") || p.grid.Visible() {
		t.Errorf("it said %q", said)
	}
}
