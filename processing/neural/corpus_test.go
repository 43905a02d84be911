package neural

import (
	"os"
	"slices"
	"testing"

	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/neural/internal/unet"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// leftOut returns a function that cleans a scan with the model that never saw
// 2011, 2017 or monk-cuper. Scores of the shipped one would say nothing.
func leftOut(t *testing.T) func(*raster.Image) *raster.Bitmap {
	t.Helper()
	file, err := os.ReadFile("testdata/left-out.bin")
	if err != nil {
		t.Fatal(err)
	}
	model, err := unet.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	return func(scan *raster.Image) *raster.Bitmap {
		result, err := run(t.Context(), model, inputOf(scan))
		if err != nil {
			t.Fatal(err)
		}
		return result.Ink
	}
}

func mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// With -v, this and the next test print the scores of docs/model-card.md.
func TestScoresOnSetsLeftOutOfTraining(t *testing.T) {
	inkOf, scores := leftOut(t), map[string][]float64{}
	for _, set := range []string{"2011", "2017", "monk-cuper"} {
		for _, page := range corpus.Set(t, set) {
			name := set
			if page.Printed() {
				name += " printed"
			}
			scores[name] = append(scores[name], metric.FMeasure(inkOf(page.Image), page.Truth))
		}
	}
	for name, least := range map[string]float64{"2011": 94.1, "2011 printed": 92, "2017": 91, "monk-cuper": 85.5} {
		t.Logf("%s: mean %.2f, worst %.1f, pages %.1f", name, mean(scores[name]), slices.Min(scores[name]), scores[name])
		if mean(scores[name]) < least {
			t.Errorf("%s scores under %v", name, least)
		}
	}
}

func TestScoresAtOtherResolutions(t *testing.T) {
	inkOf := leftOut(t)
	double := func(g *raster.Gray) *raster.Gray { return enlarge(g, 2*g.W, 2*g.H) }
	pages := corpus.Set(t, "2011")[:8]
	for name, c := range map[string]struct {
		resize func(*raster.Gray) *raster.Gray
		least  float64
	}{
		"half":       {(*raster.Gray).Halve, 90},
		"twice":      {double, 92},
		"four times": {func(g *raster.Gray) *raster.Gray { return double(double(g)) }, 92},
	} {
		var scores []float64
		for _, page := range pages {
			truth := c.resize(page.Truth.Gray()).Threshold(128)
			scores = append(scores, metric.FMeasure(inkOf(page.Image.EachPlane(c.resize)), truth))
		}
		t.Logf("%s the size: mean %.2f, pages %.1f", name, mean(scores), scores)
		if mean(scores) < c.least {
			t.Errorf("%s the size scores under %v", name, c.least)
		}
	}
}

// The negative is missing: it is turned before any method sees it.
func TestHardPages(t *testing.T) {
	for _, name := range []string{"blank", "flat", "black-frame", "faded", "gutter", "high-resolution", "highlighter"} {
		scan, truth := corpus.PNG(t, "inputs", "hard", name+".png"), corpus.PNG(t, "inputs", "hard", name+".truth.png").Luma().Threshold(127)
		for _, in := range []*method.Input{inputOf(scan), {Gray: scan.Luma()}} {
			ink := clean(t, in).Ink
			fm := metric.FMeasure(ink, truth)
			t.Logf("%s, colour %v: F-measure %.1f, %d pixels of ink", name, in.Color != nil, fm, ink.Count())
			if blank := truth.Count() == 0; blank && ink.Count() > ink.W*ink.H/2000 || !blank && fm < 85 {
				t.Errorf("%s fails", name)
			}
		}
	}
}
