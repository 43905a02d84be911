package dialogs

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"inklift/app/batch"
	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/testkit/corpus"
	"inklift/testkit/fixture"
	"inklift/testkit/need"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
	"inklift/ui/internal/uitest"
)

// openFolder opens a folder as the user does, without waiting for the page in view.
func openFolder(t *testing.T, folder string) (*uitest.User, Project) {
	u := uitest.New(t)
	d := Project{Host: u.Host, Session: u.Session, OnOpened: func() {}}
	d.Open(folder)
	u.Until("the opening", func() bool { return u.IsOpen() || u.Host.IsShowing("Password") })
	return u, d
}

func pageNames(u *uitest.User) string {
	var names []string
	for _, page := range u.Pages.Document().Pages {
		names = append(names, page.Name())
	}
	return strings.NewReplacer(".png", "", ", ", "-").Replace(strings.Join(names, " "))
}

func TestAnUntouchedProjectThatCannotBeSavedIsLeftUnasked(t *testing.T) {
	u, d := openFolder(t, fixture.Scans(t, 2))
	if err := errors.Join(u.Saver.Flush(), os.Chmod(u.Saver.Path(), 0o444)); err != nil {
		t.Fatal(err)
	}
	u.Pages.GoTo(1)
	u.Set("despeckle", "7")
	u.History.Undo()
	left := false
	if d.AfterSaving(func() { left = true }); !left || u.Saver.Err() == nil {
		t.Errorf("left: %v; saving gave %v", left, u.Saver.Err())
	}
}

func TestSavingWithTheScansIsOfferedOnce(t *testing.T) {
	for answer, files := range map[string]int{"Leave it where it is": 0, "Save with the scans": 1} {
		folder, left := fixture.Scans(t, 2), 0
		u, d := openFolder(t, folder)
		d.AfterSaving(func() { left++ }) // there is no work yet
		u.Set("despeckle", "7")
		d.AfterSaving(func() { left++ })
		d.AfterSaving(func() { t.Error("a second click on the close button went through") })
		question := u.Dialog(placeTitle)
		if said := uitest.Texts(question); !strings.Contains(said, u.Saver.Path()) || left != 1 {
			t.Errorf("it said %q", said)
		}
		u.Tap(question, answer)
		d.AfterSaving(func() { left++ })
		stored, err := project.Load(u.Saver.Path())
		beside, _ := filepath.Glob(filepath.Join(folder, "[^.]*.inklift"))
		if err != nil || left != 3 || len(beside) != files || stored.PlaceOffered != (files == 0) {
			t.Errorf("%s: left %d times, with %v beside the scans; %v", answer, left, beside, err)
		}
	}
}

func TestARenamedFolderAsksAboutItsWorkWhichCanThenGoBack(t *testing.T) {
	folder, moved := fixture.Scans(t, 2), filepath.Join(t.TempDir(), "box 7")
	u, d := openFolder(t, folder)
	if err := u.Saver.Flush(); err != nil {
		t.Fatal(err)
	}
	u.Saver.PlaceOffered()
	Order{Host: u.Host, Pages: u.Pages}.Reverse()
	if err := errors.Join(os.Rename(folder, moved), os.WriteFile(filepath.Join(moved, "list.txt"), []byte("two letters"), 0o644)); err != nil {
		t.Fatal(err)
	}
	d.Open(moved)
	question := u.Dialog("Bring back your earlier work?")
	if !strings.Contains(u.Flashed, "1 file was passed over. list.txt: ") || !strings.Contains(uitest.Texts(question), folder) {
		t.Errorf("it said %q and %q", u.Flashed, uitest.Texts(question))
	}
	u.Tap(question, "Bring it back")
	u.Until("the earlier work", u.Host.IsFree)
	resumed := pageNames(u)
	d.ShowStates()
	u.Tap(u.Dialog("Go back to an earlier state"), "Go back")
	if u.Until("the earlier state", u.Host.IsFree); resumed != "p2 p1" || pageNames(u) != "p1 p2" || u.Pages.Document().Folder() != moved {
		t.Errorf("got %s, and then %s", resumed, pageNames(u))
	}
}

