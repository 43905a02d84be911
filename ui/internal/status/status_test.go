package status

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"inklift/app/batch"
	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/testkit/fixture"
	"inklift/ui/internal/action"
	"inklift/ui/internal/session"
	"inklift/ui/internal/uitest"
)

func showNotices(u *uitest.User) *Notices {
	n := NewNotices(NoticesConfig{
		Pages: u.Pages, Editor: u.Editor, Viewer: u.Viewer, Review: u.Review, Saver: u.Saver, Survey: u.Survey,
		Post: u.Host.Post, Trigger: u.Trigger, OnResized: func() {},
	})
	u.Show(n.Object(), n.Update)
	return n
}

func TestTheBarNamesThePageAndThePixelUnderThePointer(t *testing.T) {
	u := uitest.Open(t, 1)
	bar := NewBar(u.Pages, u.Viewer, func() float64 { return 0.5 })
	u.Show(bar.Object(), bar.Update)
	bar.Point(10.9, 20.1)
	for _, want := range []string{"p1.png · 360×240 · no resolution", "zoom 50%", fmt.Sprint("x 10   y 20   grey ", u.Viewer.Result().Gray.At(10, 20))} {
		if said := uitest.Texts(bar.Object()); !strings.Contains(said, want) {
			t.Errorf("%q lacks %q", said, want)
		}
	}
	if bar.Point(fixture.Width, 0); bar.cursor.Text != "" {
		t.Errorf("off the page it says %q", bar.cursor.Text)
	}
}

func TestAnAutomaticDecisionIsShownAndOverridden(t *testing.T) {
	u := uitest.Open(t, 1)
	n, path := showNotices(u), filepath.Join(t.TempDir(), "negative.pgm")
	negative := u.Viewer.Result().Gray.Invert()
	if err := os.WriteFile(path, append(fmt.Appendf(nil, "P5 %d %d 255\n", negative.W, negative.H), negative.Pix...), 0o644); err != nil {
		t.Fatal(err)
	}
	u.Host.RunTask("Opening", u.Open([]string{path}))
	u.Settle()
	u.Tap(n.Object(), "Override")
	u.Settle()
	if value, chosen := u.Pages.Recipe().Values["negative"]; !chosen || value != 0 {
		t.Errorf("got %s", u.Pages.Recipe().Text())
	}
}

func TestAMissingMasterComesWithItsRemedy(t *testing.T) {
	u := uitest.Open(t, 3)
	n := showNotices(u)
	if err := os.Remove(filepath.Join(u.Folder, "p3.png")); err != nil {
		t.Fatal(err)
	}
	u.Pages.GoTo(2)
	u.Until("the notice", func() bool { return strings.Contains(uitest.Texts(n.Object()), "p3.png is missing") })
	if u.Tap(n.Object(), "Find it…"); !slices.Equal(u.Triggered, []string{action.Relink}) {
		t.Errorf("triggered %q", u.Triggered)
	}
}

func TestAMessageTakesThePlaceOfTheHelp(t *testing.T) {
	n := showNotices(uitest.Open(t, 1))
	n.Explain("The scan.")
	if n.Flash("Saved."); !strings.Contains(uitest.Texts(n.Object()), "Saved.") || strings.Contains(uitest.Texts(n.Object()), "The scan.") {
		t.Errorf("it says %q", uitest.Texts(n.Object()))
	}
}

func TestAPageThatAnEarlierReleaseGaveDifferentlyIsFlaggedUntilCheckedAndExportedAgain(t *testing.T) {
	u := uitest.Open(t, 1)
	n, path := showNotices(u), filepath.Join(t.TempDir(), "earlier.inklift")
	earlier := project.New()
	earlier.Document = u.Pages.Document().WithPages([]int{0}, func(_ int, page *project.Page) { page.Checked = true })
	sources, err := project.Inspect(t.Context(), []string{u.Pages.Page().Master.Path}, func(int, int) {})
	if err != nil {
		t.Fatal(err)
	}
	earlier.Stamps[sources[0].Path] = sources[0].Stamp
	earlier.Notes[u.Pages.Page().ID] = project.Notes{
		Earlier: project.Approval{As: u.Pages.Recipe().Fingerprint(), Checked: true, Exported: true, Digest: "another"},
	}
	store, _, err := project.Claim(path)
	if err == nil {
		err = store.Save(earlier)
		store.Release()
	}
	if err != nil {
		t.Fatal(err)
	}
	says := func(text string) bool { return strings.Contains(uitest.Texts(n.Object()), text) }
	u.Host.RunTask("Opening", u.Open([]string{path}))
	u.Until("the notice", func() bool { return says("comes out differently than when it was checked and exported") })
	if u.Tap(n.Object(), "It is still fine"); !says("than when it was exported") || u.Review.State(0) != session.NeedsLook {
		t.Errorf("the page is %v, with %q", u.Review.State(0), uitest.Texts(n.Object()))
	}
	u.Host.RunTask("Exporting", u.Exporter.Export(session.AllPages, project.ExportChoices{Out: t.TempDir(), Format: codec.PNG}, session.Consent{}, func(*batch.Report) {}))
	if u.Settle(); says("differently") || u.Review.State(0) != session.Exported {
		t.Errorf("the page is %v, with %q", u.Review.State(0), uitest.Texts(n.Object()))
	}
}
