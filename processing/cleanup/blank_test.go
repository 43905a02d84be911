package cleanup_test

import (
	"fmt"
	"image"
	"math"
	"strings"
	"testing"

	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// emptyLeaves returns leaves of 2½ by 2 inches.
func emptyLeaves(t *testing.T, dpi int) map[string]*raster.Gray {
	w, h := 5*dpi/2, 2*dpi
	plain := paper(w, h, 3)
	return map[string]*raster.Gray{
		"smooth":       paper(w, h, 0),
		"plain":        plain,
		"noisy":        paper(w, h, 9),
		"coarse grain": must(filter.Gaussian(t.Context(), paper(w, h, float64(dpi)/20), float64(dpi)/200)),
		"foxed":        foxed(plain, 12, float64(dpi)/20),
		"JPEG":         compressed(paper(w, h, 4), 40),
		"shaded": paint(w, h, func(x, y int) float64 {
			return float64(plain.At(x, y)) * (1 - 0.35*math.Exp(-float64(x)/float64(dpi/3)))
		}),
	}
}

var resolutions = []int{100, 200, 300, 600}

func TestEmptyLeavesAreBlank(t *testing.T) {
	for _, dpi := range resolutions {
		for name, leaf := range emptyLeaves(t, dpi) {
			if got := decided(prepare(t, leaf, nil)); got != "blank" {
				t.Errorf("%s at %d dpi: decided %q", name, dpi, got)
			}
		}
	}
	leaf := paper(700, 900, 3)
	for _, bed := range beds {
		scan, _, _ := bed.lay(leaf, nil)
		if got := decided(prepare(t, scan, nil)); got != "bed blank" {
			t.Errorf("bed %s: decided %q", bed.name, got)
		}
	}
	if !prepare(t, leaf.Invert(), nil).Blank {
		t.Error("an empty negative is not blank")
	}
}

func TestOneMarkIsNotBlank(t *testing.T) {
	marks := []struct {
		text          string
		points, depth float64
	}{
		{"1", 9, 130}, {"8", 9, 130}, {"0", 9, 60}, {"ii", 9, 100}, {"47", 11, 35}, {"6", 12, 45}, {"9", 40, 30},
		{"one faint line of pencil", 12, 20}, {"____________________", 14, 24},
	}
	for _, dpi := range resolutions {
		for name, leaf := range emptyLeaves(t, dpi) {
			for _, mark := range marks {
				depth := mark.depth
				if name == "noisy" {
					depth = max(depth, 45)
				}
				letters := lettering(leaf.W, leaf.H, mark.text, mark.points*float64(dpi)/72, image.Pt(dpi*2/3, dpi))
				if p := prepare(t, inked(leaf, letters, depth), setting.Values{"bed": 0, "sparse": 0, "faded": 0}); p.Decided != nil {
					t.Errorf("%q on %s at %d dpi: decided %q", mark.text, name, dpi, decided(p))
				}
			}
		}
	}
}

func TestALoneMarkComesThroughClean(t *testing.T) {
	for _, text := range []string{"47", "one faint line of pencil"} {
		letters := lettering(900, 700, text, 48, image.Pt(200, 300))
		for _, depth := range []float64{20, 130} {
			leaf := inked(paper(900, 700, 3), letters, depth)
			checkScores(t, fmt.Sprintf("%q, %g deep", text, depth), raster.NewImage(leaf), letters.Threshold(127), 85)
			if p := prepare(t, leaf.Invert(), nil); p.Blank || !p.Estimates.On(cleanup.Negative) {
				t.Errorf("the negative of %q, %g deep: decided %q", text, depth, decided(p))
			}
			scan, _, _ := beds[2].lay(leaf, nil)
			if p := prepare(t, scan, nil); p.Blank || p.Estimates.On(cleanup.Negative) || p.Bed == nil {
				t.Errorf("%q, %g deep, on a dusty bed: decided %q", text, depth, decided(p))
			}
		}
	}
}

func TestScratchesDoNotMakeANegative(t *testing.T) {
	scratched := inked(paper(700, 500, 1), lettering(700, 500, strings.Repeat("/ | \\ | / / | \\ | / | / \\\n", 4), 60, image.Pt(20, 170)), -16)
	leaf := inked(scratched, lettering(700, 500, "47", 30, image.Pt(600, 50)), 40)
	if p := prepare(t, leaf, nil); p.Blank || p.Estimates.On(cleanup.Negative) {
		t.Errorf("decided %q", decided(p))
	}
}
