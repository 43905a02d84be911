package cleanup_test

import (
	"context"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"inklift/processing/cleanup"
	"inklift/processing/combined"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/processing/threshold"
	"inklift/testkit/corpus"
)

// checkScores takes a scan through Prepare, a method of each family and Finish.
func checkScores(t *testing.T, name string, scan *raster.Image, truth *raster.Bitmap, least float64) {
	t.Helper()
	p := must(cleanup.Prepare(t.Context(), scan.Luma(), scan, nil, cleanup.Known{}))
	for _, m := range append([]*method.Method{combined.Method}, threshold.Methods...) {
		if !slices.Contains([]string{"combined", "otsu", "sauvola", "wolf", "su"}, m.Name) {
			continue
		}
		ink, _ := finish(t, must(m.Run(t.Context(), &method.Input{Gray: p.Gray, Color: p.Color})).Ink, p.Bed, nil)
		if score := metric.FMeasure(ink, truth); score < least || p.Blank {
			t.Errorf("%s: decided %q, and %s scores %.1f", name, decided(p), m.Name, score)
		}
	}
}

func TestHardPages(t *testing.T) {
	for name, want := range map[string]string{
		"blank": "blank", "flat": "blank", "black-frame": "bed", "negative": "negative",
		"faded": "faded", "gutter": "shadow", "high-resolution": "", "highlighter": "highlighter",
	} {
		scan := corpus.PNG(t, "inputs", "hard", name+".png")
		if got := decided(must(cleanup.Prepare(t.Context(), scan.Luma(), scan, nil, cleanup.Known{}))); got != want {
			t.Errorf("%s: decided %q, want %q", name, got, want)
		}
		if want != "blank" {
			checkScores(t, name, scan, corpus.PNG(t, "inputs", "hard", name+".truth.png").Luma().Threshold(127), 85)
		}
	}
}

func printedPage() (page *raster.Gray, truth *raster.Bitmap) {
	letters := lettering(700, 420, strings.Repeat("Sphinx of black quartz, judge my vow, in ink.\n", 8), 32, image.Pt(15, 45))
	return inked(paper(700, 420, 3), letters, 160), letters.Threshold(127)
}

func faded(g *raster.Gray) *raster.Gray {
	return paint(g.W, g.H, func(x, y int) float64 { return 160 + float64(g.At(x, y))/5 })
}

// shadowed darkens a page towards a binding on its left, in its middle or at its foot.
func shadowed(g *raster.Gray, place int) *raster.Gray {
	return paint(g.W, g.H, func(x, y int) float64 {
		away := [3]float64{float64(x) / float64(g.W), 2 * math.Abs(float64(x)/float64(g.W)-0.5), 1 - float64(y)/float64(g.H)}[place%3]
		return float64(g.At(x, y)) * (1 - 0.75*math.Exp(-away/0.08))
	})
}

// The share of red, green and blue that pink, blue, green and orange pens let through.
var pens = [][3]float64{{1, 0.5, 0.68}, {0.45, 0.75, 0.98}, {0.45, 0.92, 0.5}, {1, 0.62, 0.25}}

func highlighted(scan *raster.Image, pen [3]float64) *raster.Image {
	red, green, blue := scan.RGB()
	planes := []*raster.Gray{red, green, blue}
	for i, plane := range planes {
		band := image.Rect(plane.W/8, plane.H*2/5, plane.W*7/8, plane.H*3/5)
		planes[i] = paint(plane.W, plane.H, func(x, y int) float64 {
			if image.Pt(x, y).In(band) {
				return pen[i] * float64(plane.At(x, y))
			}
			return float64(plane.At(x, y))
		})
	}
	return raster.NewImage(planes...)
}

func TestWritingSurvivesFadingShadowAndHighlighter(t *testing.T) {
	page, truth := printedPage()
	checkScores(t, "faded", raster.NewImage(faded(page)), truth, 80)
	for place := range 3 {
		checkScores(t, "shadow", raster.NewImage(shadowed(page, place)), truth, 80)
	}
	for _, pen := range pens {
		checkScores(t, "highlighter", highlighted(raster.NewImage(page), pen), truth, 80)
	}
}

