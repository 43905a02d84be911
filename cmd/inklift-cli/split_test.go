package main

import (
	"image"
	"slices"
	"strings"
	"testing"

	"inklift/app/masters"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing/frame"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// book writes in/a.png, a spread with its gutter at 250, and a single page whose
// name is the one that the spread's first side would take.
func book(t *testing.T) {
	t.Helper()
	inNewFolder(t, "in/a_1.png")
	spread := raster.NewGray(480, 270)
	for x := 0; x < spread.W; x += 120 {
		for y := 0; y < spread.H; y += 90 {
			leaf, _ := leafOf(x + y)
			for row := range leaf.H {
				copy(spread.Row(y + row)[x:], leaf.Row(row))
			}
		}
	}
	for y := range spread.H {
		for x := 225; x < 276; x++ {
			spread.Row(y)[x] = uint8(min(150+6*max(x-250, 250-x), 198))
		}
	}
	save(t, "in/a.png", 300, spread)
}

func sides(r report) (got []geometry.Side) {
	for _, page := range r.Pages {
		got = append(got, page.Side)
	}
	return got
}

func TestSpreadsAreSplitResumedAndSharded(t *testing.T) {
	book(t)
	const line = "binarize in --method otsu --format png --sidecar "
	tally(t, 2, 0, 0, line+"-o out")
	first := tally(t, 3, 0, 0, line+"-o out --set split=auto")
	holds(t, "out", "a~2_1.png", "a~2_2.png", "a_1.png", "a~2_1.png.json", "a~2_2.png.json", "a_1.png.json")
	if w := inkAt(t, "out/a~2_1.png", 0).W; !slices.Equal(sides(first), []geometry.Side{"left", "right", ""}) || w < 249 || w > 253 {
		t.Errorf("got %v, the first %d wide", sides(first), w)
	}
	if again := tally(t, 0, 3, 0, line+"-o out --set split=auto --stages stages"); again.Pages[1].Gutter != first.Pages[1].Gutter {
		t.Errorf("a skipped page has the gutter %v", again.Pages[1].Gutter)
	}
	tally(t, 2, 0, 0, line+"-o shards --set split=auto --shard 1/2")
	tally(t, 1, 0, 0, line+"-o shards --set split=auto --shard 2/2")
	sameFolders(t, "out", "shards")

	if rtl := tally(t, 3, 0, 0, line+"-o out --set SPLIT=auto --set split.order=rtl"); rtl.Pages[0].Side != geometry.Right {
		t.Errorf("got %v", sides(rtl))
	}
	if !inkAt(t, "out/a~2_1.png", 0).Equal(inkAt(t, "shards/a~2_2.png", 0)) {
		t.Error("the right page is not the first")
	}
	tally(t, 2, 0, 0, line+"-o out")
	holds(t, "out", "a.png", "a_1.png", "a.png.json", "a_1.png.json")

	tally(t, 2, 0, 0, "binarize in/a.png -o by-hand --gutter 200")
	if w := inkAt(t, "by-hand/a_1.tif", 0).W; w != 200 {
		t.Errorf("cut at %d", w)
	}
	mentions(t, tally(t, 0, 0, 2, "binarize in/a.png -o one.png --set split=auto").Pages[0].Error, "it is a spread")
	mentions(t, strings.Join(tally(t, 2, 0, 0, "binarize in/a_1.png -o forced --set split=on").Pages[0].Doubts, " "), "No clear gutter")
}

func TestASplitBookResumesAndRepeats(t *testing.T) {
	book(t)
	tally(t, 3, 0, 0, "binarize in -o book.tif --method otsu --set split=auto")
	tally(t, 0, 3, 0, "binarize in -o book.tif --method otsu --set split=auto --stages stages")
	tally(t, 3, 0, 0, "binarize in -o again.tif --settings book.tif")
	sameFiles(t, "book.tif", "again.tif")
	tally(t, 2, 0, 0, "binarize in/a.png -o one.pdf --set split=auto")

	sources, err := inspect(t.Context(), masters.List([]string{"in"}, masters.Options{}).Files)
	must(t, err)
	p := project.New()
	p.Document = p.Add(sources)
	p.Document = p.Split(map[int]geometry.Gutter{1: {Top: geometry.Point{X: 245}, Bottom: geometry.Point{X: 255, Y: 270}}}, true)
	left := p.Document.Recipe(1)
	left.Zones = []recipe.Zone{{Kind: recipe.PictureZone, Area: image.Rect(0, 0, 50, 50)}}
	p.Document = p.Document.Override(1, left)
	store, _, err := project.Claim("p.inklift")
	must(t, err)
	t.Cleanup(store.Release)
	must(t, store.Save(p))
	if got := sides(tally(t, 3, 0, 0, "export p.inklift -o project.tif")); !slices.Equal(got, []geometry.Side{"right", "left", ""}) {
		t.Errorf("got %v", got)
	}
	if tone := readPage(t, "project.tif", 1).Image.Luma().At(2, 2); tone < 190 || tone > 206 {
		t.Errorf("the picture's paper is %d", tone)
	}
	tally(t, 3, 0, 0, "export p.inklift -o project.pdf")
	mentions(t, read(t, "project.pdf"), "DCTDecode", "CCITTFaxDecode")
	tally(t, 3, 0, 0, "binarize in -o repeated.tif --settings project.tif")
	sameFiles(t, "project.tif", "repeated.tif")
	tally(t, 2, 0, 0, "binarize in -o unsplit.tif --settings project.tif --set split=off")
}

func TestFramesAndOutputResolution(t *testing.T) {
	book(t)
	const line = "binarize in --method otsu --raw --set frame=content --set margin=2.54 "
	tally(t, 2, 0, 0, line+"-o fine --output-dpi 600")
	ink := inkAt(t, "fine/a_1.tif", 0)
	if off := frame.Bounds(ink).Size().Sub(ink.Bounds().Inset(60).Size()); max(off.X, -off.X, off.Y, -off.Y) > 1 || readPage(t, "fine/a_1.tif", 0).Resolution.X != 600 {
		t.Errorf("the writing covers %v of %v", frame.Bounds(ink), ink.Bounds())
	}
	tally(t, 2, 0, 0, line+"-o fine --same-size")
	if a, b := inkAt(t, "fine/a.tif", 0), inkAt(t, "fine/a_1.tif", 0); a.Bounds() != b.Bounds() || !frame.Bounds(a).In(a.Bounds().Inset(30)) {
		t.Errorf("the pages are %v and %v", a.Bounds(), b.Bounds())
	}
	save(t, "unknown.png", 0, raster.NewGray(9, 9))
	mentions(t, tally(t, 0, 0, 1, "binarize unknown.png -o u --output-dpi 600").Pages[0].Error, "--dpi")
}

func TestReportsListDoubtsAlsoWhenResumed(t *testing.T) {
	inNewFolder(t, "in/1.png")
	const line = "binarize in -o out --method otsu --raw --set threshold=1 --report r.csv"
	first, again := tally(t, 1, 0, 0, line), tally(t, 0, 1, 0, line)
	if doubts := first.Pages[0].Doubts; len(doubts) == 0 || !slices.Equal(doubts, again.Pages[0].Doubts) {
		t.Fatalf("a page that came out white has the doubts %q, and then %q", doubts, again.Pages[0].Doubts)
	}
	mentions(t, read(t, "r.csv"), ",doubts", first.Pages[0].Doubts[0])
	if text := cli(t, exitDone, "binarize in -o out --method otsu --raw --json").stdout; strings.Contains(text, "doubts") {
		t.Errorf("a sure page has doubts:\n%s", text)
	}
}

func TestAnExportOfVersion1StillGivesItsSettings(t *testing.T) {
	scan, export := read(t, "testdata/v1/in/page.pgm"), read(t, "testdata/v1/page.pbm")
	inNewFolder(t)
	write(t, "in/page.pgm", scan)
	write(t, "old.pbm", export)
	tally(t, 1, 0, 0, "binarize in -o out --format pbm --settings old.pbm")
	if !inkAt(t, "out/page.pbm", 0).Equal(inkAt(t, "old.pbm", 0)) {
		t.Error("its settings give another page")
	}
}
