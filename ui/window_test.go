package ui

import (
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"

	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/docs"
	"inklift/processing"
	"inklift/processing/codec"
	"inklift/processing/setting"
)

func TestTheFirstStartShowsSixPanesOnASmallScreen(t *testing.T) {
	d, _ := newDriver(t, 2)
	if got := d.titles(); got != "Original, Background, Normalized, Niblack, Otsu, Final" {
		t.Errorf("got %s", got)
	}
	for _, m := range processing.Methods() {
		d.tune("Method", d.session.Tuned().WithMethod(m))
		d.settle()
		for _, p := range d.panes.inView() {
			if p.sheet.Scene.Base == nil && p.sheet.Chart == nil {
				t.Errorf("%s: the pane %s is empty", m.Name, p.title.Text)
			}
		}
		// 1920×1080 at twice the scale, less the title and the menu.
		if least := d.Content().MinSize(); least.Width > 950 || least.Height > 460 {
			t.Errorf("%s needs %v", m.Name, least)
		}
	}
}

func TestASliderIsLiveAndItsFieldChecksWhatIsTyped(t *testing.T) {
	d, _ := newDriver(t, 1)
	k := d.control("k")
	bar, number := all[*slider](k.object)[0], all[*field](k.object)[0]
	before := d.session.Result().Ink
	for _, x := range []float32{100, 60, 20} {
		bar.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, 5)}})
	}
	d.settle() // the button is still down
	if d.session.Result().Ink.Equal(before) || number.Text != k.setting.Format(d.session.Recipe().Values["k"]) || strings.Contains(texts(k.object), "auto") {
		t.Errorf("the drag left k at %s", number.Text)
	}
	bar.DragEnd()
	if d.menu.trigger(undoAction); len(d.session.Recipe().Values) != 0 || !strings.Contains(texts(k.object), "auto") {
		t.Errorf("one undo left %v", d.session.Recipe().Values)
	}
	for _, typed := range []string{"-0,45", "99"} {
		number.SetText(typed)
		number.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	}
	if d.session.Recipe().Values["k"] != -0.45 || number.Text != "-0.45" || !strings.Contains(k.help.Text, k.setting.Range()) {
		t.Errorf("k is %s, and the help says %q", number.Text, k.help.Text)
	}
}

func TestArrowKeysWalkEverySliderFromEndToEnd(t *testing.T) {
	test.NewApp()
	for _, m := range processing.Methods() {
		for _, s := range recipe.Default().WithMethod(m).Settings() {
			if s.Kind == setting.Switch || s.Kind == setting.Choice || m != processing.Default() && slices.Contains(recipe.Shared(), s) {
				continue
			}
			bar := newSlider(s, func(float64) {}, func() {})
			for _, end := range []struct {
				key   fyne.KeyName
				value float64
			}{{fyne.KeyRight, s.Max}, {fyne.KeyLeft, s.Min}} {
				for bar.value != end.value {
					before := bar.value
					if bar.TypedKey(&fyne.KeyEvent{Name: end.key}); bar.value == before || s.Check(bar.value) != nil {
						t.Fatalf("%s %s: %s takes %v to %v", m.Name, s.Key, end.key, before, bar.value)
					}
				}
			}
		}
	}
}

func TestAPatchIsExactInAnyDirectionAndAtAnyZoom(t *testing.T) {
	d, _ := newDriver(t, 1)
	want, p := image.Rect(151, 93, 208, 140), d.panes.all[0]
	d.panes.actualSize()
	for _, corners := range [][2]image.Point{{want.Min, want.Max}, {want.Max, want.Min}, {{151, 140}, {208, 93}}} {
		d.drag(p, corners[0], corners[1])
		if got := d.session.Recipe().Patch; got != want {
			t.Errorf("at zoom %v: got %v", p.viewport().Zoom, got)
		}
		d.menu.trigger(clearPatchAction)
		d.panes.zoomBy(1)
	}
	d.menu.trigger(undoAction)
	d.settle()
	if got := d.titles(); got != "Original, Patch, Stroke widths, Partition, Threshold surface, Final" {
		t.Errorf("got %s", got)
	}
	d.drag(p, image.Pt(180, 115), image.Pt(170, 120))
	d.drag(p, image.Pt(198, 145), image.Pt(210, 150))
	if got := d.session.Recipe().Patch; got != image.Rect(141, 98, 210, 150) {
		t.Errorf("moved and resized to %v", got)
	}
}

