package sample

import (
	"math"
	"slices"
	"strings"
	"testing"

	"inklift/processing/cleanup"
	"inklift/processing/combined"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/metric"
)

func TestTheFontHasEveryLetter(t *testing.T) {
	for _, letter := range strings.Join(slices.Concat(front, back), "") + heading {
		if _, found := font[letter]; !found && letter != ' ' {
			t.Errorf("%q is missing", letter)
		}
	}
}

func TestTheSeedDecidesThePage(t *testing.T) {
	first, again, other := Draw(Specks, 1), Draw(Specks, 1), Draw(Specks, 2)
	if !slices.Equal(first.Image.Luma().Pix, again.Image.Luma().Pix) || first.Truth.Equal(other.Truth) {
		t.Error("want the same page from the same seed, and another from another")
	}
}

func TestEachVariantShowsItsTroubleAndCanBeCleaned(t *testing.T) {
	decisions := map[Variant]string{Negative: "negative", BlackBed: "bed", Shadow: "shadow"}
	for _, variant := range Variants {
		page := Draw(variant, 1)
		prepared, err := cleanup.Prepare(t.Context(), page.Image.Luma(), page.Image, nil, cleanup.Known{})
		if err != nil {
			t.Fatal(err)
		}
		var decided string
		for _, decision := range prepared.Decided {
			decided += decision.Setting.Key
		}
		gray := prepared.Gray
		if variant == Stamped {
			_, _, gray = page.Image.RGB() // a blue stamp does not show in blue
		}
		result, err := combined.Method.Run(t.Context(), &method.Input{Gray: gray})
		if err != nil {
			t.Fatal(err)
		}
		score := metric.FMeasure(result.Ink, page.Truth)
		t.Logf("%s: F-measure %.1f", variant, score)
		if decided != decisions[variant] || score < 80 {
			t.Errorf("%s: decided %q, with an F-measure of %.1f", variant, decided, score)
		}
		if variant == Skewed {
			if angle, _, err := geometry.FindSkew(t.Context(), gray); err != nil || math.Abs(angle+SkewAngle) > 0.6 {
				t.Errorf("the skewed page needs %g degrees: %v", angle, err)
			}
		}
	}
}
