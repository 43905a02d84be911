package main

import (
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"inklift/app/project"
)

const quick = " --method otsu --raw "

// flip changes one byte of a file, counted from its end.
func flip(t *testing.T, path string, fromEnd int) {
	t.Helper()
	data := []byte(read(t, path))
	data[len(data)-fromEnd] ^= 1
	write(t, path, string(data))
}

// rotateNames gives each file the name of the next.
func rotateNames(t *testing.T, paths ...string) {
	t.Helper()
	spare := paths[0] + ".spare"
	for _, path := range slices.Backward(paths) {
		must(t, os.Rename(path, spare))
		spare = path
	}
	must(t, os.Rename(paths[0]+".spare", paths[0]))
}

func TestOneSharedScanDoesNotMakeABookAnotherBoxs(t *testing.T) {
	inNewFolder(t, "box1/1.png", "box2/1.png")
	master(t, "box1/target.png", 9)
	master(t, "box2/target.png", 9)
	tally(t, 2, 0, 0, "binarize box1 -o a.pdf"+quick)
	refused(t, "binarize box2 -o a.pdf"+quick, "a.pdf is in the way", filepath.Join("box1", "1.png"), "--overwrite")
	tally(t, 4, 0, 0, "binarize box2 box1 -o a.pdf"+quick)
}

func TestOnePageDoesNotReplaceItsBook(t *testing.T) {
	inNewFolder(t, "box/1.png", "box/2.png")
	master(t, "box/3.tif", 3, 4)
	for _, book := range []string{"b.pdf", "b.tif"} {
		tally(t, 4, 0, 0, "binarize box -o "+book+quick)
		refused(t, "binarize box/1.png -o "+book+quick, "of its 4 pages", "2.png", "3.tif (page 2)")
		refused(t, "binarize box/3.tif -o "+book+quick, "1.png")
	}
}

func TestABookIsNotReplacedByOneThatLacksAPageThatFailed(t *testing.T) {
	inNewFolder(t, "box/1.png")
	page, _ := leafOf(2)
	save(t, "box/2.png", 0, page)
	tally(t, 2, 0, 0, "binarize box -o b.pdf --dpi 300"+quick)
	refused(t, "binarize box -o b.pdf"+quick, "resolution is unknown", "b.pdf is in the way")
}

func TestARetouchedExportStays(t *testing.T) {
	for _, out := range []string{"a.tif", "a.png", "a.pbm", "a.pdf"} {
		for _, retouch := range []func(){
			func() { flip(t, out, 130) },
			func() { write(t, out, read(t, out)+"\n% an update\n") },
		} {
			inNewFolder(t, "in.png")
			line := "binarize in.png -o " + out + quick
			tally(t, 1, 0, 0, line)
			before, err := os.Stat(out)
			must(t, err)
			retouch()
			must(t, os.Chtimes(out, before.ModTime(), before.ModTime()))
			refused(t, line, out+" is in the way")
			refused(t, line+"--artist A", out+" is in the way")
			tally(t, 1, 0, 0, line+"--overwrite")
		}
	}
}

func TestAnExportThatAnotherProgramSavedStays(t *testing.T) {
	for out, command := range map[string][]string{"a.tif": {"tiffset", "-s", "315", "A. Clerk", "a.tif"}, "a.pdf": {"qpdf", "--rotate=90", "--replace-input", "a.pdf"}} {
		inNewFolder(t, "in.png")
		tally(t, 1, 0, 0, "binarize in.png -o "+out+quick)
		outputOf(t, command[0], command[1:]...)
		refused(t, "binarize in.png --grey -o "+out+quick, out+" is in the way")
	}
}

func TestEditedSidecarsStagesAndReportsStay(t *testing.T) {
	const line = "binarize in.png -o a.tif --sidecar --stages st --method otsu --report "
	for _, path := range []string{"a.tif.json", "st/in.final.png", "r.csv", "r.json"} {
		inNewFolder(t, "in.png")
		report := "r" + map[bool]string{true: ".csv", false: ".json"}[path == "r.csv"]
		tally(t, 1, 0, 0, line+report)
		tally(t, 1, 0, 0, line+report+" --grey")
		flip(t, path, 100)
		edited := read(t, path)
		mentions(t, cli(t, exitFailed, line+report).stderr, filepath.Base(path)+" is in the way")
		if read(t, path) != edited {
			t.Errorf("%s was replaced", path)
		}
	}

	inNewFolder(t, "box1/a.png", "box2/a.png")
	tally(t, 1, 0, 0, "binarize box1 -o one --stages st --sidecar"+quick)
	mentions(t, tally(t, 0, 0, 1, "binarize box2 -o two --stages st"+quick).Pages[0].Error, "another master")
	write(t, "one/a.tif.json", strings.Replace(read(t, "one/a.tif.json"), "otsu", "wolf", 1))
	mentions(t, fmt.Sprint(tally(t, 1, 0, 0, "binarize box1 -o one --grey"+quick).Pages[0].Notes), "left as it is")
	mentions(t, read(t, "one/a.tif.json"), "wolf")
}

