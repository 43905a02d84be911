package tune

import (
	"context"
	"errors"
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// written returns a grainy page of dark crosses, which are the truth, and of
// paler ones that show through.
func written(w, h int) (*raster.Gray, *raster.Bitmap) {
	random := rand.New(rand.NewPCG(1, 2))
	front, back := raster.NewBitmap(w, h), raster.NewBitmap(w, h)
	for y := 8; y < h; y += 32 {
		for x := 8; x < w; x += 24 {
			side := []*raster.Bitmap{front, front, back}[random.IntN(3)]
			side.Fill(image.Rect(x+6, y, x+10, y+12+random.IntN(10)), true)
			side.Fill(image.Rect(x, y+6, x+16, y+9), true)
		}
	}
	page := raster.NewGray(w, h)
	for i := range page.Pix {
		tone := 205
		if front.At(i%w, i/w) {
			tone = 60
		} else if back.At(i%w, i/w) {
			tone = 110
		}
		page.Pix[i] = uint8(tone + random.IntN(17))
	}
	return page, front
}

func example(page *raster.Gray, truth *raster.Bitmap, area image.Rectangle) Example {
	return Example{Master: raster.NewImage(page), Base: recipe.Default(), Area: area, Truth: truth.Crop(area)}
}

func methods(tb testing.TB, names ...string) []*method.Method {
	tb.Helper()
	var found []*method.Method
	for _, name := range names {
		m, err := processing.Find(name)
		if err != nil {
			tb.Fatal(err)
		}
		found = append(found, m)
	}
	return found
}

func inkOf(tb testing.TB, e Example, r recipe.Recipe) *raster.Bitmap {
	tb.Helper()
	result, err := chain.Once(tb.Context(), e.Master, r)
	if err != nil {
		tb.Fatal(err)
	}
	return result.Ink
}

// search checks what holds for every search.
func search(t *testing.T, e Example) []Match {
	t.Helper()
	last, end := -1, 0
	matches, err := Search(t.Context(), e, func(done, total int) {
		if done < last || done > total {
			t.Errorf("progress went from %d to %d of %d", last, done, total)
		}
		last, end = done, total
	})
	if err != nil {
		t.Fatal(err)
	}
	if last != end || len(matches) == 0 || len(matches) > offered {
		t.Fatalf("%d matches, with progress at %d of %d", len(matches), last, end)
	}
	for i, m := range matches {
		if got := metric.FMeasure(inkOf(t, e, m.Recipe).Crop(e.Area), e.Truth); got != m.Score {
			t.Errorf("%s is said to score %v, but its page scores %v", m.Recipe.Describe(), m.Score, got)
		}
		if slices.ContainsFunc(matches[:i], func(before Match) bool { return before.Score < m.Score || before.Recipe.Method == m.Recipe.Method }) {
			t.Errorf("match %d, %s, is out of order or repeats a method", i, m.Recipe.Describe())
		}
	}
	return matches
}

func TestLearnsToDropWhatShowsThrough(t *testing.T) {
	page, truth := written(500, 400)
	e := example(page, truth, image.Rect(200, 150, 320, 250))
	matches := search(t, e)
	before, after := metric.FMeasure(inkOf(t, e, e.Base), truth), metric.FMeasure(inkOf(t, e, matches[0].Recipe), truth)
	if before > 90 || after < 99 {
		t.Errorf("the page went from %.1f to %.1f with %s", before, after, matches[0].Recipe.Describe())
	}
}

func TestDistrustsWhatOnlyFitsTheExample(t *testing.T) {
	page, truth := written(600, 400)
	for i, tone := range page.Pix {
		if shadow := i%page.W - 300; shadow > 0 {
			page.Pix[i] = uint8(int(tone) * (400 - shadow) / 400)
		}
	}
	e := example(page, truth, image.Rect(40, 150, 200, 250))
	e.Methods = methods(t, "otsu", "sauvola", "combined") // of equal fits, the first would win
	best := search(t, e)[0]
	if got := metric.FMeasure(inkOf(t, e, best.Recipe), truth); best.Score < 99 || got < 85 {
		t.Errorf("%s scores %.1f on the example and %.1f on the page with its shadow", best.Recipe.Describe(), best.Score, got)
	}
}

func TestKeepsTheRestOfTheRecipe(t *testing.T) {
	page, truth := written(400, 300)
	negative := page.Invert()
	e := example(page, truth, image.Rect(50, 60, 170, 200))
	e.Master = raster.NewImage(raster.NewGray(400, 300), negative, raster.NewGray(400, 300))
	e.Base = e.Base.Set(geometry.Turns, 1).Set(filter.Grey, 2).Set(cleanup.Negative, 1).Set(cleanup.Despeckle, 3).Set(filter.Median, 15)
	e.Base.Crop = image.Rect(20, 10, 380, 290)
	e.Base.Zones = []recipe.Zone{{Area: image.Rect(20, 10, 60, 40)}}
	layout := e.Base.Only(recipe.Layout).WithMethod(methods(t, "otsu")[0])
	e.Truth = inkOf(t, Example{Master: raster.NewImage(truth.Gray())}, layout).Crop(e.Area)

	matches := search(t, e)
	if matches[0].Score < 99 {
		t.Errorf("the best match scores %.1f", matches[0].Score)
	}
	for _, m := range matches {
		r := m.Recipe
		if r.Differs(e.Base)&^recipe.Look != 0 || r.Value(filter.Grey) != 2 || r.Value(cleanup.Negative) != 1 || r.Value(cleanup.Despeckle) != 3 || r.Values.Has(cleanup.Bed) {
			t.Errorf("%s changes more than the method and filters", r.Describe())
		}
	}
}

func TestScoresAreThePagesOwnOnLargePages(t *testing.T) {
	tile, truth := written(480, 384)
	for side, names := range map[int][]string{2400: {"otsu", "wolf", "stroke-width"}, 6400: {"otsu", "sauvola"}} {
		page := corpus.Tile(tile, side, side)
		for i := len(page.Pix) * 3 / 4; i < len(page.Pix); i++ {
			page.Pix[i] -= 40 // far from the example, and it moves every estimate
		}
		e := example(page, truth, image.Rect(200, 150, 400, 300))
		e.Methods = methods(t, names...)
		e.Base.Method = e.Methods[0]
		if best := search(t, e)[0]; best.Score < 99 {
			t.Errorf("%d pixels square: %s scores %.1f", side, best.Recipe.Describe(), best.Score)
		}
	}
}

func TestWholePageAsExample(t *testing.T) {
	for _, size := range []image.Point{{1300, 1000}, {12000, 100}, {300, 200}} {
		page, truth := written(size.X, size.Y)
		e := example(page, truth, page.Bounds())
		e.Methods = methods(t, "otsu", "wolf")
		if best := search(t, e)[0]; best.Score < 99 {
			t.Errorf("%v: %s scores %.1f", size, best.Recipe.Describe(), best.Score)
		}
	}
}

func TestOddPages(t *testing.T) {
	flat := raster.NewGray(60, 40).Invert()
	for _, page := range []*raster.Gray{corpus.Noise(1, 2, 1), corpus.Noise(2, 1, 50), corpus.Noise(3, 40, 40), flat} {
		truth := raster.NewBitmap(page.W, page.H)
		truth.Set(0, 0, true)
		search(t, example(page, truth, page.Bounds()))
	}
}

func TestTriesAdamskisGrid(t *testing.T) {
	page, truth := written(80, 60)
	p, err := newPage(t.Context(), example(page, truth, page.Bounds()))
	if err != nil {
		t.Fatal(err)
	}
	for name, ks := range map[string][]string{
		"bradley": {"7", "10", "15", "20"}, "white-rohrer": {"1.2", "1.5", "2", "2.3"},
		"niblack": {"-0.25", "-0.5", "-1", "-1.5"}, "sauvola": {"0.15", "0.3", "0.5", "0.7"},
		"kapur": nil, "otsu": nil, "ridler": nil,
	} {
		s, start := newGridSearch(p.sample()), p.start(methods(t, name)[0])
		if _, err := s.run(t.Context(), start); err != nil {
			t.Fatal(err)
		}
		grid := []string{""}
		if ks != nil {
			grid = nil
			for _, k := range ks {
				for _, window := range []string{"9", "15", "25", "45"} {
					grid = append(grid, "k="+k+" window="+window)
				}
			}
		}
		for _, settings := range grid {
			for _, smoothing := range []string{"", "filter.median=3", "filter.median=5", "filter.sigma=0.8", "filter.sigma=1.1",
				"filter.kuwahara=3", "filter.kuwahara=5", "filter.iterations=5", "filter.iterations=10"} {
				r := start
				for _, pair := range strings.Fields(settings + " " + smoothing) {
					key, value, _ := strings.Cut(pair, "=")
					if r, err = r.SetText(key, value); err != nil {
						t.Fatal(err)
					}
				}
				if _, tried := s.tried[keyOf(r)]; !tried {
					t.Fatalf("%s was not tried", r.Describe())
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	page, truth := written(200, 100)
	for want, spoil := range map[string]func(*Example){
		"no example yet":    func(e *Example) { e.Area = image.Rectangle{} },
		"must be 80×60":     func(e *Example) { e.Truth = truth },
		"ink brush":         func(e *Example) { e.Truth = raster.NewBitmap(80, 60) },
		"erase brush":       func(e *Example) { e.Truth = raster.NewBitmap(80, 60).Invert() },
		"outside the 200×1": func(e *Example) { e.Area = e.Area.Add(image.Pt(150, 0)) },
		"blank leaf":        func(e *Example) { e.Base = e.Base.Set(cleanup.Blank, 1) },
	} {
		e := example(page, truth, image.Rect(10, 10, 90, 70))
		spoil(&e)
		if _, err := Search(t.Context(), e, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestCancel(t *testing.T) {
	page, truth := written(120, 100)
	e := example(page, truth, image.Rect(10, 10, 90, 70))
	e.Methods = methods(t, "otsu", "wolf")
	for at := range 4 {
		ctx, cancel := context.WithCancel(t.Context())
		matches, err := Search(ctx, e, func(done, _ int) {
			if done >= at {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) || matches != nil {
			t.Errorf("cancelled at step %d: %d matches, %v", at, len(matches), err)
		}
	}
}

// The quality page has the same measurement for the whole corpus.
func TestWinsOnRealPages(t *testing.T) {
	gain := 0.0
	sets := []string{"2009", "2011", "2014", "monk-cuper"}
	for _, set := range sets {
		page := corpus.One(t, set, "H03")
		area := image.Rect(-150, -100, 150, 100).Add(page.Truth.Bounds().Max.Div(2)).Intersect(page.Truth.Bounds())
		e := Example{Master: page.Image, Base: recipe.Default(), Area: area, Truth: page.Truth.Crop(area)}
		e.Methods = slices.DeleteFunc(processing.Methods(), func(m *method.Method) bool { return m.Name == "neural" }) // it trained on these
		rest := raster.NewBitmap(page.Truth.W, page.Truth.H).Invert()
		rest.Fill(area, false)
		score := func(r recipe.Recipe) float64 { return metric.FMeasure(inkOf(t, e, r).And(rest), page.Truth.And(rest)) }
		gain += score(search(t, e)[0].Recipe) - score(e.Base)
	}
	if gain <= 0 {
		t.Errorf("teaching changed the rest of the pages by %.2f on average", gain/float64(len(sets)))
	}
}

func BenchmarkSearch(b *testing.B) {
	page := corpus.One(b, "2009", "H04")
	patch := image.Rect(40, 240, 340, 440)
	for _, c := range []struct {
		name       string
		size, area image.Rectangle
	}{
		{"patch of A4", image.Rect(0, 0, 2480, 3508), patch},
		{"patch of 100 megapixels", image.Rect(0, 0, 10000, 10000), patch},
		{"all of A4", image.Rect(0, 0, 2480, 3508), image.Rect(0, 0, 2480, 3508)},
	} {
		b.Run(c.name, func(b *testing.B) {
			truth := corpus.Tile(page.Truth.Gray(), c.area.Max.X, c.area.Max.Y).Threshold(127)
			e := example(corpus.Tile(page.Gray, c.size.Dx(), c.size.Dy()), truth, c.area)
			for b.Loop() {
				if _, err := Search(b.Context(), e, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
