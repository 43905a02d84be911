package chain_test

import (
	"encoding/csv"
	"image/jpeg"
	"os"
	"strconv"
	"strings"
	"testing"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/combined"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/neural"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

var networkMethods = []*method.Method{combined.Method, neural.Method}

// The floors are a little under the figures of docs/model-card.md.
func TestScoresOnSetsLeftOutOfTraining(t *testing.T) {
	ctx := t.Context()
	for set, floor := range map[string]float64{"2011": 92, "2017": 89.3, "monk-cuper": 86.3} {
		pages := corpus.Set(t, set)
		var fm, lost float64
		for _, page := range pages {
			result, err := chain.Once(ctx, page.Image, recipe.Default())
			if err != nil {
				t.Fatal(err)
			}
			fm += metric.FMeasure(result.Ink, page.Truth) / float64(len(pages))
			share, err := metric.LostMarks(ctx, result.Ink, page.Truth)
			if err != nil {
				t.Fatal(err)
			}
			lost += share / float64(len(pages))
		}
		if t.Logf("%s: F-measure %.2f, lost marks %.2f%%", set, fm, lost); fm < floor || lost > 1 {
			t.Errorf("%s scores under %v or loses too many marks", set, floor)
		}
	}
}

func TestEveryKindOfContentIsKept(t *testing.T) {
	listing, err := os.ReadFile(corpus.Path(t, "content", "cases.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(listing)))
	reader.Comma = '\t'
	cases, err := reader.ReadAll()
	if err != nil || len(cases) < 2 {
		t.Fatalf("%d rows, %v", len(cases), err)
	}
	for _, c := range cases[1:] {
		name := c[0]
		measure, bar, _ := strings.Cut(c[2], ">=")
		least, err := strconv.ParseFloat(bar, 64)
		if err != nil {
			t.Fatal(err)
		}
		truth := corpus.PNG(t, "content", name+".truth.png").Luma().Threshold(127)
		unscored := raster.NewBitmap(truth.W, truth.H)
		if _, err := os.Stat(corpus.Path(t, "content", name+".region.png")); err == nil {
			unscored = corpus.PNG(t, "content", name+".region.png").Luma().Threshold(127)
		}
		on, wanted := chain.New(readJPEG(t, corpus.Path(t, "content", c[1]))), truth.AndNot(unscored)
		for _, m := range networkMethods {
			result, err := on.Run(t.Context(), recipe.Recipe{Method: m})
			if err != nil {
				t.Fatal(err)
			}
			got := metric.FMeasure(result.Ink.AndNot(unscored), wanted)
			if measure == "recall" && result.Ink.Count() <= 2*truth.Count() {
				got = 100 * float64(result.Ink.And(wanted).Count()) / float64(wanted.Count())
			}
			if got < least {
				t.Errorf("%s with %s: %s is %.1f, under %v", name, m.Name, measure, got, least)
			}
		}
	}
}

func readJPEG(t *testing.T, path string) *raster.Image {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	decoded, err := jpeg.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	return raster.FromStd(decoded)
}
