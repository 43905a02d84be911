package batch

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"inklift/app/recipe"
	"inklift/processing/codec/textlayer"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/need"
)

const side = 100

// pagesFor writes n masters, each of one grey level that is its index, for a method that calls visit.
func pagesFor(t *testing.T, n int, visit func(index int)) []Page {
	t.Helper()
	probe := &method.Method{Name: "probe", Run: func(_ context.Context, in *method.Input) (*method.Result, error) {
		visit(int(in.Gray.Pix[0]))
		return &method.Result{Ink: raster.NewBitmap(side, side)}, nil
	}}
	folder, pages := t.TempDir(), make([]Page, n)
	for i := range pages {
		name := fmt.Sprintf("%d.pgm", i)
		pages[i] = Page{Path: filepath.Join(folder, name), Rel: name, Count: 1, Recipe: recipe.Recipe{Method: probe, Raw: true}}
		data := append(fmt.Appendf(nil, "P5 %d %d 255 ", side, side), bytes.Repeat([]byte{byte(i)}, side*side)...)
		if err := os.WriteFile(pages[i].Path, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return pages
}

func statuses(ctx context.Context, t *testing.T, pages []Page, options Options) (got []Status) {
	t.Helper()
	report, err := Run(ctx, pages, options)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range report.Entries {
		got = append(got, entry.Status)
	}
	return got
}

func TestJobsAndMemoryBoundThePagesInHand(t *testing.T) {
	const onePage = side * side * 12
	for _, c := range []struct {
		jobs   int
		memory int64
		want   int
	}{{3, 0, 3}, {8, 2.5 * onePage, 2}, {8, 1, 1}} {
		for _, out := range []string{"folder", "book.tif"} {
			var mutex sync.Mutex
			var now, most int
			full := make(chan struct{})
			fill := sync.OnceFunc(func() { time.AfterFunc(30*time.Millisecond, func() { close(full) }) }) // time for one too many to start
			pages := pagesFor(t, 9, func(int) {
				mutex.Lock()
				now++
				if most = max(most, now); now == c.want {
					fill()
				}
				mutex.Unlock()
				<-full
				mutex.Lock()
				now--
				mutex.Unlock()
			})
			var peak int64
			got := statuses(t.Context(), t, pages, Options{
				Out: filepath.Join(t.TempDir(), out), Jobs: c.jobs, Memory: c.memory, InHand: func(bytes int64) { peak = max(peak, bytes) },
			})
			if most != c.want || peak != int64(c.want)*onePage || slices.ContainsFunc(got, func(s Status) bool { return s != Written }) {
				t.Errorf("%+v to %s: %d pages and %d bytes at once, %v", c, out, most, peak, got)
			}
		}
	}
}

func TestAFaultCostsOnePage(t *testing.T) {
	pages := pagesFor(t, 3, func(index int) {
		if index == 1 {
			panic("a fault")
		}
	})
	for _, out := range []string{"folder", "book.tif"} {
		options := Options{Out: filepath.Join(t.TempDir(), out)}
		for _, others := range []Status{Written, Skipped} {
			if got := statuses(t.Context(), t, pages, options); !slices.Equal(got, []Status{others, Failed, others}) {
				t.Errorf("%s: %v", out, got)
			}
		}
	}
}

func TestCancelling(t *testing.T) {
	for out, want := range map[string][]Status{"": {Written, Written, Cancelled, Cancelled}, "book.tif": slices.Repeat([]Status{Cancelled}, 4)} {
		ctx, cancel := context.WithCancel(t.Context())
		folder := t.TempDir()
		got := statuses(ctx, t, pagesFor(t, 4, func(int) {}), Options{Out: filepath.Join(folder, out), Jobs: 1, Progress: func(p Progress) {
			if p.Done == 2 {
				cancel()
			}
		}})
		cancel()
		files, _ := os.ReadDir(folder)
		if !slices.Equal(got, want) || len(files) != strings.Count(fmt.Sprint(want), string(Written)) {
			t.Errorf("to %q: %v, and %d files", out, got, len(files))
		}
	}
}

func TestCancellingWhileTextIsRecognisedLeavesNothing(t *testing.T) {
	languages, err := Languages(t.Context())
	if err != nil || len(languages) == 0 {
		need.Missing(t, "tesseract")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	folder := t.TempDir()
	options := Options{Out: folder, Grey: true, OCR: languages[0], Text: textlayer.Formats(), Manifest: true, Progress: func(p Progress) {
		if p.Recognising {
			cancel()
		}
	}}
	got := statuses(ctx, t, pagesFor(t, 1, func(int) {}), options)
	if files, _ := os.ReadDir(folder); got[0] != Cancelled || len(files) > 0 {
		t.Errorf("it was %s, and left %v", got[0], files)
	}
}

func TestAMasterThatChangesUnderTheRunIsNotExported(t *testing.T) {
	var pages []Page
	pages = pagesFor(t, 1, func(int) {
		if err := os.WriteFile(pages[0].Path, []byte("P5 1 1 255 x"), 0o666); err != nil {
			t.Error(err)
		}
	})
	if got := statuses(t.Context(), t, pages, Options{Out: t.TempDir()}); got[0] != Failed {
		t.Errorf("it was %s", got[0])
	}
}

func TestAnInputThatIsSavedAgainOrMissingStaysProtected(t *testing.T) {
	out := t.TempDir()
	saved, missing := filepath.Join(out, "1.tif"), filepath.Join(out, "2.tif")
	save := func(text string) {
		if err := os.WriteFile(saved, []byte(text), 0o666); err != nil {
			t.Error(err)
		}
	}
	save("a master")
	pages := pagesFor(t, 3, func(int) { save("a master, retouched") })
	got := statuses(t.Context(), t, pages, Options{Out: out, Overwrite: true, Jobs: 1, Protect: []string{saved, missing}})
	if !slices.Equal(got, []Status{Written, Failed, Failed}) {
		t.Errorf("got %v", got)
	}
}

func TestProgressCountsEveryPageOnce(t *testing.T) {
	var seen []Progress
	pages := pagesFor(t, 5, func(int) { time.Sleep(time.Millisecond) })
	statuses(t.Context(), t, pages, Options{Out: t.TempDir(), Progress: func(p Progress) { seen = append(seen, p) }})
	for i, p := range seen {
		if between := i > 0 && i < 5; p.Done != i || p.Total != 5 || (p.Left > 0) != between {
			t.Errorf("call %d: %+v", i, p)
		}
	}
	if len(seen) != 6 {
		t.Errorf("%d calls", len(seen))
	}
}

func TestCSVCellsStayText(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1.tif": "'=1+1.tif", "@a": "'@a", " -2": " '-2", "a;=1": "a;'=1", "a\t+1": "a\t'+1", "a-b=c.tif": "a-b=c.tif", "a,\"b\"\nc": "a,\"b\"\nc",
	} {
		data, err := (&Report{Entries: []Entry{{Source: text, Error: text}}}).CSV()
		if err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
		if err != nil || len(rows) != 2 || rows[1][0] != want || rows[1][4] != want {
			t.Errorf("%q gives %q, %v", text, rows, err)
		}
	}
}

func TestMarksAndChartsAreDrawn(t *testing.T) {
	is := func(picture raster.Picture, x, y int, want color.RGBA) bool { return picture.Std().At(x, y) == want }
	marked := drawView(method.View{Picture: raster.NewGray(40, 40), Boxes: []image.Rectangle{image.Rect(5, 5, 20, 20)}, Points: []image.Point{{30, 30}, {99, 99}}})
	if !is(marked, 5, 10, boxColor) || !is(marked, 10, 19, boxColor) || is(marked, 10, 10, boxColor) || !is(marked, 30, 30, pointColor) {
		t.Error("the marks are not where they belong")
	}
	chart := drawView(method.View{Chart: &method.Chart{Bars: []float64{1, 4, 0}, First: 7, Marker: 9, Setting: &setting.Setting{}}})
	if !is(chart, 100, 380, barColor) || is(chart, 100, 200, barColor) || !is(chart, 400, 40, barColor) || !is(chart, 672, 200, pointColor) {
		t.Error("the bars or the marker are not where they belong")
	}
	for _, bars := range [][]float64{nil, {0, 0}} {
		if empty := drawView(method.View{Chart: &method.Chart{Bars: bars}}); is(empty, 100, 391, barColor) {
			t.Errorf("%v has a bar", bars)
		}
	}
}
