package main

import (
	"fmt"
	"image"
	"os"
	"testing"

	"inklift/app/batch"
	"inklift/app/masters"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/codec"
)

// saveProject stores the scans in "box" as box/p.inklift, with settings of their
// own on the second and the last page. It stays locked, as by an open window.
func saveProject(t *testing.T) *project.Project {
	t.Helper()
	inNewFolder(t, "box/1.png", "box/2.png")
	master(t, "box/sub/3.tif", 2, 3)
	sources, err := inspect(t.Context(), masters.List([]string{"box"}, masters.Options{}).Files)
	must(t, err)
	p := project.New()
	d := p.Add(sources)
	otsu, err := processing.Find("otsu")
	must(t, err)
	whitened, inked := d.Recipe(1), d.Recipe(3).WithMethod(otsu)
	whitened.Zones = []recipe.Zone{{Area: image.Rect(0, 0, 60, 90)}, {Area: image.Rect(60, 0, 120, 40), Look: &recipe.Recipe{Method: otsu}}}
	inked.Strokes = []recipe.Stroke{{Ink: true, Radius: 2, Points: []recipe.Point{{X: 3, Y: 3}}}}
	p.Document = d.Override(1, whitened).Override(3, inked)
	store, _, err := project.Claim("box/p.inklift")
	must(t, err)
	t.Cleanup(store.Release)
	must(t, store.Save(p))
	return p
}

func TestExportGivesEachPageItsOwnSettings(t *testing.T) {
	p := saveProject(t)
	tally(t, 4, 0, 0, "export box/p.inklift -o out --format png")
	tally(t, 0, 4, 0, "export box/p.inklift -o out --format png --stages stages")
	holds(t, "out", "1.png", "2.png", "sub/3_0001.png", "sub/3_0002.png")
	if inkAt(t, "out/2.png", 0).Crop(image.Rect(0, 0, 60, 90)).Count() > 0 || !inkAt(t, "out/sub/3_0002.png", 0).At(3, 3) {
		t.Error("the corrections are missing")
	}

	_, err := batch.Run(t.Context(), batch.FromDocument(p.Document, p.Document.All()), batch.Options{Out: "window", Format: codec.PNG, Project: p})
	must(t, err)
	sameFolders(t, "out", "window")
	cli(t, exitDone, "binarize box/1.png -o alone.png")
	if !inkAt(t, "out/1.png", 0).Equal(inkAt(t, "alone.png", 0)) {
		t.Error("binarize gives other pixels")
	}
	cli(t, exitDone, "binarize box/2.png -o repeated.png --settings out/2.png")
	sameFiles(t, "out/2.png", "repeated.png")
}

func TestTheSidecarOfABookRepeatsItPageByPage(t *testing.T) {
	saveProject(t)
	tally(t, 4, 0, 0, "export box/p.inklift -o book.pdf --sidecar")
	for _, settings := range []string{"book.pdf.json", "book.pdf"} {
		tally(t, 4, 0, 0, "binarize box -o again.pdf --overwrite --settings "+settings)
		sameFiles(t, "book.pdf", "again.pdf")
	}
	must(t, os.Rename("box/2.png", "renamed.png"))
	master(t, "new.png", 1000)
	tally(t, 2, 0, 0, "binarize renamed.png new.png -o out --settings book.pdf.json")
	if !inkAt(t, "out/renamed.tif", 0).Equal(inkAt(t, "book.pdf", 1)) || inkAt(t, "out/new.tif", 0).Crop(image.Rect(0, 0, 60, 90)).Count() == 0 {
		t.Error("corrections did not stay with their own page")
	}
	master(t, "box/2.png", 1001)
	mentions(t, fmt.Sprint(tally(t, 1, 0, 0, "binarize box/2.png -o out --settings book.pdf.json").Pages[0].Notes), "another scan of this name")
	if inkAt(t, "out/2.tif", 0).Crop(image.Rect(0, 0, 60, 90)).Count() == 0 {
		t.Error("a namesake has another page's white zone")
	}
}

func TestExportRefusesMissingAndChangedMasters(t *testing.T) {
	saveProject(t)
	must(t, os.Remove("box/1.png"))
	master(t, "box/2.png", 9)
	pages := tally(t, 2, 0, 2, "export box/p.inklift -o out").Pages
	mentions(t, pages[0].Error, "1.png")
	mentions(t, pages[1].Error, "2.png has changed", "accept the file")
	if len(pages[2].Notes) > 0 {
		t.Errorf("an intact master has notes: %q", pages[2].Notes)
	}
	refused(t, "export box/p.inklift -o box/sub/3.tif --overwrite", "an input is never replaced")

	write(t, "damaged.inklift", read(t, "box/p.inklift")[:90])
	refused(t, "export damaged.inklift -o out", "damaged.inklift", "damaged at line")
}
