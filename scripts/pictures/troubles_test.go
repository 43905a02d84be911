package main

import (
	"io/fs"
	"math"
	"strings"
	"testing"

	"inklift/docs"
	"inklift/processing/metric"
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
		})
	}
}
