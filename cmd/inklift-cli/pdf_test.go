package main

import (
	"encoding/json"
	"fmt"
	"image"
	"strings"
	"testing"

	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/testkit/corpus"
)

// contentsOf returns a PDF's bookmarks with their pages, and its labels, as qpdf reads them.
func contentsOf(t *testing.T, path string) (bookmarks, labels string) {
	t.Helper()
	file := decode[struct {
		Outlines []struct {
			Title string
			Page  int `json:"destpageposfrom1"`
		}
		Pages []struct {
			Label struct {
				Style  string `json:"/S"`
				Number int    `json:"/St"`
			}
		}
	}](t, outputOf(t, "qpdf", "--json", "--json-key=outlines", "--json-key=pages", path))
	return fmt.Sprint(file.Outlines), fmt.Sprint(file.Pages)
}

func TestCorpusBookmarksLabelsAndTitleCarryOver(t *testing.T) {
	source := corpus.Path(t, "faults", "bookmarks-labels-title.pdf")
	inNewFolder(t)
	for flags, want := range map[string][2]string{
		"":                     {"[{Preface 1} {Tolls 3}]", "[{{/r 1}} {{/D 17}} {{/D 18}}]"},
		"--gutter 500":         {"[{Preface 1} {Tolls 5}]", "[{{/r 1}} {{/r 1}} {{/D 17}} {{/D 17}} {{/D 18}} {{/D 18}}]"},
		"--artist The-Archive": {"[{Preface 1} {Tolls 3}]", "[{{/r 1}} {{/D 17}} {{/D 18}}]"},
	} {
		cli(t, exitDone, "binarize -o out.pdf --overwrite --method otsu --raw "+flags, source)
		if bookmarks, labels := contentsOf(t, "out.pdf"); [2]string{bookmarks, labels} != want {
			t.Errorf("%q: %s, %s", flags, bookmarks, labels)
		}
		author := map[bool]string{true: "The-Archive", false: "The Harbour Board"}[strings.Contains(flags, "artist")]
		mentions(t, outputOf(t, "pdfinfo", "out.pdf"), "Harbour Board Minutes", author, "Tolls", "barge, quay")
		mentions(t, read(t, "out.pdf"), "/Lang (en-GB)")
	}
	mentions(t, cli(t, exitDone, "binarize -o out.tif --method otsu --raw", source).stderr, "only a PDF can hold them")
	mentions(t, cli(t, exitDone, "binarize -o pages --format pdf --method otsu --raw", source).stderr, "Bookmarks that lead to no page")
}

func TestCorpusCoversStayAndTheirWordsGo(t *testing.T) {
	faults := corpus.Path(t, "faults")
	inNewFolder(t)
	for name, secret := range map[string]string{"redaction-box-over-text-layer": "ZEBRA", "hidden-layer": "SECRET"} {
		mentions(t, cli(t, exitDone, "binarize --text text -o "+name+".pdf", faults+"/"+name+".pdf").stderr, "does not show")
		if strings.Contains(outputOf(t, "pdftotext", name+".pdf", "-")+read(t, name+".txt")+read(t, name+".pdf"), secret) {
			t.Errorf("%s is in the export of %s", secret, name)
		}
	}
	cli(t, exitDone, "binarize -o bar.png", faults+"/redaction-black-highlight.pdf")
	if bar := image.Rect(98, 551, 646, 593); inkAt(t, "bar.png", 0).Crop(bar).Count() != bar.Dx()*bar.Dy() {
		t.Error("the black highlight is not whole")
	}
}

func TestAWordThatTheUserHidesInPartIsLeftOut(t *testing.T) {
	inNewFolder(t)
	worded(t, "in.pdf") // alpha lies from (60, 50) to (160, 70)
	stroke := func(ink bool) func(*recipe.Recipe) {
		return func(r *recipe.Recipe) {
			r.Strokes = []recipe.Stroke{{Ink: ink, Radius: 14, Points: []recipe.Point{{X: 140, Y: 60}, {X: 170, Y: 60}}}}
		}
	}
	for name, hide := range map[string]func(*recipe.Recipe){
		"zone":        func(r *recipe.Recipe) { r.Zones = []recipe.Zone{{Area: image.Rect(50, 45, 85, 75)}} },
		"eraser":      stroke(false),
		"black brush": stroke(true),
		"crop":        func(r *recipe.Recipe) { r.Crop = image.Rect(0, 64, 600, 400) },
		"content": func(r *recipe.Recipe) {
			*r = r.Set(geometry.Frame, geometry.FrameContent)
			r.Content = image.Rect(0, 64, 600, 400)
		},
	} {
		r := recipe.Default()
		hide(&r)
		settings, err := json.Marshal(map[string]any{"format": recipe.FileFormat, "version": recipe.FileVersion, "settings": r})
		must(t, err)
		write(t, "hide.json", string(settings))
		cli(t, exitDone, "binarize in.pdf -o out.pdf --overwrite --method otsu --raw --text text,hocr,alto --settings hide.json")
		for _, text := range []string{outputOf(t, "pdftotext", "out.pdf", "-"), read(t, "out.txt"), read(t, "out.hocr"), read(t, "out.xml")} {
			if mentions(t, text, "beta", "gamma"); strings.Contains(text, "alpha") {
				t.Errorf("%s: the word is still in\n%s", name, text)
			}
		}
	}
}
