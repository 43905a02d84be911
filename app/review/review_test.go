package review

import (
	"context"
	"encoding/json"
	"errors"
	"image"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
	"inklift/processing/metric"
	"inklift/processing/note"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/sample"
)

// rings returns a clean page of circles drawn with a pen of the given width.
func rings(pen float64) *raster.Gray {
	page := raster.NewGray(320, 256)
	for i := range page.Pix {
		off := math.Abs(math.Hypot(float64(i%page.W%64-32), float64(i/page.W%64-32)) - 20)
		page.Pix[i] = uint8(50 + 160*min(max(0.5+(off-pen/2)/2, 0), 1))
	}
	return page
}

func measure(t *testing.T, page *raster.Gray, r recipe.Recipe) *Measures {
	t.Helper()
	result, err := chain.Once(t.Context(), raster.NewImage(page), r)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Measure(t.Context(), result)
	if err != nil {
		t.Fatal(err)
	}
	return &m
}

func doubtsOf(m *Measures) string {
	return strings.Join(note.Sentences(Doubts([]*Measures{m})[0]), "; ")
}

func TestStrokeWidth(t *testing.T) {
	for _, pen := range []float64{3, 6, 12} {
		if got := metric.StrokeWidth(rings(pen).Threshold(130)); math.Abs(got-pen) > 0.1*pen {
			t.Errorf("a pen of %v pixels is measured as %.2f", pen, got)
		}
	}
}

