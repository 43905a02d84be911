package strokewidth

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"inklift/internal/cache"
	"inklift/processing/filter"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/note"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func binarize(tb testing.TB, in method.Input) *method.Result {
	tb.Helper()
	result, err := Method.Run(tb.Context(), &in)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func stage(t *testing.T, result *method.Result, name string) method.View {
	t.Helper()
	view, err := result.Views[name](t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return view
}

// written returns grainy, unevenly lit paper whose left two thirds hold strokes
// five pixels wide and contrast levels dark, and the truth.
func written(contrast int) (*raster.Gray, *raster.Bitmap) {
	page, truth := corpus.Noise(1, 600, 400), raster.NewBitmap(600, 400)
	for y := 10; y < 380; y += 40 {
		for x := 10; x < 390; x += 22 {
			truth.Fill(image.Rect(x, y, x+5, y+24), true)
			truth.Fill(image.Rect(x, y+x%17, x+15, y+x%17+5), true)
		}
	}
	for i, noise := range page.Pix {
		page.Pix[i] = uint8(230 - i/page.W/10 + int(noise&3+noise>>2&3+noise>>4&3))
		if truth.At(i%page.W, i/page.W) {
			page.Pix[i] -= uint8(contrast)
		}
	}
	return page, truth
}

var (
	aWord   = image.Rect(50, 40, 210, 120)
	aMargin = image.Rect(450, 100, 590, 200)
)

func listedPatches(t *testing.T) map[string]image.Rectangle {
	t.Helper()
	table, err := os.ReadFile(corpus.Path(t, "dibco", "2009", "patches.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	patches := map[string]image.Rectangle{}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		var name string
		var x, y, w, h int
		if _, err := fmt.Sscan(line, &name, &x, &y, &w, &h); err != nil {
			t.Fatal(err)
		}
		patches[name] = image.Rect(x, y, x+w, y+h)
	}
	return patches
}

// clearWords returns n rectangles, spread over the page, in which the truth has
// a word's worth of ink that Otsu's method alone can find.
func clearWords(page corpus.Page, n int) []image.Rectangle {
	var all []image.Rectangle
	for y := 0; y+70 <= page.Gray.H; y += 30 {
		for x := 0; x+130 <= page.Gray.W; x += 50 {
			box := image.Rect(x, y, x+130, y+70)
			if truth := page.Truth.Crop(box); truth.Count() > 130*70/15 && metric.FMeasure(newSample(scaledPage{page.Gray, 1}, box).ink, truth) > 85 {
				all = append(all, box)
			}
		}
	}
	chosen := make([]image.Rectangle, n)
	for i := range chosen {
		chosen[i] = all[i*(len(all)-1)/(n-1)]
	}
	return chosen
}

func TestAnyClearWordOn2009(t *testing.T) {
	const others = 8
	listed, pages := listedPatches(t), corpus.Set(t, "2009")
	scores := make([][]float64, 2+others) // the listed patch, its own choice, then other words
	publishedMean := 0.0
	for _, page := range pages {
		in := method.Input{Gray: page.Gray, Shown: true, Cache: new(cache.Store)}
		for i, patch := range append([]image.Rectangle{listed[page.Name], {}}, clearWords(page, others)...) {
			in.Patch = patch
			result := binarize(t, in)
			if result.Hint != "" {
				t.Errorf("%s, patch %v: %s", page.Name, patch, result.Hint)
			}
			scores[i] = append(scores[i], metric.FMeasure(result.Ink, page.Truth))
		}
		in.Patch, in.Values = listed[page.Name], setting.Values{published.Key: 1}
		publishedMean += metric.FMeasure(binarize(t, in).Ink, page.Truth) / float64(len(pages))
	}
	for i, column := range scores {
		mean := 0.0
		for _, score := range column {
			mean += score / float64(len(column))
		}
		t.Logf("choice %d: mean %.2f, worst page %.2f", i, mean, slices.Min(column))
		if mean < 89 || slices.Min(column) < 80 {
			t.Errorf("choice %d: want a mean of 89 and no page under 80, got %.1f", i, column)
		}
	}
	t.Logf("as published: mean %.2f", publishedMean)
	if publishedMean < 78 || publishedMean > 86 {
		t.Errorf("as published the mean is %.1f; the paper has 85.5, and other patches go down to 78", publishedMean)
	}
}

func TestHardPages(t *testing.T) {
	for _, name := range []string{"blank", "flat", "faded", "gutter", "high-resolution", "highlighter", "black-frame"} {
		page := corpus.PNG(t, "inputs", "hard", name+".png").Luma()
		truth := corpus.PNG(t, "inputs", "hard", name+".truth.png").Luma().Threshold(127)
		ink := binarize(t, method.Input{Gray: page}).Ink
		if name == "black-frame" { // the frame itself is for the clean-up to remove
			var text image.Rectangle
			for i := range page.Pix {
				if x, y := i%page.W, i/page.W; truth.At(x, y) {
					text = text.Union(image.Rect(x, y, x+1, y+1))
				}
			}
			ink, truth = ink.Crop(text), truth.Crop(text)
		}
		score := metric.FMeasure(ink, truth)
		t.Logf("%s: %.1f", name, score)
		if score < 85 {
			t.Errorf("%s: the F-measure is %.1f", name, score)
		}
	}
}

func TestRealMarginsGetAHint(t *testing.T) {
	for _, page := range corpus.Set(t, "2009") {
		in := method.Input{Gray: page.Gray, Shown: true, Cache: new(cache.Store)}
		tried := 0
		for i := 0; i < page.Gray.W/100*(page.Gray.H/60) && tried < 8; i++ {
			in.Patch = image.Rect(0, 0, 100, 60).Add(image.Pt(i%(page.Gray.W/100)*100, i/(page.Gray.W/100)*60))
			if page.Truth.Crop(in.Patch.Inset(-4)).Count() > 0 {
				continue
			}
			tried++
			result := binarize(t, in)
			// A blot is ink, though the truth leaves it out, and does no harm.
			if score := metric.FMeasure(result.Ink, page.Truth); score < 80 && result.Hint == "" || result.Ink.Count() > len(page.Gray.Pix)/4 {
				t.Errorf("%s, patch %v: F-measure %.1f, hint %q", page.Name, in.Patch, score, result.Hint)
			}
		}
	}
}

func TestPatchesAndHints(t *testing.T) {
	page, truth := written(110)
	own := binarize(t, method.Input{Gray: page}).Patch
	if truth.Crop(own).Count() < 500 {
		t.Fatalf("its own choice %v holds no word", own)
	}
	overhanging := image.Rect(-30, -30, 140, 80)
	for _, c := range []struct {
		patch, used image.Rectangle
		hint        note.Kind
	}{
		{image.Rectangle{}, own, ""},
		{aWord, aWord, ""},
		{overhanging, overhanging.Intersect(page.Bounds()), ""},
		{aMargin, own, note.PatchEmpty},
		{image.Rect(700, 0, 800, 80), own, note.PatchOutside},
		{image.Rect(8, 8, 13, 30), own, note.PatchTiny},
	} {
		result := binarize(t, method.Input{Gray: page, Patch: c.patch})
		if score := metric.FMeasure(result.Ink, truth); result.Patch != c.used || result.Hint != c.hint || score < 99 {
			t.Errorf("patch %v: used %v, hint %q, F-measure %.1f", c.patch, result.Patch, result.Hint, score)
		}
	}
}

func TestAPalePatchIsHonouredWithAHint(t *testing.T) {
	page, truth := written(170)
	pale, _ := written(68)
	copy(page.Pix[:120*page.W], pale.Pix)
	result := binarize(t, method.Input{Gray: page, Patch: aWord})
	if score := metric.FMeasure(result.Ink, truth); result.Patch != aWord || result.Hint != note.PatchPale || score < 99 {
		t.Errorf("used %v, hint %q, F-measure %.1f", result.Patch, result.Hint, score)
	}
}

func TestTrainingCarriesOver(t *testing.T) {
	page, _ := written(150)
	first := binarize(t, method.Input{Gray: page, Patch: aWord})
	again := binarize(t, method.Input{Gray: page, Training: first.Training})
	if !again.Ink.Equal(first.Ink) || again.Training != first.Training || !again.Patch.Empty() {
		t.Error("the training alone gives another result than its patch")
	}
	faded, truth := written(45)
	if score := metric.FMeasure(binarize(t, method.Input{Gray: faded, Training: first.Training}).Ink, truth); score < 98 {
		t.Errorf("on a faded page the F-measure is %.1f", score)
	}
	verso, _ := written(22)
	if result := binarize(t, method.Input{Gray: verso, Training: first.Training}); result.Ink.Count() > 0 || result.Hint != note.PatchUnlike {
		t.Errorf("a leaf that only shows through has %d pixels of ink and the hint %q", result.Ink.Count(), result.Hint)
	}
	for _, damaged := range []method.Training{{}, {Widths: []float64{1}}, {Widths: []float64{0, 1}, Contrast: 90}, {Widths: []float64{1, math.NaN()}, Contrast: 90}} {
		if binarize(t, method.Input{Gray: page, Training: &damaged}).Patch.Empty() {
			t.Errorf("%v was trusted", damaged)
		}
	}
}

func TestStagesExplainTheResult(t *testing.T) {
	page := corpus.One(t, "2009", "H04").Gray
	patch := image.Rect(40, 280, 200, 360)
	for _, values := range []setting.Values{{}, {published.Key: 1}, {offset.Key: 15}} {
		result := binarize(t, method.Input{Gray: page, Patch: patch, Values: values})
		shown := stage(t, result, "patch")
		if !shown.Detail || !slices.Equal(widthHistogram(shown.Picture.(*raster.Bitmap), deepest), stage(t, result, "histogram").Chart.Bars) {
			t.Errorf("%v: the histogram is not that of the patch", values)
		}
		regions := stage(t, result, "partition")
		covered, area := raster.NewBitmap(page.W, page.H), 0
		for _, box := range regions.Boxes {
			covered.Fill(box, true)
			area += box.Dx() * box.Dy()
		}
		if area != len(page.Pix) || covered.Count() != area || len(regions.Points) == 0 {
			t.Errorf("%v: %d boxes cover %d pixels, with %d points", values, len(regions.Boxes), area, len(regions.Points))
		}
		thresholds := stage(t, result, "surface").Picture.(*raster.Gray)
		for i, level := range regions.Picture.(*raster.Gray).Pix {
			if result.Ink.At(i%page.W, i/page.W) != (level <= thresholds.Pix[i]) {
				t.Fatalf("%v: pixel %d disagrees with the surface", values, i)
			}
		}
	}
}

func TestAwkwardPages(t *testing.T) {
	text, _ := written(110)
	pages := []*raster.Gray{text.Crop(image.Rect(0, 0, 600, 40)), text.Crop(image.Rect(5, 5, 25, 25)), text.Halve(), text.Crop(aMargin)}
	for _, size := range [][2]int{{1, 1}, {2, 1}, {1, 5000}, {5000, 1}, {33, 33}, {700, 500}} {
		black := raster.NewGray(size[0], size[1])
		pages = append(pages, corpus.Noise(3, size[0], size[1]), black, black.Invert())
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, page := range pages {
		for _, values := range []setting.Values{{}, {published.Key: 1, smallestRegion.Key: smallestRegion.Min}} {
			in := method.Input{Gray: page, Values: values, Patch: image.Rect(0, 0, 30, 30)}
			runtime.GOMAXPROCS(1)
			alone := binarize(t, in)
			runtime.GOMAXPROCS(5)
			result := binarize(t, in)
			if !result.Ink.Equal(alone.Ink) || !usable(result.Training) || len(stage(t, result, "partition").Boxes) > mostRegions {
				t.Errorf("%d×%d, %v: it depends on the cores, or learned nothing, or split too often", page.W, page.H, values)
			}
			if slices.Min(page.Pix) == slices.Max(page.Pix) && (result.Ink.Count() > 0 || result.Hint == "") {
				t.Errorf("%d×%d, %v: a flat page has ink or no hint", page.W, page.H, values)
			}
			for _, s := range Method.Stages {
				if view := stage(t, result, s.Name); view.Chart == nil && view.Picture.Bounds().Empty() {
					t.Errorf("%d×%d: the stage %s is empty", page.W, page.H, s.Name)
				}
			}
		}
	}
}

func TestBlankPaperStaysBlank(t *testing.T) {
	grainy, _ := written(0)
	mottled, err := filter.Gaussian(t.Context(), corpus.Noise(1, 600, 400), 3)
	if err != nil {
		t.Fatal(err)
	}
	for name, page := range map[string]*raster.Gray{"grainy": grainy, "mottled": mottled} {
		for _, values := range []setting.Values{{}, {published.Key: 1}} {
			result := binarize(t, method.Input{Gray: page, Values: values})
			if result.Ink.Count() > len(page.Pix)/2000 || result.Hint != note.NoWord {
				t.Errorf("%s, %v: %d pixels of ink, hint %q", name, values, result.Ink.Count(), result.Hint)
			}
		}
	}
}

func TestMovingThePatchKeepsTheNormalizedPage(t *testing.T) {
	page, _ := written(110)
	in := method.Input{Gray: page, Shown: true, Cache: new(cache.Store)}
	first := binarize(t, in)
	in.Patch = aWord
	if stage(t, binarize(t, in), "normalized").Picture != stage(t, first, "normalized").Picture {
		t.Error("the page was normalized again")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Method.Run(ctx, &in); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}

func BenchmarkRun(b *testing.B) {
	for name, page := range map[string]*raster.Gray{"A4": corpus.A4(b), "noise": corpus.Noise(1, 2480, 3508)} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				binarize(b, method.Input{Gray: page})
			}
		})
	}
}

func BenchmarkMovePatch(b *testing.B) {
	in := method.Input{Gray: corpus.A4(b), Shown: true, Cache: new(cache.Store)}
	binarize(b, in)
	for i := 0; b.Loop(); i++ {
		in.Patch = image.Rect(40, 280, 200, 360).Add(image.Pt(i%50, 0))
		binarize(b, in)
	}
}