func TestClosingDuringAnExportAsksAndWaitsForItToStop(t *testing.T) {
	u, d := openFolder(t, fixture.Scans(t, 2))
	var report *batch.Report
	export := u.Exporter.Export(session.AllPages, project.ExportChoices{Out: t.TempDir(), Format: codec.PNG}, session.Consent{}, func(r *batch.Report) { report = r })
	u.Host.RunTask("Exporting", func(ctx context.Context, _ session.Progress) (func(), error) {
		return export(ctx, func(int, int, string) {
			if u.Exporter.IsRunning() {
				<-ctx.Done()
			}
		})
	})
	u.Dialog("Exporting")
	u.Until("the export", u.Exporter.IsRunning)
	closed := false
	d.AfterSaving(func() { closed = true })
	if u.Press(fyne.KeyEscape); closed || u.Host.IsStopping() || u.Host.IsShowing(exportingTitle) {
		t.Fatal("Escape did not leave the export running")
	}
	d.AfterSaving(func() { closed = true })
	u.Tap(u.Dialog(exportingTitle), "Stop and close")
	if u.Until("the closing", func() bool { return closed }); report == nil || report.Count(batch.Cancelled) == 0 {
		t.Errorf("it closed with the report %+v", report)
	}
}

func TestPagesAreMovedAndInterleavedAsAsked(t *testing.T) {
	u, _ := openFolder(t, fixture.Scans(t, 5))
	order := Order{Host: u.Host, Pages: u.Pages}
	for number, want := range map[string]string{"1": "p2 p4 p1 p3 p5", "2": "p1 p2 p4 p3 p5", "3": "p1 p3 p2 p4 p5", "4": "p1 p3 p5 p2 p4"} {
		u.Pages.GoTo(1)
		u.Pages.ToggleSelected(3)
		order.AskToMove()
		uitest.All[*kit.Field](u.Dialog("Move pages"))[0].SetText(number)
		if u.Press(fyne.KeyReturn); pageNames(u) != want {
			t.Errorf("to place %s: got %s", number, pageNames(u))
		}
		u.History.Undo()
	}
	u.Pages.GoTo(0)
	order.AskToInterleave()
	question := u.Dialog("Interleave rectos and versos")
	uitest.All[*kit.Picker](question)[0].SetSelectedIndex(1)
	said := uitest.Texts(question)
	if u.Tap(question, "Interleave"); pageNames(u) != "p1 p5 p2 p4 p3" || !strings.Contains(said, "p1.png · p5.png") {
		t.Errorf("it said %q, and gave %s", said, pageNames(u))
	}
	if order.Sort(); pageNames(u) != "p1 p2 p3 p4 p5" {
		t.Errorf("sorting gave %s", pageNames(u))
	}
}

func TestSpreadsAreCountedSplitInEitherOrderAndJoined(t *testing.T) {
	u, _ := openFolder(t, fixture.Book(t, 1, 1))
	d := Spreads{Host: u.Host, Spreads: u.Spreads}
	expect := func(want string) {
		t.Helper()
		if pageNames(u) != want {
			t.Fatalf("got %s, want %s", pageNames(u), want)
		}
	}
	d.SplitAll()
	question := u.Dialog("Split spreads")
	if said := uitest.Texts(question); !strings.Contains(said, "1 spread among 2 scans") {
		t.Errorf("it said %q", said)
	}
	uitest.All[*kit.Picker](question)[0].SetSelectedIndex(1)
	u.Tap(question, "Split")
	expect("p1 p2-right p2-left")
	d.SplitSelected()
	u.Tap(u.Dialog("Split spreads"), "Split")
	expect("p1-right p1-left p2-right p2-left")
	u.Spreads.SetOrder(session.AllPages, false)
	u.Pages.GoTo(1)
	u.Spreads.Join(session.SelectedPages)
	if expect("p1 p2-left p2-right"); u.Pages.Current() != 0 {
		t.Errorf("joining went to page %d", u.Pages.Current()+1)
	}
	for range 4 {
		u.History.Undo()
	}
	expect("p1 p2")
}

func TestOpeningAsksForAPasswordOrGoesOnWithoutTheFile(t *testing.T) {
	plain, folder := corpus.Path(t, "files", "owner-password.pdf"), fixture.Scans(t, 1)
	need.Tool(t, "qpdf")
	password := filepath.Base(filepath.Dir(folder)) // new each time, since the program remembers them
	lock := exec.CommandContext(t.Context(), "qpdf", "--empty", "--pages", plain, "1", plain, "1", "--", "--encrypt", password, "owner", "256", "--", filepath.Join(folder, "a.pdf"))
	if output, err := lock.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	u, d := openFolder(t, folder)
	u.Tap(u.Dialog("Password"), "Cancel")
	if u.Until("the rest", u.IsOpen); pageNames(u) != "p1" || !strings.Contains(u.Flashed, "a.pdf: it needs a password") {
		t.Fatalf("opened %s, and said %q", pageNames(u), u.Flashed)
	}
	d.Open(folder)
	uitest.All[*kit.Field](u.Dialog("Password"))[0].SetText(password)
	u.Press(fyne.KeyReturn)
	if u.Until("the locked pages", u.Host.IsFree); pageNames(u) != "a.pdf-page 1 a.pdf-page 2 p1" {
		t.Errorf("opened %s", pageNames(u))
	}
}
