package threshold

import (
	"math"
	"slices"
	"strings"
	"testing"

	"inklift/internal/cache"
	"inklift/processing/internal/job"
	"inklift/processing/internal/job/jobtest"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func TestNames(t *testing.T) {
	var names []string
	for _, m := range Methods {
		names = append(names, m.Name)
	}
	slices.Sort(names)
	const want = "bernsen bradley brink gatos isauvola kapur kittler moving-average niblack nick otsu rais ridler sauvola su white-rohrer wolf"
	if got := strings.Join(names, " "); got != want {
		t.Errorf("got %s", got)
	}
}

func TestGridsCoverAdamskis(t *testing.T) {
	for s, values := range map[*setting.Setting][]float64{
		job.Window: {9, 15, 25, 45}, bradleyK: {7, 10, 15, 20}, whiteRohrerK: {1.2, 1.5, 2, 2.3},
		niblackK: {-0.25, -0.5, -1, -1.5}, sauvolaK: {0.15, 0.3, 0.5, 0.7},
	} {
		for _, value := range values {
			if !slices.Contains(s.Grid, value) {
				t.Errorf("the grid %v lacks %v", s.Grid, value)
			}
		}
	}
}

func TestStagesExplainTheInk(t *testing.T) {
	g := jobtest.Dashes()
	view := func(m *method.Method, values setting.Values, stage string) (*raster.Bitmap, method.View) {
		result := jobtest.RunInput(t, m, &method.Input{Gray: g, Values: values, Shown: true, Cache: new(cache.Store)})
		drawn, err := result.Views[stage](t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return result.Ink, drawn
	}
	ink, histogram := view(otsu, setting.Values{"threshold": 99}, "histogram")
	if chart := histogram.Chart; chart.Marker != 99 || chart.Setting != job.Level || !ink.Equal(g.Threshold(99)) {
		t.Errorf("the marker is at %v", chart.Marker)
	}
	ink, surface := view(sauvola, nil, "threshold")
	for i, level := range surface.Picture.(*raster.Gray).Pix {
		if ink.At(i%g.W, i/g.W) != (g.Pix[i] <= level) {
			t.Fatalf("pixel %d disagrees with its threshold", i)
		}
	}
}

func TestEstimatesFollowThePage(t *testing.T) {
	g := corpus.One(t, "2009", "P01").Gray
	var fade [256]uint8
	for level := range fade {
		fade[level] = uint8(150 + level/4)
	}
	whole := jobtest.Run(t, sauvola, g, nil).Estimates
	tripled := corpus.PNG(t, "inputs", "hard", "high-resolution.png").Luma()
	if large := jobtest.Run(t, sauvola, tripled, nil).Estimates; math.Abs(large["window"]/whole["window"]-3) > 0.4 {
		t.Errorf("estimates %v became %v at three times the resolution", whole, large)
	}
	if faded := jobtest.Run(t, sauvola, g.Map(&fade), nil).Estimates; faded["k"] > whole["k"]/3 {
		t.Errorf("estimates %v became %v on a faded copy", whole, faded)
	}
}
