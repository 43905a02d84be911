package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"image"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"inklift/app/batch"
	"inklift/app/chain"
	"inklift/app/preset"
	"inklift/app/recipe"
	"inklift/internal/version"
	"inklift/processing"
	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/need"
)

func TestAFolderMirrorsTheInput(t *testing.T) {
	inNewFolder(t, "in/a.tif", "in/a.png", "in/sub/b.png")
	master(t, "in/many.tif", 7, 8)
	write(t, "in/Thumbs.db", "x")
	write(t, "in/._a.tif", "x")
	for format, extension := range map[string]string{"tiff": ".tif", "png": ".png", "pbm": ".pbm", "pdf": ".pdf"} {
		line := fmt.Sprintf("binarize in -o in/%s --format %[1]s --method otsu", format)
		tally(t, 5, 0, 0, line)
		tally(t, 0, 5, 0, line)
		holds(t, "in/"+format, "a_png"+extension, "a_tif"+extension, "many_0001"+extension, "many_0002"+extension, "sub/b"+extension)
		if _, truth := leafOf(8); !inkAt(t, "in/"+format+"/many_0002"+extension, 0).Equal(truth) {
			t.Errorf("%s: the second page is wrong", format)
		}
	}
}

func TestOutputsMayLieAmongTheMasters(t *testing.T) {
	inNewFolder(t, "in/a.tif", "in/b.tif")
	for _, line := range []string{"binarize in -o in --format png --sidecar --stages in/stages --report in/r.csv", "binarize in -o in/book.pdf"} {
		tally(t, 2, 0, 0, line)
		tally(t, 0, 2, 0, line)
	}
	mentions(t, cli(t, exitDone, "binarize in -o out --stages in/stages").stderr, "exports among the scans were passed over (3)")
}

func TestASecondRunRedoesWhatChanged(t *testing.T) {
	inNewFolder(t, "in/a.png", "in/b.png", "in/c.png")
	const line = "binarize in -o out --method sauvola"
	tally(t, 3, 0, 0, line)

	must(t, os.Chtimes("in/a.png", time.Now(), time.Now().Add(time.Hour)))
	tally(t, 0, 3, 0, line)

	master(t, "in/b.png", 9)
	must(t, os.Chtimes("in/b.png", time.Unix(1, 0), time.Unix(1, 0))) // as a copy that keeps its date
	must(t, os.Remove("out/c.tif"))
	mentions(t, tally(t, 1, 1, 1, line).Pages[1].Error, "another master")
	must(t, os.Remove("out/b.tif"))
	tally(t, 1, 2, 0, line)
	if _, truth := leafOf(9); !inkAt(t, "out/b.tif", 0).Equal(truth) {
		t.Error("the new scan was not exported")
	}

	for _, change := range []string{"--set k=0.3", "--raw", "--dpi 400", "--grey", "--uncompressed", "--artist A", "--crop 0,0,50,50", "--set rotate=90"} {
		tally(t, 3, 0, 0, line+" "+change)
		tally(t, 0, 3, 0, line+" "+change)
		tally(t, 3, 0, 0, line)
	}
	tally(t, 3, 0, 0, line+" --overwrite")

	must(t, os.Rename("in", "moved"))
	tally(t, 0, 3, 0, "binarize moved -o out --method sauvola")
}

func TestAnotherVersionsOutputIsStale(t *testing.T) {
	inNewFolder(t, "a.png")
	tally(t, 1, 0, 0, "binarize a.png -o a.pbm")
	records, err := codec.ReadRecords("a.pbm")
	must(t, err)
	file, err := codec.Create("a.pbm", codec.PBM, codec.Options{})
	must(t, err)
	must(t, file.Add(codec.Sheet{Picture: inkAt(t, "a.pbm", 0), Record: bytes.Replace(records[0], []byte(version.Software), []byte("Inklift 9"), 1)}))
	must(t, file.Commit())
	tally(t, 1, 0, 0, "binarize a.png -o a.pbm")
}

// markup returns the characters that XML escapes and that a file's name may hold.
func markup() string {
	if runtime.GOOS == "windows" {
		return "&"
	}
	return "<&>"
}

