package main

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func TestKeepAndDropAreRepeatableRecordedAndNoted(t *testing.T) {
	t.Chdir(t.TempDir())
	page, _ := leafOf(1)
	save(t, "page.png", 300, page)
	got := tally(t, 1, 0, 0, "binarize page.png -o out.png --sidecar --keep 0,78,100,10 --drop 900,0,50,50 --keep 8,10,40,18")
	mentions(t, strings.Join(got.Pages[0].Notes, " "), "Keep example at 0,78 holds no marks", "Drop example at 900,0 lies outside")
	files, err := os.ReadDir(".")
	must(t, err)
	record, err := os.ReadFile(files[slices.IndexFunc(files, func(f os.DirEntry) bool { return strings.HasSuffix(f.Name(), ".json") })].Name())
	must(t, err)
	if keeps := strings.Count(string(record), `"kind": "keep"`); keeps != 2 {
		t.Errorf("%d examples to keep were recorded", keeps)
	}
	mentions(t, cli(t, exitUsage, "binarize page.png -o other.png --drop 1,2,3").stderr, "--drop", "width and height")
}
