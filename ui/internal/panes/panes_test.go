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
	"inklift/ui/internal/uitest"
	"inklift/ui/internal/view"
)

// recorder is a tool that notes where on the page it is pressed.
type recorder struct {
	pans, clicks bool
	pressed      []image.Point
}

func (r *recorder) Pans() bool              { return r.pans }
func (r *recorder) TakesClicks() bool       { return r.clicks }
func (r *recorder) Cursor() desktop.Cursor  { return desktop.DefaultCursor }
func (r *recorder) Move(view.Pointer)       {}
func (r *recorder) Release()                {}
func (r *recorder) Leave()                  {}
func (r *recorder) UseInView(view.Viewport) {}
func (r *recorder) Draw(view.Pen, bool)     {}

func (r *recorder) Press(at view.Pointer) {
	x, y := at.OnPage()
	r.pressed = append(r.pressed, image.Pt(int(x), int(y)))
}

func open(t *testing.T, pages int) (*uitest.User, *Panes, *recorder) {
	u, tool := uitest.Open(t, pages), &recorder{}
	p := New(Config{
		Canvas: u.Canvas, Pages: u.Pages, Editor: u.Editor, Viewer: u.Viewer, Tool: tool,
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

func TestEveryViewSwitchesOnAndOff(t *testing.T) {
	u, p, _ := open(t, 1)
	all := titles(p)
	for _, toggle := range p.ViewActions() {
		toggle.Run()
		u.Settle()
		if !toggle.IsChecked() || p.all[0].content.Scene.Base == nil {
			t.Errorf("%s shows nothing in %s", toggle.Name, titles(p))
		}
		if toggle.Run(); toggle.IsChecked() || titles(p) != all {
			t.Errorf("%s left %s", toggle.Name, titles(p))
		}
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
