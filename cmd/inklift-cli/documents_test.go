package main

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"inklift/app/project"
)

func boxOfLetters(t *testing.T) {
	t.Helper()
	inNewFolder(t, "in/bill/1.png", "in/letter/1.png", "in/letter/2.png")
	master(t, "in/will.tif", 3, 4, 5)
}

func TestEachDocumentGetsAFileThatResumesAndShards(t *testing.T) {
	for format, extension := range map[string]string{"pdf": ".pdf", "tiff": ".tif"} {
		boxOfLetters(t)
		line := "binarize in --per-document --sidecar --format " + format + quick + "-o "
		tally(t, 6, 0, 0, line+"out")
		tally(t, 0, 6, 0, line+"out")
		seed := 0
		for i, name := range []string{"bill", "letter", "will"} {
			for page := range i + 1 {
				if _, truth := leafOf(seed); pageCount(t, "out/"+name+extension) != i+1 || !inkAt(t, "out/"+name+extension, page).Equal(truth) {
					t.Errorf("page %d of %s is wrong", page+1, name+extension)
				}
				seed++
			}
		}
		tally(t, 4, 0, 0, line+"shards --shard 1/2")
		tally(t, 2, 0, 0, line+"shards --shard 2/2")
		sameFolders(t, "out", "shards")

		master(t, "in/letter/3.png", 9)
		tally(t, 3, 4, 0, line+"out")
		write(t, "in/letter/1.png", "damaged")
		mentions(t, fmt.Sprint(tally(t, 0, 4, 3, line+"out").Notes), "letter"+extension+" was not written")
	}
}

func TestDocumentsAreNamedByAPatternAndNeedAFormatOfManyPages(t *testing.T) {
	boxOfLetters(t)
	tally(t, 6, 0, 0, "binarize in -o out --per-document --manifest --stages st --name MS_{n:2}_{document}"+quick)
	holds(t, "out", "MS_01_bill.tif", "MS_02_letter.tif", "MS_03_will.tif", "inklift.sha256")
	for flags, remedy := range map[string]string{"-o o --format png": "tiff or pdf", "-o o.pdf": "folder", "-o o --name {name}": "would both be called"} {
		mentions(t, cli(t, exitUsage, "binarize in --per-document "+flags).stderr, remedy)
	}
}

func TestAProjectMovesPagesBetweenItsDocuments(t *testing.T) {
	boxOfLetters(t)
	edit(t, "p.inklift", func(p *project.Project) {
		p.Document = p.Add(sourcesAt(t, "in/bill/1.png", "in/letter/1.png", "in/letter/2.png", "in/will.tif"))
	})
	const line = "export p.inklift -o out --per-document"
	tally(t, 6, 0, 0, line)
	edit(t, "p.inklift", func(p *project.Project) {
		var err error
		p.Document, err = p.Document.WithDocumentJoined(1).WithDocumentFrom(5, "../codicil")
		must(t, err)
	})
	if got := tally(t, 6, 0, 0, line).Leftovers; len(got) != 1 || filepath.Base(got[0]) != "letter.tif" {
		t.Errorf("the leftovers are %q", got)
	}
	holds(t, "out", "bill.tif", "letter.tif", "will.tif", "_codicil.tif")
}

func TestOnePDFHasABookmarkForEachDocument(t *testing.T) {
	boxOfLetters(t)
	expect := func(path, want string) {
		t.Helper()
		if got, _ := contentsOf(t, path); got != want {
			t.Errorf("%s has the bookmarks %s, want %s", path, got, want)
		}
	}
	tally(t, 6, 0, 0, "binarize in -o all.pdf"+quick)
	expect("all.pdf", "[{bill 1} {letter 2} {will 4}]")
	tally(t, 2, 0, 0, "binarize in/letter -o one.pdf"+quick)
	expect("one.pdf", "[]")
	must(t, os.Rename("in/will.tif", "in/wills (Köln).tif"))
	tally(t, 6, 0, 0, "binarize in -o all.pdf"+quick)
	expect("all.pdf", "[{bill 1} {letter 2} {wills (Köln) 4}]")

	tally(t, 8, 0, 0, "binarize one.pdf all.pdf -o both.pdf"+quick)
	expect("both.pdf", "[{one 1} {all 3}]")
	outlines := decode[struct{ Outlines []struct{ Kids []any } }](t, outputOf(t, "qpdf", "--json", "--json-key=outlines", "both.pdf")).Outlines
	if len(outlines[0].Kids) != 0 || len(outlines[1].Kids) != 3 {
		t.Errorf("a document's own bookmarks are not below it: %v", outlines)
	}
}
