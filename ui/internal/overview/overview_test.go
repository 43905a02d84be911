package overview

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/app/project"
	"inklift/ui/internal/session"
	"inklift/ui/internal/uitest"
)

func show(u *uitest.User) *Overview {
	o := New(Config{Canvas: u.Canvas, Pages: u.Pages, Editor: u.Editor, Review: u.Review, Viewer: u.Viewer, Trigger: u.Trigger})
	u.Show(o.Object(), o.Update)
	o.Toggle()
	return o
}

// cardOf returns the card of page i, or nil if that is out of view.
func cardOf(o *Overview, i int) *card {
	for _, c := range uitest.All[*card](o.Object()) {
		if c.Look().Index == i {
			return c
		}
	}
	return nil
}

func tune(u *uitest.User, pages ...int) {
	for _, i := range pages {
		u.Pages.GoTo(i)
		u.Set("despeckle", "7")
	}
}

func TestASelectionHoldsOnlyPagesThatPassTheFilter(t *testing.T) {
	u := uitest.Open(t, 6)
	tune(u, 1, 3, 4)
	u.Pages.GoTo(0)
	o := show(u)
	u.Tap(o.Object(), "Tuned (3)")
	const ctrl = fyne.KeyModifierShortcutDefault
	for _, c := range []struct {
		page     int
		modifier fyne.KeyModifier
		want     []int
	}{{4, fyne.KeyModifierShift, []int{1, 3, 4}}, {1, ctrl, []int{3, 4}}, {4, 0, []int{4}}, {4, ctrl, []int{4}}, {1, ctrl, []int{1, 4}}} {
		cardOf(o, c.page).MouseDown(&desktop.MouseEvent{Modifier: c.modifier})
		if got := u.Pages.In(session.SelectedPages); !slices.Equal(got, c.want) || cardOf(o, 0) != nil {
			t.Fatalf("a click on page %d selected %v, want %v", c.page, got, c.want)
		}
	}
	u.Tap(o.Object(), "Mark as checked")
	if u.Tap(o.Object(), "Checked (2)"); !slices.Equal(o.grid.pages, []int{1, 4}) || o.Source() != 0 {
		t.Errorf("checked are %v, and settings come from %d", o.grid.pages, o.Source())
	}
	u.Tap(o.Object(), "Select all")
	if u.Tap(o.Object(), "Mark as not checked"); !slices.Equal(o.grid.pages, []int{1, 4}) {
		t.Errorf("the pages moved away under the pointer: %v", o.grid.pages)
	}
	if u.Tap(o.Object(), "Checked (0)"); cardOf(o, 1) != nil || !strings.Contains(uitest.Texts(o.Object()), "No page is marked") || !o.check.Disabled() {
		t.Errorf("with no page it says %q", uitest.Texts(o.Object()))
	}
}

func TestTheKeysMoveAndADoubleClickOpensThePage(t *testing.T) {
	u := uitest.Open(t, 8)
	o := show(u)
	for _, key := range []fyne.KeyName{fyne.KeyEnd, fyne.KeyUp, fyne.KeyLeft} {
		o.Key(&fyne.KeyEvent{Name: key})
	}
	if want := 7 - o.grid.columns() - 1; u.Pages.Current() != want {
		t.Errorf("on page %d, want %d", u.Pages.Current(), want)
	}
	third := cardOf(o, 2)
	third.MouseDown(&desktop.MouseEvent{})
	if third.DoubleTapped(nil); o.Object().Visible() || u.Pages.Current() != 2 || o.Source() != 2 {
		t.Errorf("open: %v, on page %d", o.IsOpen(), u.Pages.Current())
	}
}

// openMany opens a project of 5,000 exported pages, which are all one scan.
func openMany(tb testing.TB) (*uitest.User, *Overview) {
	u, many := uitest.Open(tb, 1), project.New()
	for id := range 5000 {
		many.Document.Pages = append(many.Document.Pages, &project.Page{ID: id + 1, Master: u.Pages.Page().Master})
		many.NoteExported(id+1, "other settings", "")
	}
	path := filepath.Join(tb.TempDir(), "many.inklift")
	store, _, err := project.Claim(path)
	if err == nil {
		err = store.Save(many)
		store.Release()
	}
	if err != nil {
		tb.Fatal(err)
	}
	u.Host.RunTask("Opening", u.Open([]string{path}))
	u.Until("the project", func() bool { return u.Pages.Count() == 5000 })
	return u, show(u)
}

func TestThousandsOfPagesNeedOnlyTheCardsInView(t *testing.T) {
	u, o := openMany(t)
	o.Key(&fyne.KeyEvent{Name: fyne.KeyEnd})
	if cards := len(o.grid.content.Objects); cards > 30 || cardOf(o, 4999) == nil || cardOf(o, 0) != nil {
		t.Fatalf("%d cards, or the wrong ones", cards)
	}
	u.Until("the last thumbnail", func() bool { return cardOf(o, 4999).Look().Thumbnail != nil })
}

func BenchmarkUpdate5000(b *testing.B) {
	_, o := openMany(b)
	for b.Loop() {
		o.Update()
	}
}

func BenchmarkScroll5000(b *testing.B) {
	_, o := openMany(b)
	for b.Loop() {
		o.grid.scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -75)})
	}
	if o.grid.scroll.Offset.Y == 0 {
		b.Fatal("it did not scroll")
	}
}
