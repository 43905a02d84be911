package session

import (
	"errors"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"inklift/app/batch"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/codec"
	"inklift/processing/strokewidth"
	"inklift/testkit/fixture"
	"inklift/ui/internal/prefs"
)

// user drives a session as the window does.
type user struct {
	*Session
	t      *testing.T
	thread fixture.Thread
}

func newUser(t *testing.T) *user {
	u := &user{t: t}
	u.Session = New(Host{Post: u.thread.Post, Changed: func(Change) {}, Failed: func(err error) { t.Error(err) }}, &prefs.Prefs{})
	t.Cleanup(u.Close)
	return u
}

func openScans(t *testing.T, count int) (*user, string) {
	fixture.OwnHome(t)
	folder, u := fixture.Scans(t, count), newUser(t)
	u.must(u.Open([]string{folder}))
	return u, folder
}

func (u *user) try(task Task) error {
	finish, err := task(u.t.Context(), func(int, int, string) {})
	if err == nil {
		finish()
	}
	return err
}

func (u *user) must(task Task) {
	u.t.Helper()
	if err := u.try(task); err != nil {
		u.t.Fatal(err)
	}
}

func (u *user) until(what string, holds func() bool) { u.t.Helper(); u.thread.Until(u.t, what, holds) }

func (u *user) slide(key string, values ...string) {
	u.t.Helper()
	for _, value := range values {
		r, err := u.Editor.Tuned().SetText(key, value)
		if err != nil {
			u.t.Fatal(err)
		}
		u.Editor.Tune(key, r)
	}
	u.Editor.EndGesture()
}

func (u *user) values(key string) []float64 {
	var values []float64
	for i := range u.Pages.Document().Pages {
		values = append(values, u.Pages.Document().Recipe(i).Values[key])
	}
	return values
}

func (u *user) applyTo(scope Scope) {
	u.must(u.Editor.WithPortable(func(r recipe.Recipe) {
		u.Editor.ApplyOwn(Application{Source: u.Pages.Current(), Settings: r, Parts: recipe.Look, Scope: scope})
	}))
}

func TestPagesComeInNaturalOrderAndTheNextIsPrepared(t *testing.T) {
	u, _ := openScans(t, 11)
	if names := []string{u.Pages.Document().Pages[1].Master.Name(), u.Pages.Document().Pages[9].Master.Name()}; !slices.Equal(names, []string{"p2.png", "p10.png"}) {
		t.Errorf("got %v", names)
	}
	u.until("the next page", func() bool { return u.loader.prepared != nil })
	for i := range 11 {
		u.Pages.GoTo(i)
		u.until("the page", u.Viewer.IsSettled)
		if len(u.loader.loaded) > 3 {
			t.Fatalf("%d masters in memory", len(u.loader.loaded))
		}
	}
}

func TestADragIsOneStepAndEverythingUndoes(t *testing.T) {
	u, _ := openScans(t, 3)
	documents := []project.Document{u.Pages.Document()}
	for _, edit := range []func(){
		func() { u.slide("k", "-0.3", "-0.4", "-0.5") },
		func() { u.slide("k", "-0.6") },
		func() { u.applyTo(AllPages) },
		func() { u.Pages.GoTo(2); u.Zones.Add(image.Rect(1, 1, 50, 50), recipe.LookZone) },
		func() { u.slide("window", "9", "11") },
		func() { u.Zones.SetKind(recipe.WhiteZone) },
		func() { u.Editor.AddStroke(recipe.Stroke{Radius: 2, Points: []recipe.Point{{X: 5, Y: 5}}}) },
		func() { u.Editor.SetChecked(true) },
		func() { _ = u.Editor.RemoveSelected() },
	} {
		edit()
		documents = append(documents, u.Pages.Document())
	}
	is := func(want project.Document) bool { return slices.Equal(u.Pages.Document().Pages, want.Pages) }
	for i := len(documents) - 2; i >= 0; i-- {
		if u.History.Undo(); !is(documents[i]) || is(documents[i+1]) {
			t.Fatalf("undo did not reach document %d", i)
		}
	}
	if u.History.NextUndo() != "" || u.Pages.Current() != 0 {
		t.Errorf("%q is left, on page %d", u.History.NextUndo(), u.Pages.Current())
	}
	for i := 1; i < len(documents); i++ {
		if u.History.Redo(); !is(documents[i]) {
			t.Fatalf("redo did not reach document %d", i)
		}
	}
}