func TestASkippedPageReportsTheSame(t *testing.T) {
	inNewFolder(t)
	page, _ := leafOf(1)
	save(t, "K\u00f6ln "+markup()+".png", 0, page.Invert())
	first := tally(t, 1, 0, 0, "binarize . -o out").Pages[0]
	again := tally(t, 0, 1, 0, "binarize . -o out").Pages[0]
	if again.Status = first.Status; len(first.Decisions) == 0 || fmt.Sprint(first) != fmt.Sprint(again) {
		t.Errorf("first %+v, then %+v", first, again)
	}
	mentions(t, cli(t, exitDone, "binarize . -o out").stderr, first.Decisions[0], "resolution")
}

func TestABadPageIsReportedAndTheRestGoOn(t *testing.T) {
	inNewFolder(t, "in/1.png", "in/2.png", "in/3.png")
	write(t, "in/2.png", read(t, "in/2.png")[:400])
	got := cli(t, exitFailed, "binarize in =gone.png -o out --report out/r.csv")
	mentions(t, got.stderr, "2.png", "truncated", "=gone.png")
	mentions(t, got.stdout, "2 written", "2 failed")
	holds(t, "out", "1.tif", "3.tif", "r.csv")
	rows, err := csv.NewReader(strings.NewReader(read(t, "out/r.csv"))).ReadAll()
	if must(t, err); len(rows) != 5 || rows[2][3] != "failed" || rows[3][3] != "written" {
		t.Errorf("the report holds %q", rows)
	}
	for range 2 { // our own report is no file in the way
		printed := cli(t, exitFailed, "binarize in -o out --report r.json --json").stdout
		if printed != read(t, "r.json") {
			t.Error("the saved report is not the printed one")
		}
		cli(t, exitFailed, "binarize in -o out --report out/r.csv")
		mentions(t, read(t, "out/r.csv"), "skipped")
	}
	must(t, os.Mkdir("empty", 0o777))
	mentions(t, cli(t, exitFailed, "binarize empty -o out").stderr, "no scans in empty")
}

func TestManyPagesInOneFile(t *testing.T) {
	for _, book := range []string{"book.tif", "book.pdf"} {
		inNewFolder(t)
		for i := range 12 {
			master(t, fmt.Sprintf("in/%d.png", i), i)
		}
		line := "binarize in --method otsu --jobs 5 -o " + book
		inOrder := func(seeds ...int) {
			t.Helper()
			for i, seed := range seeds {
				if _, truth := leafOf(seed); pageCount(t, book) != len(seeds) || !inkAt(t, book, i).Equal(truth) {
					t.Fatalf("page %d of %s is not leaf %d of %v", i+1, book, seed, seeds)
				}
			}
		}
		write(t, "in/3.png", read(t, "in/3.png")[:400])
		mentions(t, fmt.Sprint(tally(t, 11, 0, 1, line).Notes), book, "lacks 1 page of 12")
		inOrder(0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11)
		mentions(t, fmt.Sprint(tally(t, 0, 11, 1, line).Notes), "lacks 1 page")

		master(t, "in/3.png", 3)
		tally(t, 12, 0, 0, line)
		tally(t, 0, 12, 0, line)
		must(t, os.Remove("in/11.png"))
		master(t, "in/10.png", 20)
		refused(t, line, "does not write 2 again", "10.png", "11.png")
		tally(t, 11, 0, 0, line+" --overwrite")
		inOrder(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 20)

		master(t, "other/1.tif", 30, 31)
		mentions(t, tally(t, 0, 0, 2, "binarize other -o "+book).Pages[0].Error, "another master")
		inOrder(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 20)
	}
}

func TestOtherProgramsAcceptTheFiles(t *testing.T) {
	inNewFolder(t, "in/a (1) "+markup()+".png", "in/b.png")
	cli(t, exitDone, "binarize in -o book.tif --artist", "Stadtarchiv (A) & B")
	info, err := exec.Command(need.Tool(t, "tiffinfo"), "book.tif").CombinedOutput()
	must(t, err)
	mentions(t, string(info), "Group 4", "min-is-white", "300, 300", version.Software, "2023:11:14 22:13:20", "a (1) "+markup()+".png", "Stadtarchiv (A) & B", contents(t, "in")["b.png"])
	if strings.Contains(string(info), "Warning") {
		t.Errorf("tiffinfo warns:\n%s", info)
	}
	cli(t, exitDone, "binarize in -o book.pdf --artist", `) \ </x>`)
	if said, err := exec.Command(need.Tool(t, "qpdf"), "--check", "book.pdf").CombinedOutput(); err != nil {
		t.Errorf("qpdf: %v\n%s", err, said)
	}
}