func TestInkIsNotTakenForBedShadowOrHighlighter(t *testing.T) {
	page, _ := printedPage()
	overlay := func(tone func(x, y int) (float64, bool)) *raster.Gray {
		return paint(page.W, page.H, func(x, y int) float64 {
			if level, covers := tone(x, y); covers {
				return level
			}
			return float64(page.At(x, y))
		})
	}
	title, noise := lettering(page.W, page.H, "WHITE ON BLACK", 70, image.Pt(40, 80)), corpus.Noise(1, 40, 40)
	red := overlay(func(x, y int) (float64, bool) { return 60, title.At(x, y) < 128 || y > 380 && y < 400 })
	for name, scan := range map[string]*raster.Image{
		"a black banner": raster.NewImage(overlay(func(x, y int) (float64, bool) { return 230 - 0.85*float64(title.At(x, y)), y < 110 })),
		"a black bar":    raster.NewImage(overlay(func(x, _ int) (float64, bool) { return 30, x > 300 && x < 330 })),
		"a picture":      raster.NewImage(overlay(func(x, y int) (float64, bool) { return float64(noise.At(x/20, y/20)), x < 200 })),
		"red ink":        raster.NewImage(overlay(func(x, y int) (float64, bool) { return 190, red.At(x, y) == 60 }), red, red),
	} {
		if got := decided(must(cleanup.Prepare(t.Context(), scan.Luma(), scan, nil, cleanup.Known{}))); got != "" {
			t.Errorf("%s: decided %q", name, got)
		}
	}
}

func TestEachDecisionCanBeOverridden(t *testing.T) {
	page, _ := printedPage()
	onBed, _, _ := beds[0].lay(page, nil)
	folio := inked(paper(700, 420, 3), lettering(700, 420, "47", 40, image.Pt(300, 90)), 150)
	scans := map[*setting.Setting]*raster.Image{
		cleanup.Negative:    raster.NewImage(page.Invert()),
		cleanup.Bed:         raster.NewImage(onBed),
		cleanup.Blank:       raster.NewImage(paper(300, 200, 3)),
		cleanup.Shadow:      raster.NewImage(shadowed(page, 0)),
		cleanup.Highlighter: highlighted(raster.NewImage(page), pens[0]),
		cleanup.Sparse:      raster.NewImage(folio),
		cleanup.Faded:       raster.NewImage(faded(page)),
	}
	for _, s := range cleanup.Decisions {
		scan := scans[s]
		master := scan.EachPlane((*raster.Gray).Clone)
		run := func(values setting.Values) *cleanup.Prepared {
			return must(cleanup.Prepare(t.Context(), scan.Luma(), scan, values, cleanup.Known{}))
		}
		if p := run(nil); decided(p) != s.Key || p.Decided[0].Note.Kind == "" || !p.Estimates.On(s) || len(p.Estimates) != len(cleanup.Decisions) {
			t.Errorf("%s left alone: decided %v, estimates %v", s.Key, p.Decided, p.Estimates)
		} else if s != cleanup.Highlighter && !slices.Equal(p.Color.Luma().Pix, p.Gray.Pix) {
			t.Errorf("%s did not reach the colour page", s.Key)
		}
		if p := run(setting.Values{s.Key: 0}); p.Estimates.On(s) || s != cleanup.Blank && p.Color != scan {
			t.Errorf("%s turned off: estimates %v, or the page changed", s.Key, p.Estimates)
		}
		if p := run(setting.Values{s.Key: 1}); !p.Estimates.On(s) || p.Decided != nil {
			t.Errorf("%s turned on: decided %q, estimates %v", s.Key, decided(p), p.Estimates)
		}
		if !slices.Equal(master.Planes[0].Pix, scan.Planes[0].Pix) {
			t.Errorf("%s wrote to its input", s.Key)
		}
	}
	for _, s := range []*setting.Setting{cleanup.Negative, cleanup.Blank, cleanup.Sparse, cleanup.Faded} {
		if p := prepare(t, page, setting.Values{s.Key: 1}); !p.Estimates.On(s) {
			t.Errorf("%s cannot be forced on a plain page", s.Key)
		}
	}
	pale, _, outside := surround{left: 50, tone: 150}.lay(page, nil)
	if share(prepare(t, pale, nil).Bed, outside) != 0 || share(prepare(t, pale, setting.Values{"bed": 1}).Bed, outside) != 1 {
		t.Error("a pale bed must go only on request")
	}
}

