package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/codec"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// The scans of a history say who they are. Each half has a dot in the top row of dots at
// the scan's number, and the right half one more below it. A correction is a dot further down.
const (
	halfWidth, scanHeight             = 128, 16
	numberRow, rightRow, correctedRow = 3, 7, 11
	sharedScan                        = 2 // the colour target, which both boxes have
)

// leafHalf is the model's unit: a half of a scan.
type leafHalf struct {
	scan  int
	right bool
}

// exported is a file of the output as the model sees it.
type exported struct {
	sum     string
	halves  []leafHalf
	project string
}

// history is two boxes with scans of the same names, which export to the same places.
type history struct {
	t         *testing.T
	random    *rand.Rand
	lastScan  int
	numbers   map[string]int    // of every scan that there ever was, by checksum
	retouched map[string]string // the checksums of the user's own versions, by path below "out"
	steps     []string
}

// command is one export of a box.
type command struct {
	box     string
	project bool
	out     string
	flags   string
}

func (c command) args() []string {
	if c.project {
		return strings.Fields(fmt.Sprintf("export %s/p.inklift -o out/%s --manifest %s", c.box, c.out, c.flags))
	}
	return strings.Fields(fmt.Sprintf("binarize %s/scans -o out/%s --manifest %s", c.box, c.out, c.flags+quick))
}

func pick[T any](h *history, among ...T) T { return among[h.random.IntN(len(among))] }

func (h *history) failf(format string, args ...any) {
	h.t.Helper()
	h.t.Fatalf("%s, after:\n%s", fmt.Sprintf(format, args...), strings.Join(h.steps, "\n"))
}

func (h *history) scan(path string, number int) {
	pixels := bytes.Repeat([]byte{255}, 2*halfWidth*scanHeight)
	for _, dot := range [][2]int{{number, numberRow}, {halfWidth + number, numberRow}, {halfWidth + number, rightRow}} {
		pixels[dot[1]*2*halfWidth+dot[0]] = 0
	}
	write(h.t, path, fmt.Sprintf("P5 %d %d 255\n%s", 2*halfWidth, scanHeight, pixels))
	h.numbers[project.Stamp{}.Hashed(h.t.Context(), path).SHA256] = number
}

func (h *history) newScan(path string) {
	h.lastScan++
	h.scan(path, h.lastScan)
}

func dotsIn(ink *raster.Bitmap, left, row int) (dots []int) {
	for x := range halfWidth {
		if ink.At(left+x, row) {
			dots = append(dots, x)
		}
	}
	return dots
}

// halvesOf reads a page, and checks that its corrections are its own.
func (h *history) halvesOf(path string, index int) (halves []leafHalf) {
	ink := inkAt(h.t, path, index)
	for left := 0; left < ink.W; left += halfWidth {
		number := dotsIn(ink, left, numberRow)
		if corrections := dotsIn(ink, left, correctedRow); len(number) != 1 || corrections != nil && !slices.Equal(corrections, number) {
			h.failf("page %d of %s is scan %v with the corrections of %v", index+1, path, number, corrections)
		}
		halves = append(halves, leafHalf{number[0], dotsIn(ink, left, rightRow) != nil})
	}
	return halves
}

func (h *history) outputs() map[string]exported {
	files, sums := map[string]exported{}, contents(h.t, "out")
	for name, sum := range h.retouched {
		if sums[name] != sum {
			h.failf("the retouched %s is lost", name)
		}
	}
	for name, sum := range sums {
		if filepath.Ext(name) != ".tif" || h.retouched[name] != "" {
			continue
		}
		records, err := codec.ReadRecords("out/" + name)
		must(h.t, err)
		file := exported{sum: sum}
		for index, line := range records {
			var record struct{ Project string }
			must(h.t, json.Unmarshal(line, &record))
			file.halves, file.project = append(file.halves, h.halvesOf("out/"+name, index)...), record.Project
		}
		files[name] = file
	}
	return files
}

func (h *history) scansOf(box string) []string {
	paths, err := filepath.Glob(box + "/scans/*.pgm")
	must(h.t, err)
	return paths
}

// pagesOf returns what a command exports, and its project's ID. It finds the masters of a
// project by their checksums. Complete is false if one of those is gone.
func (h *history) pagesOf(c command) (halves []leafHalf, id string, complete bool) {
	byChecksum := map[string][]leafHalf{}
	for _, path := range h.scansOf(c.box) {
		both := h.halvesOf(path, 0)
		halves, byChecksum[project.Stamp{}.Hashed(h.t.Context(), path).SHA256] = append(halves, both...), both
	}
	if !c.project {
		return halves, "", true
	}
	p, err := project.Load(c.box + "/p.inklift")
	must(h.t, err)
	halves, complete = nil, true
	for _, page := range p.Document.Pages {
		both := byChecksum[p.Stamps[page.Master.Path].SHA256]
		complete = complete && both != nil
		for _, half := range both {
			if page.Side == geometry.Whole || half.right == (page.Side == geometry.Right) {
				halves = append(halves, half)
			}
		}
	}
	return halves, p.ID, complete
}