func TestToolsWorkInTheMastersPixelsOnATurnedPage(t *testing.T) {
	d, _ := newDriver(t, 1)
	d.menu.trigger("Rotate right")
	d.settle()
	d.panes.actualSize()
	for _, tool := range []string{"Zone", "Ink", "Crop"} {
		d.menu.trigger(tool)
		d.drag(d.panes.all[5], image.Pt(100, 150), image.Pt(140, 210))
		d.settle()
	}
	d.menu.trigger("Pan")
	d.settle()
	r, want := d.session.Recipe(), image.Rect(150, 100, 210, 140)
	if r.Crop != want || r.Zones[0].Area != want || r.Strokes[0].Points[0] != (recipe.Point{X: 150.5, Y: 139.5}) {
		t.Errorf("got %s", r.Text())
	}
	if ink := d.session.Result().Ink; ink.Bounds() != image.Rect(0, 0, 40, 60) || !ink.At(20, 30) {
		t.Errorf("the page is %v, or lacks the stroke", ink.Bounds())
	}
}

func TestDraggingTheHistogramSetsTheThreshold(t *testing.T) {
	d, _ := newDriver(t, 1)
	otsu, _ := processing.Find("otsu")
	d.tune("Method", d.session.Tuned().WithMethod(otsu))
	d.settle()
	p := d.panes.all[1]
	p.dragMarker(centre(p.pixels()))
	if got := d.session.Recipe().Values["threshold"]; got != 127 {
		t.Errorf("got %v", got)
	}
}

func TestHoldingSpaceFlipsTheCheckView(t *testing.T) {
	d, _ := newDriver(t, 1)
	d.menu.trigger(checkAction)
	d.settle()
	p, space := d.panes.all[0], &fyne.KeyEvent{Name: fyne.KeySpace}
	p.KeyDown(space)
	held := len(p.sheet.Scene.Tints)
	p.KeyUp(space)
	if held != 0 || len(p.sheet.Scene.Tints) != 1 || d.titles() != "Check" {
		t.Errorf("%d tints while held; then %s", held, d.titles())
	}
}

func TestADroppedFileOpensAndABadOneIsExplained(t *testing.T) {
	d, folder := newDriver(t, 2)
	bad := filepath.Join(t.TempDir(), "error page.jpg")
	if err := os.WriteFile(bad, []byte("<html>Not found</html>"), 0o644); err != nil {
		t.Fatal(err)
	}
	d.onDropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(bad)})
	if said := texts(d.dialog("That did not work").popUp); !strings.Contains(said, "error page.jpg") || len(d.session.Document().Pages) != 2 {
		t.Errorf("it said %q", said)
	}
	d.onKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	d.onDropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(filepath.Join(folder, "p2.png"))})
	d.until("the dropped page", func() bool { return d.Title() == "p2.png – Inklift" })
}

func TestCompareFillsItsTilesAndAClickAdoptsOne(t *testing.T) {
	d, _ := newDriver(t, 1)
	d.menu.trigger(compareAction)
	gallery := d.dialog("Compare").popUp
	tiles := all[*tile](gallery)
	d.until("every tile", func() bool { return tiles[len(tiles)-1].scene.Base != nil })
	if len(tiles) != len(processing.Methods())+1 {
		t.Errorf("%d tiles", len(tiles))
	}
	all[*picker](gallery)[0].SetSelectedIndex(1)
	first := all[*tile](gallery)[0]
	test.Tap(first)
	if r := d.session.Recipe(); len(d.modals) != 0 || len(r.Values) != 2 || !strings.Contains(first.title, d.control("k").setting.Format(r.Values["k"])) {
		t.Errorf("%q gave %v", first.title, r.Values)
	}
}