func TestADrawnOutlineTakesThePlaceOfTheFoundOne(t *testing.T) {
	page, _ := printedPage()
	scan, ink, outside := beds[0].lay(page, page.Threshold(100))
	within := func(values setting.Values, outline []image.Point) *cleanup.Prepared {
		return must(cleanup.Prepare(t.Context(), scan, nil, values, cleanup.Known{Outline: outline}))
	}
	found := prepare(t, scan, nil)
	if again := within(nil, found.Outline); !again.Bed.Equal(found.Bed) || share(found.Bed, outside) != 1 || share(found.Bed, ink) != 0 {
		t.Errorf("the outline %v does not give the mask that was found", found.Outline)
	}
	drawn := []image.Point{{-50, 100}, {400, 100}, {400, 300}, {-50, 300}}
	want := raster.NewBitmap(scan.W, scan.H)
	want.Fill(image.Rect(0, 100, 400, 300), true)
	if p := within(nil, drawn); !p.Bed.Equal(want.Invert()) || !slices.Equal(p.Outline, drawn) || !p.Estimates.On(cleanup.Bed) || p.Decided != nil {
		t.Errorf("decided %q, with the outline %v", decided(p), p.Outline)
	}
	if p := within(setting.Values{"bed": 0}, drawn); p.Bed != nil || p.Outline != nil {
		t.Error("an outline was used with bed off")
	}
	if p := within(nil, []image.Point{{-9, -9}, {-5, -9}, {-5, -5}}); p.Bed.Count() != len(scan.Pix) {
		t.Error("an outline beside the page left some of it")
	}
}

func TestOddPages(t *testing.T) {
	forced := setting.Values{"negative": 1, "bed": 1, "blank": 0, "shadow": 1, "highlighter": 1, "sparse": 1, "faded": 1}
	tidy := setting.Values{"despeckle": 400, "holes": 400, "weight": -5}
	for _, size := range []image.Point{{1, 1}, {1, 300}, {2, 2}, {300, 1}, {21, 33}, {65, 64}, {700_000, 1}, {301, 203}} {
		black := raster.NewGray(size.X, size.Y)
		for _, g := range []*raster.Gray{black, black.Invert(), corpus.Noise(1, size.X, size.Y)} {
			for _, values := range []setting.Values{nil, forced} {
				p := must(cleanup.Prepare(t.Context(), g, raster.NewImage(g, g.Invert(), g), values, cleanup.Known{}))
				if ink, _ := finish(t, p.Gray.Threshold(60), p.Bed, tidy); ink.Bounds() != g.Bounds() {
					t.Errorf("a page of %v became %v", size, ink.Bounds())
				}
			}
		}
	}
}

func TestPrepareStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := cleanup.Prepare(ctx, paper(300, 200, 3), nil, nil, cleanup.Known{}); err == nil {
		t.Error("no error")
	}
}

func BenchmarkPrepare(b *testing.B) {
	page := corpus.A4(b)
	onBed, _, _ := beds[0].lay(page, nil)
	for name, scan := range map[string]*raster.Image{
		"plain": raster.NewImage(page), "colour": raster.NewImage(page, page, page),
		"bed": raster.NewImage(onBed), "blank": raster.NewImage(paper(page.W, page.H, 3)),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(cleanup.Prepare(b.Context(), scan.Planes[0], scan, nil, cleanup.Known{}))
			}
		})
	}
}