func TestResolutionIsNeverInvented(t *testing.T) {
	inNewFolder(t)
	page, _ := leafOf(1)
	save(t, "a.png", 0, page)
	mentions(t, cli(t, exitDone, "binarize a.png -o a.tif").stderr, "a.png", "resolution", "--dpi")
	if got := readPage(t, "a.tif", 0).Resolution; got.Known() {
		t.Errorf("it has become %v", got)
	}
	mentions(t, cli(t, exitFailed, "binarize a.png -o a.pdf").stderr, "a.png", "--dpi")
	holds(t, ".", "a.png", "a.tif")
	for dpi, want := range map[string]raster.Resolution{"400": {X: 400, Y: 400}, "204x196": {X: 204, Y: 196}} {
		said := cli(t, exitDone, "binarize a.png -o a.pdf --dpi "+dpi).stderr
		if got := readPage(t, "a.pdf", 0).Resolution; got != want || said != "" {
			t.Errorf("--dpi %s gives %v and says %q", dpi, got, said)
		}
	}
}

func TestGreyKeepsTheInksTones(t *testing.T) {
	inNewFolder(t, "a.png")
	cli(t, exitDone, "binarize a.png -o out --format pbm --grey --method otsu")
	page, truth := leafOf(0)
	got := readPage(t, "out/a.pgm", 0).Image.Luma()
	for y := range got.H {
		for x := range got.W {
			if truth.At(x, y) && got.At(x, y) != page.At(x, y) || y < 5 && got.At(x, y) != 255 {
				t.Fatalf("%d,%d is %d", x, y, got.At(x, y))
			}
		}
	}
}

func TestEveryMethodSavesItsStagesWithoutChangingThePage(t *testing.T) {
	inNewFolder(t, "a.png")
	for _, m := range processing.Methods() {
		line := "binarize a.png --method " + m.Name
		tally(t, 1, 0, 0, line+" -o plain.png")
		tally(t, 1, 0, 0, line+" -o staged.png --stages "+m.Name)
		sameFiles(t, "plain.png", "staged.png")
		var names []string
		for _, stage := range chain.Stages(m) {
			names = append(names, "a."+stage.Name+".png")
		}
		holds(t, m.Name, names...)
		if !inkAt(t, m.Name+"/a.final.png", 0).Equal(inkAt(t, "plain.png", 0)) {
			t.Errorf("%s: the last stage is not the page", m.Name)
		}
	}
	tally(t, 1, 0, 0, "binarize a.png -o b.png")
	tally(t, 0, 1, 0, "binarize a.png -o b.png --stages later")
	sameFolders(t, "later", "combined")
}

func settingsOf(t *testing.T, line string, more ...string) recipe.Recipe {
	t.Helper()
	cli(t, exitDone, line+" -o result.png --sidecar --overwrite", more...)
	sidecar, _ := os.ReadFile("result.png.json") // Parse refuses an empty text
	r, err := recipe.Parse(string(sidecar))
	must(t, err)
	return r
}

