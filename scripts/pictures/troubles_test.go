package main

import (
	"io/fs"
	"math"
	"strings"
	"testing"

	"inklift/app/chain"
	"inklift/app/preset"
	"inklift/app/recipe"
	"inklift/docs"
	"inklift/processing/metric"
	"inklift/testkit/corpus"
	"inklift/testkit/sample"
)

func TestTheManualShowsEveryPicture(t *testing.T) {
	text, err := docs.Manual.ReadFile("troubleshooting.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, trouble := range troubles {
		if _, err := fs.Stat(docs.Manual, trouble.file()); err != nil {
			t.Errorf("%v; run make generate", err)
		}
		if !strings.Contains(string(text), "]("+trouble.file()+")\n") {
			t.Errorf("the manual does not show %s", trouble.file())
		}
	}
}

func TestTheAdviceWorks(t *testing.T) {
	for _, trouble := range troubles {
		t.Run(string(trouble.variant), func(t *testing.T) {
			page, result, err := trouble.clean(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if trouble.variant == sample.Skewed { // its truth leans with it
				if angle := result.Placement.Angle; math.Abs(angle+sample.SkewAngle) > 0.3 {
					t.Errorf("turned by %.2f°, want %.2f°", angle, -sample.SkewAngle)
				}
			} else if score := metric.FMeasure(result.Ink, page.Truth); score < 89 {
				t.Errorf("the F-measure is %.1f, want at least 89", score)
			}
			if trouble.settings != "" {
				trouble.settings = ""
				if _, unaided, err := trouble.clean(t.Context()); err != nil || unaided.Ink.Bounds() == result.Ink.Bounds() && metric.FMeasure(unaided.Ink, result.Ink) > 98 {
					t.Errorf("the advice changes next to nothing; %v", err)
				}
			}
		})
	}
}

// Each remedy is a preset, or settings as --set takes them, on a real page that has its trouble.
func TestEveryRemedyHasAVisibleEffect(t *testing.T) {
	const leastShare = 0.005 // of the ink
	for path, remedies := range map[string][]string{
		"dibco/2010/pages/H01.png":       {"Faint handwriting", "k=-0.3", "weight=1", "weight=-1", "holes=60", "blank=on", "negative=on"},
		"dibco/2011/pages/P02.png":       {"Bleed-through", "k=-0.9", "filter.median=5", "Microfilm"},
		"dibco/monk-cuper/pages/H07.png": {"window=7", "window=151", "grey=blue", "grey=lightest", "deskew=on"},
		"dibco/2011/pages/H01.png":       {"k=-0.9"},
	} {
		on := chain.New(corpus.PNG(t, path))
		usual, err := on.Run(t.Context(), recipe.Default())
		if err != nil {
			t.Fatal(err)
		}
		for _, remedy := range remedies {
			r, err := advised(remedy)
			if found, missing := preset.Find(remedy); missing == nil {
				r, err = found.Recipe, nil
			}
			if err != nil {
				t.Fatal(err)
			}
			result, err := on.Run(t.Context(), r)
			if err != nil {
				t.Fatal(err)
			}
			if result.Ink.Bounds() != usual.Ink.Bounds() {
				continue
			}
			changed := result.Ink.AndNot(usual.Ink).Count() + usual.Ink.AndNot(result.Ink).Count()
			if share := float64(changed) / float64(usual.Ink.Count()); share < leastShare {
				t.Errorf("%s changes %.2f%% of the ink of %s", remedy, 100*share, path)
			}
		}
	}
}