func TestTeachingOffersMatchesForACorrectedExample(t *testing.T) {
	d, _ := newDriver(t, 1)
	d.menu.trigger(teachAction)
	d.drag(d.panes.all[0], image.Pt(40, 30), image.Pt(160, 110))
	teach := d.dialog("Teach by example").popUp
	canvas := all[*exampleCanvas](teach)[1]
	before := canvas.example.ink.Count()
	canvas.example.brush = 30
	if canvas.TypedKey(&fyne.KeyEvent{Name: fyne.KeySpace}); canvas.example.ink.Count() <= before {
		t.Error("the brush added no ink")
	}
	if d.tap(teach, "Undo"); canvas.example.ink.Count() != before {
		t.Error("undo left the dab")
	}
	d.tap(teach, "Find the best match")
	tiles := all[*tile](d.dialog("Best matches").popUp)
	last := tiles[len(tiles)-1]
	if test.Tap(last); len(tiles) < 3 || len(d.modals) != 0 || !strings.Contains(last.title, d.session.Recipe().Describe()) {
		t.Errorf("%d tiles; %q gave %s", len(tiles), last.title, d.session.Recipe().Describe())
	}
}

func TestSettingsTravelByClipboardAndPreset(t *testing.T) {
	d, _ := newDriver(t, 3)
	d.control("despeckle").commit(7)
	d.menu.trigger("Copy settings")
	d.settle()
	d.menu.trigger("Next page")
	d.menu.trigger("Paste settings")
	d.menu.trigger(savePresetAction)
	all[*field](d.dialog("Save as a preset").popUp)[0].SetText("Ledger")
	d.onKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	d.menu.trigger("Next page")
	for _, item := range d.presetItems() {
		if item.Label == "Ledger" {
			item.Action()
		}
	}
	for i := range 3 {
		if got := d.session.Document().Recipe(i).Values["despeckle"]; got != 7 {
			t.Errorf("page %d: got %v", i, got)
		}
	}
}

func TestAPDFAsksForTheMissingResolution(t *testing.T) {
	d, _ := newDriver(t, 1)
	out := filepath.Join(t.TempDir(), "page.pdf")
	d.answers <- out
	d.menu.trigger(exportPageAction)
	question := d.dialog("Resolution").popUp
	for _, answer := range []string{"many", "400 dpi"} {
		all[*field](question)[0].SetText(answer)
		d.tap(question, "OK")
	}
	d.until("the export", func() bool { return strings.HasPrefix(d.notices.message, "Exported") })
	page, err := codec.ReadPage(out, 0)
	if err != nil || describeResolution(page.Resolution) != "400 dpi" || !page.Image.Luma().Threshold(127).Equal(d.session.Result().Ink) {
		t.Fatalf("got %+v, %v", page, err)
	}
}

func TestAFaultSavesTheWorkAndLeavesTheWindowOpen(t *testing.T) {
	d, _ := newDriver(t, 1)
	d.control("despeckle").commit(7)
	d.guarded(func() { panic("out of ink") })
	saved, err := project.Load(d.session.Path())
	if said := texts(d.dialog("That did not work").popUp); err != nil || saved.Document.Recipe(0).Values["despeckle"] != 7 || !strings.Contains(said, "crash.log") {
		t.Errorf("it said %q, and saving gave %v", said, err)
	}
}

func TestEveryActionHasAShortcutOfItsOwn(t *testing.T) {
	d, _ := newDriver(t, 1)
	taken := map[string]string{}
	for _, a := range d.menu.actions {
		if other, clash := taken[a.shortcut.ShortcutName()]; clash {
			t.Errorf("%q and %q share a shortcut", a.name, other)
		}
		taken[a.shortcut.ShortcutName()] = a.name
	}
}

func TestTheGuideIsBuiltIn(t *testing.T) {
	d, _ := newDriver(t, 1)
	for _, page := range guidePages {
		if _, err := docs.Manual.Open(page.file); err != nil {
			t.Error(err)
		}
		if faults := texts(d.guidePage(page.file)); faults != "" { // text is rich, so a label is a fault
			t.Errorf("%s: %s", page.file, faults)
		}
	}
}