func TestFlagsLieOverPresetsAndSettings(t *testing.T) {
	inNewFolder(t, "a.png")
	page, _ := leafOf(0)
	save(t, "fine.png", 900, page)
	for _, p := range preset.Builtin() {
		want := p.Recipe.For(raster.Resolution{X: 300, Y: 300}).Fingerprint()
		if got := settingsOf(t, "binarize a.png", "--preset", p.Name); got.Fingerprint() != want {
			t.Errorf("%s gives %s", p.Name, got.Describe())
		}
	}

	must(t, settingsOf(t, "binarize a.png --method sauvola --set window=21 --set k=0,25").Save("s.json"))
	if got := settingsOf(t, "binarize fine.png --settings s.json").Values; got["window"] != 63 || got["k"] != 0.25 {
		t.Errorf("at three times the resolution: %v", got)
	}
	if got := settingsOf(t, "binarize fine.png --settings s.json --set window=31").Values; got["window"] != 31 || got["k"] != 0.25 {
		t.Errorf("with a typed size: %v", got)
	}

	must(t, settingsOf(t, "binarize a.png").Save("s.json"))
	if !settingsOf(t, "binarize a.png --settings s.json --raw").Equal(settingsOf(t, "binarize a.png --raw")) {
		t.Error("--raw leaves the additions that a sidecar spells out")
	}
	if got := settingsOf(t, "binarize a.png --method stroke-width --patch 5,6,60,30").Patch; got != image.Rect(5, 6, 65, 36) {
		t.Errorf("the patch is %v", got)
	}
	mentions(t, cli(t, exitDone, "binarize a.png -o out --patch 5,6,60,30").stderr, "--patch has no effect")
}

func TestASidecarOrTheExportItselfRepeatsIt(t *testing.T) {
	inNewFolder(t, "a.png")
	for _, out := range []string{"o.png", "o.tif", "o.pdf", "o.pgm"} {
		tally(t, 1, 0, 0, "binarize a.png --sidecar --method wolf --set k=0.4 --set rotate=90 --crop 5,5,99,70 --dpi 350 --grey --artist A -o "+out)
		mentions(t, read(t, out+".json"), contents(t, ".")["a.png"], `"a.png"`, version.Software, `"despeckle"`)
		tally(t, 0, 1, 0, "binarize a.png --sidecar -o "+out+" --settings "+out+".json")
		for _, settings := range []string{out + ".json", out} {
			tally(t, 1, 0, 0, "binarize a.png --overwrite -o again/"+out+" --settings "+settings)
			sameFiles(t, out, "again/"+out)
		}
	}
}

func TestPNGAndPBMRepeatAtAnyTime(t *testing.T) {
	inNewFolder(t, "a.png")
	t.Setenv("SOURCE_DATE_EPOCH", "")
	for _, out := range []string{"first", "later"} {
		time.Sleep(time.Until(time.Now().Truncate(time.Second).Add(time.Second)))
		cli(t, exitDone, "binarize a.png --format png -o "+out)
		cli(t, exitDone, "binarize a.png --format pbm -o "+out)
	}
	sameFolders(t, "first", "later")
	t.Setenv("SOURCE_DATE_EPOCH", "yesterday")
	mentions(t, cli(t, exitUsage, "binarize a.png -o out").stderr, "SOURCE_DATE_EPOCH", "whole seconds")
}

func TestASidecarStaysTrue(t *testing.T) {
	inNewFolder(t, "a.png")
	tally(t, 1, 0, 0, "binarize a.png -o first --sidecar")
	tally(t, 1, 0, 0, "binarize a.png -o later")
	holds(t, "later", "a.tif")
	tally(t, 0, 1, 0, "binarize a.png -o later --sidecar")
	sameFolders(t, "first", "later")
	tally(t, 1, 0, 0, "binarize a.png -o later --method otsu")
	mentions(t, read(t, "later/a.tif.json"), "otsu")
}

func TestTheNumberOfJobsChangesNothing(t *testing.T) {
	inNewFolder(t)
	collection(t, 8)
	for i, flags := range []string{"--jobs 1", "--jobs 7", "--jobs 7 --memory 1M"} {
		tally(t, 8, 0, 0, fmt.Sprintf("binarize in --dpi 300 -o %d/book.pdf --sidecar %s", i, flags))
		sameFolders(t, "0", fmt.Sprint(i))
	}
}

func TestOddPagesNeverCrash(t *testing.T) {
	inNewFolder(t)
	for i, size := range []image.Point{{1, 1}, {1, 70}, {70, 1}, {40, 40}} {
		save(t, fmt.Sprintf("in/%d.png", i), 300, raster.NewGray(size.X, size.Y))
	}
	for _, m := range processing.Methods() {
		pages := tally(t, 4, 0, 0, "binarize in -o out --stages stages --method "+m.Name).Pages
		if !slices.IsSortedFunc(pages, func(a, b batch.Entry) int { return strings.Compare(a.Source, b.Source) }) {
			t.Errorf("the report is out of order: %+v", pages)
		}
	}
}