func TestAZonesSlidersLeaveThePageAlone(t *testing.T) {
	u, _ := openScans(t, 1)
	u.slide("k", "-0.5")
	u.Zones.Add(image.Rect(1, 1, 50, 50), recipe.LookZone)
	u.slide("k", "0.1")
	u.slide("rotate", "90")
	if r := u.Pages.Recipe(); r.Values["k"] != -0.5 || r.Values["rotate"] != 1 || r.Zones[0].Look.Values["k"] != 0.1 {
		t.Fatalf("got %s", r.Text())
	}
}

func TestEachScopeReachesItsPages(t *testing.T) {
	u, _ := openScans(t, 5)
	u.Pages.GoTo(2)
	u.Pages.ToggleSelected(0)
	u.slide("despeckle", "1")
	for scope, want := range map[Scope][]float64{
		SelectedPages: {1, 0, 1, 0, 0}, FollowingPages: {0, 0, 1, 1, 1}, OddPages: {1, 0, 1, 0, 1},
		EvenPages: {0, 1, 1, 1, 0}, AllPages: {1, 1, 1, 1, 1},
	} {
		if u.applyTo(scope); !slices.Equal(u.values("despeckle"), want) {
			t.Errorf("scope %d: got %v", scope, u.values("despeckle"))
		}
		u.History.Undo()
	}
}

func TestTrainingCarriesToOtherPagesAndThePatchStays(t *testing.T) {
	u, _ := openScans(t, 2)
	r := u.Pages.Recipe().WithMethod(strokewidth.Method)
	r.Patch = image.Rect(20, 20, 250, 110)
	u.Editor.Edit("Patch", r)
	u.until("the page", u.Viewer.IsSettled)
	taught := u.Viewer.Result().Training
	u.applyTo(AllPages)
	if other := u.Pages.Document().Recipe(1); !other.Patch.Empty() || !slices.Equal(other.Training.Widths, taught.Widths) || u.Pages.Recipe().Patch != r.Patch {
		t.Fatalf("got %s", other.Text())
	}
}

