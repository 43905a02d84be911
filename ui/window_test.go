package ui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"

	"inklift/app/project"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
	"inklift/testkit/fixture"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/modal"
	"inklift/ui/internal/tools"
	"inklift/ui/internal/uitest"
)

// driver works the whole window on Fyne's headless canvas, to test how the parts
// are connected. Each part has tests of its own, and those in e2e work the real window.
type driver struct {
	*window
	t      *testing.T
	thread fixture.Thread
}

func newDriver(t *testing.T, pages int) (*driver, string) {
	fixture.OwnHome(t)
	d, folder := &driver{t: t}, fixture.Scans(t, pages)
	d.window = newWindow(test.NewApp(), d.thread.Post, func(modal.FileRequest) (string, error) { return "", nil })
	t.Cleanup(d.session.Close)
	d.start([]string{folder}, false)
	d.settle()
	return d, folder
}

func (d *driver) settle() {
	d.t.Helper()
	d.thread.Until(d.t, "the exact page", func() bool { return d.host.IsFree() && d.session.Viewer.IsSettled() })
}

// dialog waits for the dialog of that title to be on top, and returns what it says.
func (d *driver) dialog(title string) string {
	d.t.Helper()
	d.thread.Until(d.t, "the dialog "+title, func() bool { return d.host.Top() != nil && d.host.Top().Title == title })
	return uitest.Texts(d.host.Top().Content())
}

func (d *driver) titles() string {
	return strings.ReplaceAll(uitest.Texts(d.panes.Object()), "\n", ", ")
}

func TestTheFirstStartShowsSixPanesOnASmallScreen(t *testing.T) {
	d, _ := newDriver(t, 2)
	if got := d.titles(); got != "Original, Background, Normalized, Niblack, Otsu, Final" {
		t.Errorf("got %s", got)
	}
	fits := func(what string) {
		// 1920×1080 at twice the scale, less the title and the menu.
		if least := d.Content().MinSize(); least.Width > 950 || least.Height > 460 {
			t.Errorf("%s needs %v", what, least)
		}
	}
	for _, name := range tools.Names() {
		d.actions.Trigger(name)
		fits(name)
	}
	for _, m := range processing.Methods() {
		d.session.Editor.TuneOnce("Method", d.session.Editor.Tuned().WithMethod(m))
		d.settle()
		fits(m.Name)
	}
}

func TestHoldingSpaceFlipsTheCheckView(t *testing.T) {
	d, _ := newDriver(t, 1)
	d.actions.Trigger(action.Check)
	d.settle()
	d.panes.Focus()
	pane, space := d.Canvas().Focused().(desktop.Keyable), &fyne.KeyEvent{Name: fyne.KeySpace}
	pane.KeyDown(space)
	held := d.titles()
	if pane.KeyUp(space); held != "Original (in place of Check)" || d.titles() != "Check" {
		t.Errorf("%s while held; then %s", held, d.titles())
	}
}

func TestSpaceShowsTheOriginalAfterEnterInAField(t *testing.T) {
	d, _ := newDriver(t, 1)
	field := uitest.All[*kit.Field](d.panel.Object())[0]
	d.Canvas().Focus(field)
	test.Type(field, "-0.7")
	field.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	d.Canvas().Focused().(desktop.Keyable).KeyDown(&fyne.KeyEvent{Name: fyne.KeySpace})
	if !d.panes.Flipped() || d.session.Pages.Recipe().Values["k"] != -0.7 {
		t.Errorf("it shows %s, with %s", d.titles(), d.session.Pages.Recipe().Text())
	}
}

func TestTheViewComesBackAtTheNextStart(t *testing.T) {
	d, _ := newDriver(t, 1)
	d.actions.Trigger(action.PairView)
	d.session.Close()
	d.window = newWindow(d.app, d.thread.Post, nil)
	t.Cleanup(d.session.Close)
	d.start([]string{fixture.Scans(t, 1)}, false)
	if d.settle(); d.titles() != "Original, Final" {
		t.Errorf("got %s", d.titles())
	}
}

func TestAClickOnADoubtGoesToItsPlace(t *testing.T) {
	d, _ := newDriver(t, 1)
	otsu, _ := processing.Find("otsu")
	d.session.Editor.Rotate(1)
	d.session.Editor.TuneOnce("Method", d.session.Editor.Tuned().WithMethod(otsu).Set(otsu.Settings[0], 250))
	d.thread.Until(t, "a doubt", func() bool { return strings.Contains(uitest.Texts(d.notices.Object()), "Needs a look") })
	test.Tap(uitest.All[*kit.Button](d.notices.Object())[0])
	place := d.session.Viewer.Result().Placement.RectToPage(d.session.Review.Doubts(0)[0].Place)
	if seen := d.session.Viewer.Display().Visible; place.Empty() || !place.In(seen) {
		t.Errorf("the doubt is at %v, and in view is %v", place, seen)
	}
}

