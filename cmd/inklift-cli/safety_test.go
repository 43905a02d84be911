package main

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func symlink(t *testing.T, target, name string) {
	t.Helper()
	_ = os.Symlink(target, name) // Wine makes none, and reports no error
	if _, err := os.Lstat(name); err != nil {
		t.Skip("links cannot be made here:", err)
	}
}

// refused runs a command that must fail, say why, and leave every file as it was.
func refused(t *testing.T, line string, words ...string) {
	t.Helper()
	before := contents(t, ".")
	mentions(t, cli(t, exitFailed, line).stderr, words...)
	if !maps.Equal(before, contents(t, ".")) {
		t.Errorf("%s changed a file", line)
	}
}

func TestNoSpellingReplacesAnInput(t *testing.T) {
	inNewFolder(t, "in/a.tif", "in/deep/b.png", "st/a.original.png")
	cli(t, exitDone, "binarize in/a.tif -o done.tif --sidecar")
	symlink(t, "in", "alias")
	symlink(t, "in/deep", "short")
	symlink(t, "in/a.tif", "soft.tif")
	symlink(t, "in/a.tif", "soft.json")
	symlink(t, "in/a.tif", "x.tif.json")
	must(t, os.Link("in/a.tif", "hard.tif"))
	absolute, err := filepath.Abs("in/a.tif")
	must(t, err)
	for _, line := range []string{
		"binarize in/a.tif -o in/a.tif",
		"binarize in/a.tif -o ./in//a.tif",
		"binarize in/a.tif -o " + absolute,
		"binarize in/a.tif -o in/new/../a.tif",
		"binarize in/a.tif -o short/../a.tif",
		"binarize short/../a.tif -o in/a.tif",
		"binarize in/a.tif -o alias/a.tif",
		"binarize in/a.tif -o alias",
		"binarize in/a.tif -o soft.tif",
		"binarize soft.tif -o in/a.tif",
		"binarize soft.tif -o soft.tif",
		"binarize in/a.tif -o hard.tif",
		"binarize in -o in/a.tif",
		"binarize in/deep/b.png in/a.tif -o hard.tif",
		"binarize done.tif -o done.tif",
		"binarize in/a.tif -o x.tif --sidecar",
		"binarize in/a.tif -o x.tif --report soft.json",
		"binarize in/a.tif -o x.tif --settings done.tif.json --report done.tif.json",
		"binarize in/a.tif -o done.tif --settings done.tif.json --sidecar --method otsu",
		"binarize in/a.tif st/a.original.png -o out --stages st --shard 1/2",
		"tune in/a.tif --truth done.tif -o soft.json",
	} {
		for _, flag := range []string{"", " --overwrite"} {
			refused(t, line+flag, "an input is never replaced")
		}
	}
}

func TestMastersInsideTheOutputFolderAreInputsToo(t *testing.T) {
	inNewFolder(t, "in/a.tif", "in/verso/a.tif")
	refused(t, "binarize in -o in/verso", "in the way")
	refused(t, "binarize in -o in/verso --overwrite", "an input is never replaced")
	tally(t, 1, 0, 0, "binarize in/a.tif -o in/out")
	tally(t, 2, 0, 0, "binarize in -o in/out --overwrite")
}

func TestAnyOtherFileInTheWayNeedsOverwrite(t *testing.T) {
	for path, line := range map[string]string{
		"out/a.tif":         "binarize a.png -o out",
		"o.pdf":             "binarize a.png b.png -o o.pdf",
		"o.tif.json":        "binarize a.png b.png -o o.tif --sidecar",
		"o.png.json":        "binarize a.png -o o.png --sidecar",
		"st/a.original.png": "binarize a.png -o o.png --stages st",
		"r.csv":             "binarize a.png -o o.png --report r.csv",
		"r.json":            "binarize a.png -o o.png --report r.json",
	} {
		inNewFolder(t, "a.png", "b.png")
		write(t, path, "someone's work")
		refused(t, line, filepath.Base(path), "in the way", "--overwrite")
		if cli(t, exitDone, line+" --overwrite"); read(t, path) == "someone's work" {
			t.Errorf("%s was kept", path)
		}
	}
	inNewFolder(t, "a.png", "scan.png")
	refused(t, "binarize a.png -o scan.png", "in the way")
}

func TestStrokesAndOutlinesPastTheLimitAreRefused(t *testing.T) {
	inNewFolder(t, "a.png")
	points := "[" + strings.Repeat("1,1,110,80,", 50_000) + "5,60]"
	for settings, limit := range map[string]string{
		`"strokes": [{"ink": true, "radius": 3, "points": ` + points + `}]`: "50000",
		`"zones": [{"kind": "white", "outline": ` + points + `}]`:           "10000",
		`"leaf": ` + points: "10000",
	} {
		write(t, "s.json", `{"format": "inklift-settings", "version": 2, "settings": {`+settings+`}}`)
		mentions(t, cli(t, exitUsage, "binarize a.png -o out --settings s.json").stderr, "s.json", "100001", limit)
		write(t, "p.inklift", `{"format": "inklift-project", "version": 2, "settings": {`+settings+`}, "pages": [{"path": "a.png"}]}`)
		refused(t, "export p.inklift -o out", "a.png", "100001", limit)
	}
}
