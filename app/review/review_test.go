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
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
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

func doubtsOf(m *Measures) string { return strings.Join(Doubts([]*Measures{m})[0], "; ") }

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
		"blank":         {raster.NewGray(200, 200).Invert(), usual, "blank"},
		"black":         {page, level(255), "disagree"},
		"wiped":         {page, level(0), "came out white"},
	} {
		if got := doubtsOf(measure(t, c.page, c.recipe)); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
	if got := doubtsOf(&Measures{Ink: 0.1, Stroke: 4, Doubt: 0.4, Hint: "Draw the patch again."}); !strings.Contains(got, "unsure of 40%") || !strings.Contains(got, "patch") {
		t.Errorf("the method's own doubts are reported as %q", got)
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

func book(pages int) []*Measures {
	measures := make([]*Measures, pages)
	for i := range measures {
		measures[i] = &Measures{Ink: 0.08 + 0.004*float64(i%5), Stroke: 4 + 0.1*float64(i%3)}
	}
	return measures
}

func TestNeighbours(t *testing.T) {
	pages := book(80)
	for _, m := range pages[50:] {
		m.Ink, m.Stroke = 3*m.Ink, 2*m.Stroke // another hand takes over
	}
	pages[0].Ink, pages[10].Ink, pages[11].Ink, pages[20].Stroke, pages[79].Stroke = 0.3, 0.01, 0.01, 9, 3
	pages[30], pages[31], pages[32] = nil, &Measures{Blank: true}, nil
	want := map[int]string{0: "more ink", 10: "less ink", 11: "less ink", 20: "thicker", 79: "thinner"}
	for i, reasons := range Doubts(pages) {
		if got := strings.Join(reasons, "; "); !strings.Contains(got, want[i]) || len(reasons) > min(len(want[i]), 1) {
			t.Errorf("page %d: got %q, want %q", i, got, want[i])
		}
	}
}

func TestNothingIsUnusualInAMixedOrTinyCollection(t *testing.T) {
	mixed, tiny := book(30), book(3)
	for i, m := range mixed {
		m.Ink = 0.01 * math.Pow(2, float64(i%5))
	}
	tiny[0].Ink = 0.5
	for _, pages := range [][]*Measures{mixed, tiny, nil} {
		if doubts := Doubts(pages); len(doubts) != len(pages) || len(slices.Concat(doubts...)) > 0 {
			t.Errorf("%d pages: %q", len(pages), doubts)
		}
	}
}

// The quality page has recall and precision for the whole corpus.
func TestFlaggedPagesAreWorse(t *testing.T) {
	var sum, count [2]float64
	for _, set := range []string{"2009", "2011", "2014", "2016"} {
		var measures []*Measures
		var scores []float64
		for _, page := range corpus.Set(t, set) {
			result, err := chain.Once(t.Context(), page.Image, recipe.Default())
			if err != nil {
				t.Fatal(err)
			}
			m, err := Measure(t.Context(), result)
			if err != nil {
				t.Fatal(err)
			}
			measures, scores = append(measures, &m), append(scores, metric.FMeasure(result.Ink, page.Truth))
		}
		for i, reasons := range Doubts(measures) {
			flagged := min(len(reasons), 1)
			sum[flagged] += scores[i]
			count[flagged]++
		}
	}
	if passed, flagged := sum[0]/count[0], sum[1]/count[1]; !(flagged < passed-2) || count[1] > count[0] {
		t.Errorf("%v flagged pages score %.1f, and the other %v score %.1f", count[1], flagged, count[0], passed)
	}
}

func BenchmarkDoubts(b *testing.B) {
	pages := book(5000)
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