func TestTheOverviewHandsOnTheSettingsOfThePageThatTheUserCameFrom(t *testing.T) {
	d, _ := newDriver(t, 3)
	d.session.Editor.TuneOnce("Despeckle", d.session.Editor.Tuned().Set(cleanup.Despeckle, 7))
	d.actions.Trigger(action.Overview)
	d.onKey(&fyne.KeyEvent{Name: fyne.KeyEnd})
	d.actions.Trigger(action.Apply)
	d.dialog("Apply the settings of page 1")
	d.onKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	pages := d.session.Pages.Document()
	if pages.Recipe(1).Values.Has(cleanup.Despeckle) || !pages.Recipe(2).Values.Has(cleanup.Despeckle) || d.onePage.Visible() {
		t.Errorf("the second page has %s, and the selected one %s", pages.Recipe(1).Text(), pages.Recipe(2).Text())
	}
	if d.actions.Trigger(action.Check); !d.onePage.Visible() || d.overview.Object().Visible() {
		t.Error("Check did not bring the panes back")
	}
}

func TestTeachAsksForAnAreaInThePanesAndEscapeGivesUp(t *testing.T) {
	d, _ := newDriver(t, 1)
	for _, key := range []fyne.KeyName{fyne.KeyEscape, fyne.KeyReturn} {
		d.actions.Trigger(action.Teach)
		asked := uitest.Texts(d.tools.Object())
		d.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: key})
		if !strings.HasPrefix(asked, "Teach:") || uitest.Texts(d.tools.Object()) == asked || d.host.IsFree() != (key == fyne.KeyEscape) {
			t.Errorf("%s: asked %q, and then said %q", key, asked, uitest.Texts(d.tools.Object()))
		}
	}
}

func TestADroppedFileOpensAndABadOneIsExplained(t *testing.T) {
	d, folder := newDriver(t, 2)
	bad := filepath.Join(t.TempDir(), "error page.jpg")
	if err := os.WriteFile(bad, []byte("<html>Not found</html>"), 0o644); err != nil {
		t.Fatal(err)
	}
	d.onDropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(bad)})
	if said := d.dialog("That did not work"); !strings.Contains(said, "error page.jpg") || d.session.Pages.Count() != 2 {
		t.Errorf("it said %q", said)
	}
	d.onKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	d.onDropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(filepath.Join(folder, "p2.png"))})
	d.thread.Until(t, "the dropped page", func() bool { return d.Title() == "p2.png – Inklift" })
}

func TestAFaultSavesTheWorkAndLeavesTheWindowOpen(t *testing.T) {
	d, _ := newDriver(t, 1)
	d.actions.Trigger("Rotate right")
	d.perform(func() { panic("out of ink") })
	saved, err := project.Load(d.session.Saver.Path())
	if said := d.dialog("That did not work"); err != nil || !saved.Document.Recipe(0).Values.Has(geometry.Turns) || !strings.Contains(said, "crash.log") {
		t.Errorf("it said %q, and saving gave %v", said, err)
	}
}

func TestEveryActionHasANameAndAShortcutOfItsOwn(t *testing.T) {
	d, _ := newDriver(t, 1)
	taken := map[string]string{}
	for _, a := range d.actions.All() {
		for _, key := range []string{"the name " + a.Name, "the shortcut " + a.Shortcut.ShortcutName()} {
			if other, clash := taken[key]; clash {
				t.Errorf("%q and %q share %s", a.Name, other, key)
			}
			taken[key] = a.Name
		}
	}
}

func TestEveryActionRunsWithoutAFault(t *testing.T) {
	d, _ := newDriver(t, 3)
	for _, a := range d.actions.All() {
		if a.Name == action.Quit || a.Name == action.Sample {
			continue // they leave the project, and the tests in e2e run them
		}
		d.actions.Trigger(a.Name)
		d.thread.Until(t, "the end of "+a.Name, func() bool {
			if top := d.host.Top(); top != nil {
				if said := uitest.Texts(top.Content()); strings.Contains(said, "crash.log") {
					t.Fatalf("%s: %s", a.Name, said)
				}
				d.onKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
			}
			return d.host.IsFree()
		})
	}
}