func TestANamesakesResultIsInTheWayWhateverItsDates(t *testing.T) {
	inNewFolder(t, "d1/images/0.png", "d2/images/0.png")
	tally(t, 1, 0, 0, "binarize d1/images -o out"+quick)
	later := time.Now().Add(time.Hour)
	must(t, os.Chtimes("d2/images/0.png", later, later))
	must(t, os.Chmod("d2/images/0.png", 0o444))
	refused(t, "binarize d2/images -o out"+quick, "another master", "--overwrite")
	tally(t, 1, 0, 0, "binarize d2/images -o out --overwrite"+quick)

	tally(t, 2, 0, 0, "binarize d1/images d2/images -o both"+quick)
	holds(t, "both", "d1/images/0.tif", "d2/images/0.tif")
}

func TestOfTwoRunsAtOnceOneIsRefused(t *testing.T) {
	const pages = 12
	inNewFolder(t)
	for i := range 2 * pages {
		master(t, fmt.Sprintf("box%d/%d.png", i/pages, i%pages), i)
	}
	for _, out := range []string{"book.tif", "folder"} {
		var runs [2]*exec.Cmd
		var printed [2]strings.Builder
		for i := range runs {
			runs[i] = exec.Command(program(t), strings.Fields(fmt.Sprintf("binarize box%d --json --manifest -o %s%s", i, out, quick))...)
			runs[i].Stdout = &printed[i]
			must(t, runs[i].Start())
		}
		for _, run := range runs {
			_ = run.Wait() // the reports tell more
		}
		written := 0
		for i := range runs {
			for n, entry := range decode[report](t, printed[i].String()).Pages {
				if entry.Status != "written" {
					mentions(t, entry.Error, "is in the way")
					continue
				}
				written++
				if _, truth := leafOf(i*pages + n); !inkAt(t, entry.Output, n%pageCount(t, entry.Output)).Equal(truth) {
					t.Errorf("%s is reported as written from %s, and is not there", entry.Output, entry.Source)
				}
			}
		}
		if written != pages {
			t.Errorf("%s: %d pages were written", out, written)
		}
	}
	if listed := strings.Count(read(t, "folder/inklift.sha256"), "\n"); listed != pages {
		t.Errorf("the manifest lists %d files", listed)
	}
}

func TestAManifestNeverTakesADamagedFilesChecksum(t *testing.T) {
	inNewFolder(t, "in/1.png", "in/2.png", "more/3.png")
	tally(t, 2, 0, 0, "binarize in -o out --manifest"+quick)
	listed := read(t, "out/inklift.sha256")
	flip(t, "out/1.tif", 130)
	must(t, os.Chtimes("out/1.tif", time.Now(), time.Now().Add(time.Hour)))
	mentions(t, fmt.Sprint(tally(t, 0, 1, 1, "binarize in -o out --manifest"+quick).Notes), "do not match", "1.tif")
	mentions(t, fmt.Sprint(tally(t, 1, 0, 0, "binarize more -o out"+quick).Notes), "do not match", "1.tif")
	mentions(t, read(t, "out/inklift.sha256"), listed, "3.tif")

	must(t, os.Remove("out/inklift.sha256"))
	tally(t, 0, 1, 1, "binarize in -o out --manifest"+quick)
	if got, want := read(t, "out/inklift.sha256"), contents(t, "out")["2.tif"]+"  2.tif\n"; got != want {
		t.Errorf("a new manifest holds %q, want %q", got, want)
	}
}

func TestRenumberedMastersKeepTheirOwnZones(t *testing.T) {
	saveProject(t)
	tally(t, 4, 0, 0, "export box/p.inklift -o out")
	zoned, plain := inkAt(t, "out/2.tif", 0), inkAt(t, "out/1.tif", 0)
	rotateNames(t, "box/1.png", "box/2.png")
	tally(t, 2, 2, 0, "export box/p.inklift -o out")
	if !inkAt(t, "out/1.tif", 0).Equal(zoned) || !inkAt(t, "out/2.tif", 0).Equal(plain) || zoned.Crop(image.Rect(0, 0, 60, 90)).Count() > 0 {
		t.Error("the zones did not follow their scan")
	}
}

func TestOneSharedScanDoesNotMakeAPlaceInAFolderAnotherBoxs(t *testing.T) {
	inNewFolder(t, "box1/1.png", "box2/1.png")
	master(t, "box2/2.png", 0)
	tally(t, 1, 0, 0, "binarize box1 -o out"+quick)
	mentions(t, tally(t, 1, 0, 1, "binarize box2 -o out"+quick).Pages[0].Error, filepath.Join("box1", "1.png"))
}

func TestThePagesOfASpreadChangePlacesOnlyIfBothCan(t *testing.T) {
	inNewFolder(t, "a.png")
	const line = "binarize a.png -o out --gutter 60" + quick
	tally(t, 2, 0, 0, line)
	tally(t, 2, 0, 0, line+"--set split.order=rtl")
	flip(t, "out/a_2.tif", 130)
	refused(t, line, "a_1.tif is in the way", "a_2.tif is in the way")
}