func (h *history) isNamedAfterItsMaster(box, name string, file exported) bool {
	return h.halvesOf(fmt.Sprintf("%s/scans/%c.pgm", box, filepath.Base(name)[0]), 0)[0].scan == file.halves[0].scan
}

// removed reports whether a box's project no longer has a half, whether or not its master is there.
func (h *history) removed(box string, half leafHalf) bool {
	p, err := project.Load(box + "/p.inklift")
	must(h.t, err)
	return !slices.ContainsFunc(p.Document.Pages, func(page *project.Page) bool {
		return h.numbers[p.Stamps[page.Master.Path].SHA256] == half.scan && (page.Side == geometry.Whole || half.right == (page.Side == geometry.Right))
	})
}

// export runs the commands at once, and compares what became of the outputs with the model.
func (h *history) export(killed bool, commands ...command) {
	before := h.outputs()
	if killed {
		process := exec.Command(program(h.t), commands[0].args()...)
		must(h.t, process.Start())
		time.Sleep(time.Duration(h.random.IntN(40_000)) * time.Microsecond)
		_, _ = process.Process.Kill(), process.Wait() // it may have finished
		h.outputs()
	}
	statuses := make([]int, len(commands))
	var running sync.WaitGroup
	for i, c := range commands {
		h.steps = append(h.steps, fmt.Sprint(c.args(), " killed first: ", killed, ", runs at once: ", len(commands)))
		running.Go(func() { statuses[i] = execute(h.t.Context(), c.args(), io.Discard, io.Discard) })
	}
	running.Wait()

	after := h.outputs()
	at := func(out string, files map[string]exported) (halves []leafHalf) {
		for name, file := range files {
			if strings.HasPrefix(name, out) {
				halves = append(halves, file.halves...)
			}
		}
		return halves
	}
	letGo := map[string]func(leafHalf) bool{} // by project
	for i, c := range commands {
		halves, id, complete := h.pagesOf(c)
		if id != "" {
			// A page that is refused its new place in a folder is the project's to make again.
			letGo[id] = func(half leafHalf) bool {
				return h.removed(c.box, half) || c.out == "folder" && statuses[i] != exitDone && slices.Contains(halves, half)
			}
		}
		free := complete && len(commands) == 1 && !slices.ContainsFunc(slices.Collect(maps.Keys(h.retouched)), func(name string) bool { return strings.HasPrefix(name, c.out) })
		for name, file := range before {
			if !strings.HasPrefix(name, c.out) {
				continue
			}
			// A book may hold any of the run's pages. A file in a folder must be the project's, or be named after its master.
			own := id != "" && file.project == id || (c.out == "book.tif" || h.isNamedAfterItsMaster(c.box, name, file)) &&
				!slices.ContainsFunc(file.halves, func(half leafHalf) bool { return !slices.Contains(halves, half) })
			free = free && own
		}
		if free && statuses[i] != exitDone {
			h.failf("%s was refused, and only its own pages were there", c.args())
		}
		if there := at(c.out, after); statuses[i] == exitDone && (!complete || slices.ContainsFunc(halves, func(half leafHalf) bool { return !slices.Contains(there, half) })) {
			h.failf("%s succeeded, and of %v only %v are there", c.args(), halves, there)
		}
	}
	for name, file := range before {
		out, _, _ := strings.Cut(name, "/")
		there := at(out, after)
		for _, half := range file.halves {
			if !slices.Contains(there, half) && (letGo[file.project] == nil || !letGo[file.project](half)) {
				h.failf("%+v was in %s, and is lost", half, name)
			}
		}
	}
	for _, manifest := range []string{"out/folder/inklift.sha256", "out/book.tif.sha256"} {
		listed, _ := os.ReadFile(manifest) // there may be none yet
		for name, sum := range h.retouched {
			if bytes.Contains(listed, []byte(sum)) {
				h.failf("%s has the checksum of the retouched %s", manifest, name)
			}
		}
	}
}

func (h *history) command(box, out string) command {
	c := command{box: box, project: h.random.IntN(4) > 0, out: out, flags: pick(h, "", "", "--uncompressed", "--sidecar")}
	if !c.project && h.random.IntN(3) == 0 {
		c.flags += fmt.Sprint(" --gutter ", halfWidth)
	}
	return c
}

// editPage changes one page of a box's project, and then gives the masters their checksums.
func (h *history) editPage(box, what string, change func(p *project.Project, i int)) {
	edit(h.t, box+"/p.inklift", func(p *project.Project) {
		i := h.random.IntN(len(p.Document.Pages))
		h.steps = append(h.steps, fmt.Sprint(what, " ", box, " ", p.Document.Pages[i].Name()))
		change(p, i)
		h.stamp(p)
	})
}

