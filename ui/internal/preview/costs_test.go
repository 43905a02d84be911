package preview

import (
	"image"
	"testing"
	"time"

	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/geometry"
)

func TestOnlyChangesThatMayBeQuickAreWaitedFor(t *testing.T) {
	was := recipe.Default()
	k, exact := was.Method.Settings[0], &Frame{Request: Request{Recipe: was}}
	otsu, _ := processing.Find("otsu")
	cropped := was.Set(k, -0.4)
	cropped.Crop = image.Rect(0, 0, 9, 9)
	for name, c := range map[string]struct {
		now    recipe.Recipe
		waited bool
	}{
		"k":            {was.Set(k, -0.4), true},
		"clean-up":     {was.Set(cleanup.Despeckle, 9), true},
		"smoothing":    {was.Set(filter.Sigma, 1), false},
		"a turn":       {was.Set(geometry.Turns, 1), false},
		"k and a crop": {cropped, false},
		"the method":   {was.WithMethod(otsu), false},
	} {
		if wait := (costs{}).patience(changeTo(Request{Recipe: c.now}, exact)); wait > 0 != c.waited {
			t.Errorf("%s: the first wait is %v", name, wait)
		}
	}
}

func TestPatienceFollowsTheLastCostOfTheSameSlider(t *testing.T) {
	was := recipe.Default()
	sigma := func(value float64) change {
		return changeTo(Request{Recipe: was.Set(filter.Sigma, value)}, &Frame{Request: Request{Recipe: was}})
	}
	const ms = time.Millisecond
	for cost, want := range map[time.Duration]time.Duration{ms: 12 * ms, 25 * ms: exactWait, 30 * ms: 0} {
		if got := (costs{sigma(1): cost}).patience(sigma(2)); got != want {
			t.Errorf("after a cost of %v it waits %v, want %v", cost, got, want)
		}
	}
}
