package main

import (
	"fmt"
	"maps"
	"os/exec"
	"strings"
	"testing"

	"inklift/internal/version"
	"inklift/processing"
	"inklift/testkit/need"
)

func TestWrongUsageNamesTheRemedyAndWritesNothing(t *testing.T) {
	inNewFolder(t, "a.png", "b.png")
	write(t, "bad.json", `{"format": "inklift-settings", "version": 1, "settings": {"method": "sauvola", "values": {"kk": 1}}}`)
	write(t, "notes", "text")
	before := contents(t, ".")
	for line, remedy := range map[string]string{
		"":               "binarize",
		"binarise a.png": "binarize",
		"binarize -o o":  "scans or folders",
		"binarize a.png": "-o",

		"binarize a.png -o o --frobnicate":                    "--help",
		"binarize a.png -o o --method savola":                 "sauvola",
		"binarize a.png -o o --preset none":                   "Microfilm",
		"binarize a.png -o o --set kk=1":                      "window",
		"binarize a.png -o o --set k=99":                      "from -1.5",
		"binarize a.png -o o --set k=NaN":                     "from -1.5",
		"binarize a.png -o o --set k":                         "KEY=VALUE",
		"binarize a.png -o o --method sauvola --set window=4": "odd",
		"binarize a.png -o o --settings bad.json":             "window",
		"binarize a.png -o o --settings gone.json":            "gone.json",
		"binarize a.png -o o --settings b.png":                "holds no settings",
		"binarize a.png -o o --patch 1,2,3":                   "width and height",
		"binarize a.png -o o --crop 1,2,0,4":                  "width and height",
		"binarize a.png -o o --format gif":                    "tiff, png, pbm, pdf",
		"binarize a.png -o o --dpi 0":                         "300",
		"binarize a.png -o o --dpi nan":                       "300",
		"binarize a.png -o o --jobs 0":                        "1 or more",
		"binarize a.png -o o --memory 8":                      "8G",
		"binarize a.png -o o --shard 0/2":                     "from 1 to N",
		"binarize a.png -o o --shard 3/2":                     "from 1 to N",
		"binarize a.png -o o --report r.txt":                  ".csv",
		"binarize a.png -o -":                                 "standard output",
		"binarize a.png -o o.gif":                             ".png",
		"binarize a.png -o o.png --format pdf":                "does not agree",
		"binarize a.png -o o.pbm --grey":                      ".pgm",
		"binarize a.png -o notes":                             "not a folder",
		"binarize a.png b.png -o o.png":                       "one page",
		"binarize a.png b.png -o o.pdf --shard 1/2":           "folder",
		"binarize book.inklift -o o":                          "export",

		"binarize a.png -o o --method stroke-width --patch 500,0,9,9": "120×90",

		"export -o o":                            "project",
		"export a.inklift b.inklift -o o":        "too many",
		"score a.png":                            "--truth",
		"score a.png --truth b.png --json --csv": "not both",
		"score . --truth b.png":                  "two folders",
		"tune a.png -o s.json":                   "--truth",
		"tune a.png --truth b.png -o s.png":      ".json",
		"methods savola":                         "sauvola",

		"tune a.png --truth b.png -o s.json --patch 100,0,50,50": "120×90",
	} {
		if got := cli(t, exitUsage, line); !strings.Contains(got.stderr, remedy) || got.stdout != "" {
			t.Errorf("%s: want %q in %+v", line, remedy, got)
		}
	}
	if !maps.Equal(before, contents(t, ".")) {
		t.Error("something was written")
	}
}

func TestVersion(t *testing.T) {
	if got := cli(t, exitDone, "--version").stdout; got != version.Software+"\n" {
		t.Errorf("printed %q", got)
	}
}

func TestEveryListedDefaultIsAccepted(t *testing.T) {
	inNewFolder(t, "a.png")
	listed := decode[[]methodJSON](t, cli(t, exitDone, "methods --json").stdout)
	if len(listed) != len(processing.Methods()) {
		t.Fatalf("%d methods are listed", len(listed))
	}
	text := cli(t, exitDone, "methods").stdout
	for _, m := range listed {
		var sets []string
		for _, s := range append(m.Settings, m.Shared...) {
			mentions(t, text, m.Name, " "+s.Key+"=")
			sets = append(sets, fmt.Sprintf("--set=%s=%v", s.Key, s.Default))
		}
		tally(t, 1, 0, 0, "binarize a.png -o "+m.Name+".png --method "+m.Name, sets...)
		tally(t, 0, 1, 0, "binarize a.png -o "+m.Name+".png --method "+m.Name)
	}
}

func TestNoWindowIsLinked(t *testing.T) {
	packages, err := exec.Command(need.Tool(t, "go"), "list", "-deps", ".").Output()
	must(t, err)
	mentions(t, string(packages), "inklift/app/batch")
	for _, toolkit := range []string{"fyne", "sqweek", "go-gl"} {
		if strings.Contains(string(packages), toolkit) {
			t.Errorf("the command line imports %s", toolkit)
		}
	}
}