func (h *history) stamp(p *project.Project) {
	for path, stamp := range p.Stamps {
		if stamp.SHA256 == "" {
			p.Stamps[path] = stamp.Hashed(h.t.Context(), path)
		}
	}
}

func (h *history) correct(p *project.Project, i int) {
	path := p.Document.Pages[i].Master.Path
	if stamp := p.Stamps[path]; stamp.SHA256 != "" && (project.Stamp{}).Hashed(h.t.Context(), path).SHA256 != stamp.SHA256 {
		return // the user sees that it is missing or changed
	}
	r, x := p.Document.Recipe(i), float64(h.halvesOf(path, 0)[0].scan)+0.5
	r.Strokes = nil
	for _, left := range []float64{0, halfWidth} {
		r.Strokes = append(r.Strokes, recipe.Stroke{Ink: true, Radius: 0.2 + h.random.Float64()/2, Points: []recipe.Point{{X: left + x, Y: correctedRow + 0.5}}})
	}
	p.Document = p.Document.Override(i, r)
}

func (h *history) step() {
	box, out := pick(h, "a", "a", "a", "b"), pick(h, "folder", "book.tif")
	switch pick(h, "export", "export", "export", "export", "kill", "both", "tune", "rename", "rescan", "retouch", "split", "join", "remove", "clear") {
	case "export":
		h.export(false, h.command(box, out))
	case "kill":
		h.export(true, h.command(box, out))
	case "both":
		h.export(false, h.command("a", out), h.command("b", out))
	case "tune":
		h.editPage(box, "tune", h.correct)
	case "rename":
		paths := h.scansOf(box)
		h.random.Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
		paths = paths[:2+h.random.IntN(len(paths)-1)]
		h.steps = append(h.steps, fmt.Sprint("rotate the names ", paths))
		rotateNames(h.t, paths...)
	case "rescan":
		accepted := h.random.IntN(3) > 0
		h.editPage(box, fmt.Sprint("rescan, accepted: ", accepted), func(p *project.Project, i int) {
			path := p.Document.Pages[i].Master.Path
			if h.newScan(path); !accepted {
				return
			}
			var err error
			p.Document, err = p.Relink(map[string]project.Source{path: sourcesAt(h.t, path)[0]})
			must(h.t, err)
			for i, page := range p.Document.Pages {
				if page.Master.Path == path {
					h.correct(p, i)
				}
			}
		})
		h.export(false, h.command(box, out))
	case "retouch":
		if names := slices.Sorted(maps.Keys(h.outputs())); len(names) > 0 {
			name := pick(h, names...)
			h.steps = append(h.steps, "retouch "+name)
			flip(h.t, "out/"+name, 1+h.random.IntN(len(read(h.t, "out/"+name))))
			h.retouched[name] = contents(h.t, "out")[name]
		}
	case "split":
		h.editPage(box, "split", func(p *project.Project, i int) {
			gutter := geometry.Gutter{Top: geometry.Point{X: halfWidth}, Bottom: geometry.Point{X: halfWidth, Y: scanHeight}}
			p.Document = p.Split(map[int]geometry.Gutter{p.Document.Pages[i].ID: gutter}, pick(h, false, true))
		})
	case "join":
		h.editPage(box, "join all", func(p *project.Project, _ int) { p.Document = p.Document.Join(p.Document.All()) })
	case "remove":
		h.editPage(box, "remove", func(p *project.Project, i int) {
			if len(p.Document.Pages) > 2 {
				p.Document = p.Document.Without([]int{i})
			}
		})
	case "clear":
		h.steps = append(h.steps, "delete the outputs")
		must(h.t, os.RemoveAll("out"))
		clear(h.retouched)
	}
}

var histories = flag.Uint64("histories", 12, "how many random histories of exports to try")

// Nothing that the user made is lost, no page carries another's corrections, success means
// that every page is there, and a run that finds only its own pages is not refused.
func TestRandomHistoriesOfExports(t *testing.T) {
	const steps = 30
	otsu, err := processing.Find("otsu")
	must(t, err)
	for seed := range *histories {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			inNewFolder(t)
			h := &history{t: t, random: rand.New(rand.NewPCG(seed, 26)), lastScan: sharedScan, numbers: map[string]int{}, retouched: map[string]string{}}
			for _, box := range []string{"a", "b"} {
				h.scan(box+"/scans/0.pgm", sharedScan)
				for i := range 3 {
					h.newScan(fmt.Sprintf("%s/scans/%d.pgm", box, i+1))
				}
				edit(t, box+"/p.inklift", func(p *project.Project) {
					p.Document = p.Add(sourcesAt(t, h.scansOf(box)...))
					p.Document.Settings = recipe.Recipe{Method: otsu, Raw: true}
					for i := range p.Document.Pages {
						h.correct(p, i)
					}
					h.stamp(p)
				})
			}
			for range steps {
				h.step()
			}
		})
	}
}