func TestReasonsOfOnePage(t *testing.T) {
	page, usual := rings(6), recipe.Default()
	otsu, err := processing.Find("otsu")
	if err != nil {
		t.Fatal(err)
	}
	level := func(threshold float64) recipe.Recipe { return usual.WithMethod(otsu).Set(otsu.Settings[0], threshold) }
	corrected := usual
	corrected.Zones = []recipe.Zone{{Area: image.Rect(0, 0, 192, 256)}}
	corrected.Strokes = []recipe.Stroke{{Ink: true, Radius: 40, Points: []recipe.Point{{X: 260, Y: 60}}}}
	for name, c := range map[string]struct {
		page   *raster.Gray
		recipe recipe.Recipe
		want   string
	}{
		"clean":         {page, usual, ""},
		"corrected":     {page, corrected, ""},
		"made bolder":   {page, usual.Set(cleanup.Weight, 3), ""},
		"marked blank":  {page, usual.Set(cleanup.Blank, 1), ""},
		"turned by eye": {page.Invert(), usual.Set(cleanup.Negative, 1), ""},
		"negative":      {page.Invert(), usual, "negative"},
		"blank":         {raster.NewGray(200, 200).Invert(), usual, ""},
		"black":         {page, level(255), "looks like stains"},
		"wiped":         {page, level(0), "came out white"},
	} {
		if got := doubtsOf(measure(t, c.page, c.recipe)); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
	if got := doubtsOf(&Measures{Ink: 0.1, Stroke: 4, Doubt: 0.4, Hint: note.PatchTiny}); !strings.Contains(got, "in 40%") || !strings.Contains(got, "patch") {
		t.Errorf("the method's own doubts are reported as %q", got)
	}
}

func TestAnUnsureEdgeIsADoubtWithItsPlace(t *testing.T) {
	result, err := chain.Once(t.Context(), raster.NewImage(rings(6)), recipe.Default())
	if err != nil {
		t.Fatal(err)
	}
	strip := image.Rect(0, 0, 30, 256)
	result.UnsureSurround = []image.Rectangle{strip}
	m, err := Measure(t.Context(), result)
	if doubts := Doubts([]*Measures{&m})[0]; err != nil || len(doubts) != 1 || doubts[0].Place != strip {
		t.Errorf("got %v and %v, want one doubt at %v", doubts, err, strip)
	}
}

func TestMeasuresSurviveJSON(t *testing.T) {
	for _, page := range []*raster.Gray{rings(4).Invert(), raster.NewGray(1, 1), raster.NewGray(70, 3), corpus.Noise(1, 64, 64)} {
		for _, m := range processing.Methods() {
			before, after := measure(t, page, recipe.Recipe{Method: m, Raw: page.W < 100}), &Measures{}
			text, err := json.Marshal(before)
			if err == nil {
				err = json.Unmarshal(text, after)
			}
			if err != nil || !reflect.DeepEqual(before, after) {
				t.Errorf("%s: %+v came back as %+v, %v", m.Name, before, after, err)
			}
		}
	}
}

func TestRefusesDraftsAndStops(t *testing.T) {
	on := chain.New(raster.NewImage(rings(4)))
	draft, err := on.Draft(t.Context(), recipe.Default(), image.Rectangle{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Measure(t.Context(), draft); err == nil {
		t.Error("a draft was measured")
	}
	exact, err := on.Run(t.Context(), recipe.Default())
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Measure(ctx, exact); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestADecisionOfTheWholeCollectionIsNoDoubt(t *testing.T) {
	plain, negative := &Measures{Ink: 0.1}, &Measures{Ink: 0.1, Decisions: []note.Kind{note.Negative}}
	for want, pages := range map[int][]*Measures{
		0: {negative, nil, negative, negative, plain},
		1: {negative},
		3: {negative, plain, negative, plain, negative, plain},
	} {
		if doubts := Doubts(pages); len(doubts) != len(pages) || len(slices.Concat(doubts...)) != want {
			t.Errorf("got %q, want %d doubts", doubts, want)
		}
	}
}

func TestDroppedWritingIsFlaggedWithItsPlaceOnTheMaster(t *testing.T) {
	page, pencil := corpus.Tile(rings(5), 960, 768), image.Rect(640, 512, 896, 640)
	for y := pencil.Min.Y; y < pencil.Max.Y; y++ {
		for x := pencil.Min.X; x < pencil.Max.X; x++ {
			page.Row(y)[x] = 210 - (210-page.At(x, y))/3
		}
	}
	otsu, err := processing.Find("otsu")
	if err != nil {
		t.Fatal(err)
	}
	if got := doubtsOf(measure(t, page, recipe.Default())); strings.Contains(got, "left out") || strings.Contains(got, "missing") {
		t.Errorf("the default keeps the pale pencil, yet: %s", got)
	}
	doubts := Doubts([]*Measures{measure(t, page, recipe.Recipe{Method: otsu}.Set(otsu.Settings[0], 120).Set(geometry.Turns, 2))})[0]
	if len(doubts) == 0 || doubts[0].Kind != note.Dropped || !doubts[0].Place.Overlaps(pencil.Inset(50)) || doubts[0].Place.Dx() > 400 {
		t.Errorf("got %v, want marks left out around %v", doubts, pencil)
	}
}

func TestMissingWritingIsFlaggedWithItsPlace(t *testing.T) {
	page, gap := sample.Paper(1000, 800), image.Rect(300, 300, 700, 400)
	sample.Impress(page, sample.Typed(1000, 800, image.Rect(50, 50, 950, 750), 50), 80)
	result, err := chain.Once(t.Context(), raster.NewImage(page), recipe.Default())
	if err != nil {
		t.Fatal(err)
	}
	whole, err := Measure(t.Context(), result)
	if got := doubtsOf(&whole); err != nil || got != "" {
		t.Fatalf("the whole page gets %q, %v", got, err)
	}
	result.Ink = result.Ink.Clone()
	result.Ink.Fill(gap, false)
	m, err := Measure(t.Context(), result)
	if doubts := Doubts([]*Measures{&m})[0]; err != nil || len(doubts) != 1 || doubts[0].Kind != note.Missing || !doubts[0].Place.Overlaps(gap) {
		t.Errorf("got %v and %v, want writing missing at %v", doubts, err, gap)
	}
}

func TestDensestMatchesACountOfItsPlace(t *testing.T) {
	pixels := corpus.Noise(1, 700, 500).Threshold(3)
	pixels.Fill(image.Rect(650, 470, 700, 500), true)
	count, place := densest(pixels, 3)
	if count != pixels.Crop(place).Count() || !image.Rect(650, 470, 700, 500).In(place) {
		t.Errorf("%d pixels are said to lie in %v, which holds %d", count, place, pixels.Crop(place).Count())
	}
}

// The quality page has the figures for the whole corpus.
func TestFlaggedPagesAreWorse(t *testing.T) {
	var sum, count [2]float64
	ctx := t.Context()
	for _, page := range corpus.Set(t, "2017") {
		result, err := chain.Once(ctx, page.Image, recipe.Default())
		if err != nil {
			t.Fatal(err)
		}
		m, err := Measure(ctx, result)
		if err != nil {
			t.Fatal(err)
		}
		flagged := min(len(doubtsOf(&m)), 1)
		sum[flagged] += metric.FMeasure(result.Ink, page.Truth)
		count[flagged]++
	}
	if passed, flagged := sum[0]/count[0], sum[1]/count[1]; !(flagged < passed-2) {
		t.Errorf("%v flagged pages score %.1f, and the other %v score %.1f", count[1], flagged, count[0], passed)
	}
}

func BenchmarkDoubts(b *testing.B) {
	pages := slices.Repeat([]*Measures{{Ink: 0.1, Doubt: 0.5}}, 5000)
	for b.Loop() {
		Doubts(pages)
	}
}

func BenchmarkMeasure(b *testing.B) {
	result, err := chain.Once(b.Context(), raster.NewImage(corpus.A4(b)), recipe.Default())
	for err == nil && b.Loop() {
		_, err = Measure(b.Context(), result)
	}
	if err != nil {
		b.Fatal(err)
	}
}
