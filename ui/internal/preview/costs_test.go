package preview

import (
	"image"
	"testing"
	"time"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/geometry"
)

// changeOf returns the change after an exact page of was.
func changeOf(t *testing.T, was, now recipe.Recipe) change {
	t.Helper()
	exact := compute(t.Context(), Request{Chain: chain.New(sample(t).Crop(image.Rect(700, 400, 900, 560))), Recipe: was}, nil, false)
	if exact.Err != nil {
		t.Fatal(exact.Err)
	}
	return changeTo(Request{Recipe: now}, exact)
}

func TestAnUntriedChangeIsWaitedForWhereADraftWouldMislead(t *testing.T) {
	sauvola, _ := processing.Find("sauvola")
	usual, classic := recipe.Default(), recipe.Default().WithMethod(sauvola)
	k := usual.Method.Settings[0]
	cropped := usual.Set(k, -0.4)
	cropped.Crop = image.Rect(0, 0, 9, 9)
	for name, c := range map[string]struct {
		was, now recipe.Recipe
		waited   bool
	}{
		"k":                         {usual, usual.Set(k, -0.4), true},
		"clean-up":                  {classic, classic.Set(cleanup.Despeckle, 9), true},
		"a classic method's slider": {classic, classic.Set(sauvola.Settings[0], sauvola.Settings[0].Max), false},
		"smoothing":                 {usual, usual.Set(filter.Sigma, 1), false},
		"a turn":                    {usual, usual.Set(geometry.Turns, 1), false},
		"k and a crop":              {usual, cropped, false},
		"the method":                {usual, classic, false},
	} {
		if wait := (costs{}).patience(changeOf(t, c.was, c.now)); wait > 0 != c.waited {
			t.Errorf("%s: the first wait is %v", name, wait)
		}
	}
}

func TestPatienceFollowsTheLastCostOfTheSameSlider(t *testing.T) {
	const ms = time.Millisecond
	was := recipe.Default()
	k := was.Method.Settings[0]
	first, next := changeOf(t, was, was.Set(k, -0.4)), changeOf(t, was, was.Set(k, -0.3))
	for cost, want := range map[time.Duration]time.Duration{ms: 12 * ms, 25 * ms: exactWait, 30 * ms: 0} {
		if got := (costs{first: cost}).patience(next); got != want {
			t.Errorf("after a cost of %v it waits %v, want %v", cost, got, want)
		}
	}
	if sigma := changeOf(t, was, was.Set(filter.Sigma, 1)); (costs{sigma: 25 * ms}).patience(sigma) != 0 {
		t.Error("it waits as long for smoothing, of which a draft is a fair likeness")
	}
}
