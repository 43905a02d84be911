package session

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"inklift/app/batch"
	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/processing/picture"
	"inklift/processing/raster"
	"inklift/testkit/fixture"
)

func openBook(t *testing.T, singles, spreads int) (*user, string) {
	fixture.OwnHome(t)
	folder, u := fixture.Book(t, singles, spreads), newUser(t)
	u.must(u.Open([]string{folder}))
	return u, folder
}

func (u *user) awaitOffer() (offer Offer) {
	u.t.Helper()
	u.until("the end of the survey", func() bool { offer, _ = u.Survey.Offer(); return offer.Finished })
	return offer
}

func TestTheSurveyWaitsForTheFirstPageAndItsOfferIsOneStep(t *testing.T) {
	u, folder := openBook(t, 2, 3)
	if err := os.WriteFile(filepath.Join(folder, "p2.png"), []byte("damaged since"), 0o644); err != nil {
		t.Fatal(err)
	}
	if u.until("the first page", u.Viewer.IsSettled); u.Survey.found.Seen > 0 {
		t.Error("scans were surveyed before the first page was finished")
	}
	if offer := u.awaitOffer(); offer != (Offer{Scans: 5, Seen: 4, Spreads: 3, Finished: true}) {
		t.Fatalf("got %+v", offer)
	}
	u.must(u.Survey.Accept(Treatment{Split: true, RightToLeft: true, Flatten: true, Pictures: true}, func(Gutters) {}))
	d := u.Pages.Document()
	if last := d.Recipe(len(d.Pages) - 1); len(d.Pages) != 8 || last.Side != geometry.Left || !last.Values.On(geometry.Dewarp) || !last.Values.On(picture.Setting) {
		t.Fatalf("%d pages, of which the last has %s", len(d.Pages), last.Text())
	}
	if _, stands := u.Survey.Offer(); stands {
		t.Error("the offer still stands")
	}
	u.History.Undo()
	if _, stands := u.Survey.Offer(); !stands || u.Pages.project.HasWork() {
		t.Errorf("after an undo there are %d pages, and the offer stands: %v", u.Pages.Count(), stands)
	}
}

// A second copy of a large map would add a gigabyte.
func TestTheSurveyDoesNotReadTheScanInViewAgain(t *testing.T) {
	u, _ := openBook(t, 0, 2)
	u.until("the first page", u.Viewer.IsSettled)
	if err := os.WriteFile(u.Pages.Page().Master.Path, []byte("damaged since"), 0o644); err != nil {
		t.Fatal(err)
	}
	if offer := u.awaitOffer(); offer.Seen != 2 {
		t.Errorf("got %+v", offer)
	}
}

func TestAnOfferThatWasDeclinedIsNotMadeAgain(t *testing.T) {
	u, folder := openBook(t, 0, 1)
	u.awaitOffer()
	u.Survey.Decline()
	if _, stands := u.Survey.Offer(); stands {
		t.Error("the offer still stands")
	}
	u.Close()
	u = newUser(t)
	if u.must(u.Open([]string{folder})); len(u.Survey.waiting) > 0 {
		t.Error("the folder is surveyed again")
	}
}

func TestTheSampleOfASurveyIsSpreadOverTheWholeBook(t *testing.T) {
	for _, count := range []int{1, 7, mostSampled, 5000} {
		order := sampleOrder(count, count/3)
		sorted := slices.Compact(slices.Sorted(slices.Values(order)))
		if order[0] != count/3 || len(sorted) != min(count, mostSampled) || sorted[0] < 0 || sorted[len(sorted)-1] >= count {
			t.Errorf("of %d: %v", count, order)
		}
	}
	if first := sampleOrder(5000, 0)[:4]; slices.Max(first) < 2500 {
		t.Errorf("it begins with %v", first)
	}
}

func TestAGutterGoesToOtherScansInProportionToTheirSizes(t *testing.T) {
	u, _ := openBook(t, 1, 1)
	u.Spreads.SplitAt(geometry.Gutter{Top: geometry.Point{X: fixture.Width / 4}, Bottom: geometry.Point{X: fixture.Width / 2, Y: fixture.Height}}, false)
	u.must(u.Spreads.ShareGutter(AllPages, func(int) {}))
	want := geometry.Gutter{Top: geometry.Point{X: fixture.SpreadWidth / 4}, Bottom: geometry.Point{X: fixture.SpreadWidth / 2, Y: fixture.SpreadHeight}}
	if pages := u.Pages.Document().Pages; len(pages) != 4 || pages[3].Gutter != want {
		t.Errorf("%d pages, of which the last has %v", len(pages), pages[len(pages)-1].Gutter)
	}
}

func TestSharingSparesTheUsersOwnWorkUnlessToldNotTo(t *testing.T) {
	u, _ := openScans(t, 3)
	turn := func(degrees float64) {
		u.Editor.Change("Angle", func(r *recipe.Recipe) { *r = r.Set(geometry.Deskew, 1).Set(geometry.Angle, degrees) })
	}
	u.slide("k", "-0.4")
	turn(1)
	u.Pages.GoTo(1)
	turn(2)
	aspect := Aspect{
		From:     u.Pages.Recipe(),
		Take:     func(r *recipe.Recipe, from recipe.Recipe) { CopySettings(r, from, geometry.Deskew, geometry.Angle) },
		Replaces: func(r recipe.Recipe) bool { return r.Values.Has(geometry.Angle) },
	}
	if u.Editor.Share(aspect, AllPages, false); !slices.Equal(u.values(geometry.Angle.Key), []float64{1, 2, 2}) {
		t.Errorf("sparing: %v", u.values(geometry.Angle.Key))
	}
	u.Editor.Share(aspect, AllPages, true)
	if angles, k := u.values(geometry.Angle.Key), u.values("k"); !slices.Equal(angles, []float64{2, 2, 2}) || !slices.Equal(k, []float64{-0.4, 0, 0}) {
		t.Errorf("overwriting: the angles are %v, and k is %v", angles, k)
	}
}

func TestOneSizeIsThatOfTheLargestPage(t *testing.T) {
	u, _ := openBook(t, 1, 1)
	u.must(u.Exporter.GiveOneSize(func(batch.PageSize) {}))
	u.until("the page", u.Viewer.IsSettled)
	if cut := u.Viewer.Frame().Cut; cut == nil || cut.Box.Dx() < fixture.SpreadWidth || cut.Box.Dx() > fixture.SpreadWidth+12 {
		t.Errorf("the smaller page is cut to %+v", cut)
	}
}

func TestAResolutionDoesNotMakeAPageTuned(t *testing.T) {
	u, _ := openBook(t, 2, 0)
	u.Editor.SetResolution([]int{0, 1}, raster.Resolution{X: 300, Y: 300})
	if !u.Pages.Recipe().Resolution.Known() || u.Review.State(0) != Default {
		t.Errorf("the page has %s, and the state %v", u.Pages.Recipe().Text(), u.Review.State(0))
	}
}