// edit changes a project as the window would, once it has found its masters.
func edit(t *testing.T, path string, change func(p *project.Project)) {
	t.Helper()
	store, p, err := project.Claim(path)
	must(t, err)
	defer store.Release()
	if p == nil {
		p = project.New()
	}
	moves, err := p.FindMoved(t.Context(), filepath.Dir(store.Path()), nil, func(int, int) {})
	must(t, err)
	p.Follow(moves)
	change(p)
	must(t, store.Save(p))
}

func sourcesAt(t *testing.T, paths ...string) []project.Source {
	t.Helper()
	for i := range paths {
		paths[i], _ = filepath.Abs(paths[i])
	}
	sources, err := project.Inspect(t.Context(), paths, func(int, int) {})
	must(t, err)
	return sources
}

func TestAProjectReplacesOnlyWhatItHasLetGo(t *testing.T) {
	inNewFolder(t, "box/1.png", "box/2.png", "box/3.png")
	for _, name := range []string{"p.inklift", "other.inklift"} {
		edit(t, name, func(p *project.Project) { p.Document = p.Add(sourcesAt(t, "box/1.png", "box/2.png", "box/3.png")) })
	}
	tally(t, 3, 0, 0, "export p.inklift -o book.tif")
	tally(t, 3, 0, 0, "export p.inklift -o out")
	must(t, os.Rename("box/3.png", "gone"))
	write(t, "gone", "")
	refused(t, "export p.inklift -o book.tif", "book.tif is in the way", "3.png")

	master(t, "box/1.png", 9)
	for _, name := range []string{"p.inklift", "other.inklift"} {
		edit(t, name, func(p *project.Project) {
			rescan := sourcesAt(t, "box/1.png")[0]
			relinked, err := p.Relink(map[string]project.Source{rescan.Path: rescan})
			must(t, err)
			p.Document = relinked.Without([]int{2})
		})
	}
	refused(t, "export other.inklift -o book.tif", "1.png", "3.png")
	tally(t, 2, 0, 0, "export p.inklift -o book.tif")
	if got := tally(t, 1, 1, 0, "export p.inklift -o out").Leftovers; len(got) != 1 || filepath.Base(got[0]) != "3.tif" {
		t.Errorf("the leftovers are %q", got)
	}
}

func TestExportsThatStandForNoPageAreReportedAndKept(t *testing.T) {
	inNewFolder(t, "in/1.png", "in/2.png", "in/quire/3.png", "in/quire/4.png", "more/5.png")
	tally(t, 1, 0, 0, "binarize more -o out"+quick)
	tally(t, 4, 0, 0, "binarize in -o out"+quick)
	if got := tally(t, 0, 1, 0, "binarize in/1.png -o out"+quick); got.Leftovers != nil {
		t.Errorf("a run on one page has the leftovers %q", got.Leftovers)
	}
	must(t, os.Rename("in/2.png", "in/2r.png"))
	must(t, os.Remove("in/quire/4.png"))
	mentions(t, cli(t, exitDone, "binarize in -o out"+quick).stdout, "no longer stand for", ": 2.tif, "+filepath.Join("quire", "4.tif")+".")
	holds(t, "out", "1.tif", "2.tif", "2r.tif", "5.tif", "quire/3.tif", "quire/4.tif")
}

func TestSplittingRemovesNoRetouchedPage(t *testing.T) {
	inNewFolder(t, "in/a.png")
	tally(t, 1, 0, 0, "binarize in -o out"+quick)
	write(t, "out/a.tif", read(t, "out/a.tif")+"x")
	if got := tally(t, 2, 0, 0, "binarize in -o out --gutter 60 --overwrite"+quick).Leftovers; len(got) != 1 {
		t.Errorf("the leftovers are %q", got)
	}
	holds(t, "out", "a.tif", "a_1.tif", "a_2.tif")
}

func TestAnExportOfRelease110IsReplacedOnlyOnRequest(t *testing.T) {
	testdata, err := filepath.Abs("testdata")
	must(t, err)
	inNewFolder(t)
	must(t, os.CopyFS("in", os.DirFS(filepath.Join(testdata, "v1", "in"))))
	must(t, os.CopyFS("out", os.DirFS(filepath.Join(testdata, "v2"))))
	tally(t, 1, 0, 0, "binarize in -o again --settings out/page.tif")
	if !inkAt(t, "again/page.tif", 0).Equal(inkAt(t, "out/page.tif", 0)) {
		t.Error("its settings give another page")
	}
	const line = "binarize in -o out --sidecar --method sauvola "
	refused(t, line, "Inklift 1.1.0 or earlier", "--overwrite")
	tally(t, 1, 0, 0, line+"--overwrite")
	tally(t, 1, 0, 0, line+"--set k=0.3")
	mentions(t, read(t, "out/inklift.sha256"), contents(t, "out")["page.tif"], contents(t, "out")["page.tif.json"])
}