func TestWorkSavesItselfAndComesBackWithTheFolder(t *testing.T) {
	u, folder := openScans(t, 3)
	u.Pages.GoTo(2)
	_ = u.Editor.RemoveSelected()
	u.slide("k", "-0.7")
	u.until("the autosave", func() bool {
		saved, err := project.Load(u.Saver.Path())
		return err == nil && saved.Document.Recipe(1).Values["k"] == -0.7
	})
	second := newUser(t)
	if err := second.try(second.Open([]string{folder})); !errors.Is(err, project.ErrInUse) {
		t.Fatalf("a second window: got %v", err)
	}

	u.Saver.store.Release() // as a kill does
	u.worker.stop()
	u.Pages.project = nil
	if err := os.Link(filepath.Join(folder, "p1.png"), filepath.Join(folder, "p4.png")); err != nil {
		t.Fatal(err)
	}
	second.must(second.Open([]string{folder}))
	if got := second.values("k"); !slices.Equal(got, []float64{0, -0.7, 0}) || second.Pages.Document().Pages[2].Master.Name() != "p4.png" || !second.History.Restored() {
		t.Fatalf("got %v", got)
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 4 {
		t.Errorf("something was written beside the masters: %v", entries)
	}
}

func TestAFolderLeadsToItsSavedProject(t *testing.T) {
	for _, beside := range []bool{true, false} {
		u, folder := openScans(t, 2)
		u.slide("k", "-0.7")
		place := map[bool]string{true: folder, false: t.TempDir()}[beside]
		if err := u.Saver.SaveAs(filepath.Join(place, "box")); err != nil {
			t.Fatal(err)
		}
		if u.leave(); beside { // it can then move with the scans
			folder = filepath.Join(t.TempDir(), "moved")
			if err := rename(place, folder); err != nil {
				t.Fatal(err)
			}
		}
		if u.must(u.Open([]string{folder})); u.Saver.Name() != "box" || !slices.Equal(u.values("k"), []float64{-0.7, 0}) {
			t.Errorf("beside the scans %v: opened %s with %v", beside, u.Saver.Name(), u.values("k"))
		}
	}
}

func TestABadFileLeavesTheOpenPage(t *testing.T) {
	u, folder := openScans(t, 2)
	whole, _ := os.ReadFile(filepath.Join(folder, "p1.png"))
	bad := filepath.Join(t.TempDir(), "half.png")
	if err := os.WriteFile(bad, whole[:len(whole)/2], 0o644); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{bad, t.TempDir(), filepath.Join(folder, "gone.inklift")} {
		if err := u.try(u.Open([]string{path})); err == nil || !strings.Contains(err.Error(), path) || len(u.Pages.Document().Pages) != 2 {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestMovedAndChangedMastersKeepTheirSettings(t *testing.T) {
	u, folder := openScans(t, 3)
	u.slide("k", "-0.7")
	moved := filepath.Join(t.TempDir(), "moved")
	if err := errors.Join(u.Saver.SaveAs(filepath.Join(t.TempDir(), "box")), rename(folder, moved)); err != nil {
		t.Fatal(err)
	}
	u.Pages.GoTo(0)
	u.until("the missing masters", func() bool { return u.Review.State(0) == Missing && u.Review.State(2) == Missing })
	u.must(u.Relink(filepath.Join(moved, "p1.png")))
	u.until("the relinked page", u.Viewer.IsSettled)
	if u.Pages.Recipe().Values["k"] != -0.7 || u.Pages.Document().Pages[2].Master.Path != filepath.Join(moved, "p3.png") {
		t.Fatalf("got %+v", u.Pages.Document().Pages[2].Master)
	}

	if err := rename(filepath.Join(fixture.Scans(t, 5), "p5.png"), filepath.Join(moved, "p1.png")); err != nil {
		t.Fatal(err)
	}
	u.Pages.GoTo(1)
	u.until("the changed master", func() bool { return u.Review.State(0) == Changed })
	if !u.Review.GoToFlagged(-1) || u.Pages.Current() != 0 {
		t.Fatalf("the jump went to page %d", u.Pages.Current())
	}
	u.must(u.Relink(u.Pages.Page().Master.Path))
	u.until("the accepted page", u.Viewer.IsSettled)
	if u.Review.State(0) == Changed || u.Pages.Recipe().Values["k"] != -0.7 {
		t.Fatalf("the page is %v", u.Review.State(0))
	}
}

func TestExportMarksPagesUntilTheyChange(t *testing.T) {
	u, folder := openScans(t, 2)
	var report *batch.Report
	choices := project.ExportChoices{Out: t.TempDir(), Format: codec.PNG}
	u.must(u.Exporter.Export(AllPages, choices, Consent{}, func(r *batch.Report) { report = r }))
	u.Pages.SelectRange(0, 1)
	u.Editor.SetChecked(true)
	u.slide("k", "-0.7")
	if report.Count(batch.Written) != 2 || u.Review.State(0) != Tuned || u.Review.State(1) != Exported {
		t.Fatalf("%s; the pages are %v and %v", report.Summary(), u.Review.State(0), u.Review.State(1))
	}

	u.until("the page", u.Viewer.IsSettled)
	ours, master, stranger := report.Entries[0].Output, filepath.Join(folder, "p2.png"), filepath.Join(fixture.Scans(t, 1), "p1.png")
	for path, replaceable := range map[string]bool{ours: true, master: false, stranger: false} {
		before, _ := os.ReadFile(path)
		choices.Out = path
		page, stage := u.try(u.Exporter.Export(ThisPage, choices, Consent{}, func(*batch.Report) {})), u.try(u.Exporter.ExportStage("original", path, true, func() {}))
		if after, _ := os.ReadFile(path); slices.Equal(before, after) == replaceable || (page == nil) != replaceable || (stage == nil) != replaceable {
			t.Errorf("%s: got %v and %v", path, page, stage)
		}
	}
}
