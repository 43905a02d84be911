package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"inklift/app/project"
)

func TestAPatternNamesTheFiles(t *testing.T) {
	inNewFolder(t, "in/letter/a.png", "in/letter/b.png")
	master(t, "in/many.tif", 5, 6)
	for i, c := range []struct {
		pattern string
		want    []string
	}{
		{"MS 12_{n:4}", []string{"MS 12_0001.tif", "MS 12_0002.tif", "MS 12_0003.tif", "MS 12_0004.tif"}},
		{"{document}/{name}-{page:2}.tif", []string{"letter/a-01.tif", "letter/b-01.tif", "many/many-01.tif", "many/many-02.tif"}},
		{"{side}/{folder}{n}", []string{"letter1.tif", "letter2.tif", "in3.tif", "in4.tif"}},
	} {
		line := fmt.Sprint("binarize in -o ", i, quick)
		tally(t, 4, 0, 0, line, "--name", c.pattern)
		tally(t, 0, 4, 0, line, "--name", c.pattern)
		holds(t, fmt.Sprint(i), c.want...)
		if _, truth := leafOf(6); !inkAt(t, fmt.Sprint(i, "/", c.want[3]), 0).Equal(truth) {
			t.Errorf("%s is another page", c.want[3])
		}
	}
}

func TestABadPatternIsRefusedBeforeAnythingIsWritten(t *testing.T) {
	inNewFolder(t, "in/x/a.png", "in/y/A.png", "...png")
	for pattern, cause := range map[string]string{
		"same": "would both be called", "{name}{side}x": "would both be called", "{side}": "empty",
		"../{n}": "leaves the output folder", "a/../../{n}": "leaves", "/{n}": "leaves", `C:\{n}`: "leaves",
		"{number}": "{n:4}", "{n:0}": "{n:4}", "{n": "the fields are", "{name:3}": "the fields are",
		"{n}?": `no "?"`, "{n}/": "names no file", "{n}.png": "TIFF", strings.Repeat("n", 300) + "{n}": "too long",
	} {
		mentions(t, cli(t, exitUsage, "binarize in -o out --name", pattern).stderr, cause)
	}
	mentions(t, cli(t, exitUsage, "binarize ...png -o out --name {name}/{n}").stderr, "outside the output folder")
	mentions(t, cli(t, exitUsage, "binarize in -o out/a.pdf --name {n}").stderr, "one file")
	mentions(t, cli(t, exitUsage, "binarize in/x -o out --gutter 60 --name {name}").stderr, "a.png, left and a.png, right")
	holds(t, "out")
}

func TestShardsAndSpreadsAreNumberedAsInOneRun(t *testing.T) {
	book(t)
	master(t, "in/z.png", 8)
	write(t, "in/b.png", "damaged")
	const line = "binarize in --method otsu --set split=auto --name {n:2}{side} -o "
	tally(t, 4, 0, 1, line+"out")
	tally(t, 0, 4, 1, line+"out")
	holds(t, "out", "01left.tif", "02right.tif", "03.tif", "05.tif")
	tally(t, 2, 0, 0, line+"shards --shard 2/2")
	tally(t, 2, 0, 1, line+"shards --shard 1/2")
	sameFolders(t, "out", "shards")
}

func TestAProjectRenumbersItsOwnFilesAndTellsOfTheLast(t *testing.T) {
	saveProject(t)
	must(t, os.Rename("box/p.inklift", "box/q.inklift")) // clear of the lock
	const line = "export box/q.inklift -o out --name {n}"
	tally(t, 4, 0, 0, line)
	edit(t, "box/q.inklift", func(p *project.Project) { p.Document = p.Document.Without([]int{1}) })
	if got := tally(t, 2, 1, 0, line).Leftovers; len(got) != 1 || filepath.Base(got[0]) != "4.tif" {
		t.Errorf("the leftovers are %q", got)
	}
}
