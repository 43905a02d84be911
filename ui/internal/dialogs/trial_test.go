package dialogs

import (
	"image"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/strokewidth"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/uitest"
)

func trial(u *uitest.User) Trial {
	return Trial{Host: u.Host, Pages: u.Pages, Editor: u.Editor, Viewer: u.Viewer, Search: u.Search}
}

func TestCompareFillsItsTilesAndAClickAdoptsOne(t *testing.T) {
	u := uitest.Open(t, 1)
	trial(u).Compare(image.Rect(0, 0, 200, 100))
	shown := u.Dialog("Compare")
	tiles := uitest.All[*tile](shown)
	u.Until("every tile", func() bool { return tiles[len(tiles)-1].scene.Base != nil })
	if len(tiles) != len(processing.Methods())+1 {
		t.Errorf("%d tiles", len(tiles))
	}
	uitest.All[*kit.Picker](shown)[0].SetSelectedIndex(1)
	first := uitest.All[*tile](shown)[0]
	test.Tap(first)
	r := u.Pages.Recipe()
	k, err := r.Find("k")
	if err != nil || !u.Host.IsFree() || len(r.Values) != 2 || !strings.Contains(first.title, k.Format(r.Value(k))) {
		t.Errorf("%q gave %v, %v", first.title, r.Values, err)
	}
}

func TestTeachingOffersMatchesForACorrectedExample(t *testing.T) {
	u := uitest.Open(t, 1)
	Teach{trial(u), func(_ string, then func(image.Rectangle)) { then(image.Rect(40, 30, 160, 110)) }}.Start()
	teach := u.Dialog("Teach by example")
	surface := uitest.All[*exampleCanvas](teach)[1]
	e := surface.example
	before := e.ink.Count()
	e.brush = 30
	if surface.TypedKey(&fyne.KeyEvent{Name: fyne.KeySpace}); e.ink.Count() <= before {
		t.Error("the brush added no ink")
	}
	if u.Tap(teach, "Undo"); e.ink.Count() != before {
		t.Error("undo left the dab")
	}
	u.Tap(teach, "Find the best match")
	tiles := uitest.All[*tile](u.Dialog("Best matches"))
	last := tiles[len(tiles)-1]
	if test.Tap(last); len(tiles) < 3 || !u.Host.IsFree() || !strings.Contains(last.title, u.Pages.Recipe().Describe()) {
		t.Errorf("%d tiles; %q gave %s", len(tiles), last.title, u.Pages.Recipe().Describe())
	}
}

func TestTeachingTakesTheUsersPatch(t *testing.T) {
	u, patch := uitest.Open(t, 1), image.Rect(20, 20, 250, 110)
	u.Editor.Change("Patch", func(r *recipe.Recipe) { *r = r.WithMethod(strokewidth.Method); r.Patch = patch })
	u.Settle()
	Teach{trial(u), func(string, func(image.Rectangle)) { t.Fatal("it asked for an area") }}.Start()
	if got := uitest.All[*exampleCanvas](u.Dialog("Teach by example"))[0].example.area; got != patch {
		t.Errorf("got %v", got)
	}
}
