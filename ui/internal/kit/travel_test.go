package kit

import (
	"image"
	"math"
	"slices"
	"testing"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

type slider struct {
	base    recipe.Recipe
	setting *setting.Setting
}

// sliders returns those of every method, and under the default method those of smoothing and clean-up.
func sliders() (all []slider) {
	for _, m := range processing.Methods() {
		settings := m.Settings
		if m == processing.Default() {
			settings = slices.Concat(settings, filter.Settings, cleanup.Settings)
		}
		for _, s := range settings {
			base := recipe.Default().WithMethod(m)
			if s == filter.K { // it shapes the iterations
				base = base.Set(filter.Iterations, 10)
			}
			if s.Kind != setting.Switch && s.Kind != setting.Choice {
				all = append(all, slider{base, s})
			}
		}
	}
	return all
}

func (s slider) String() string { return s.base.Method.Name + "/" + s.setting.Key }

func TestTheThumbStaysWhereItIsLetGoAndUsefulValuesGetMostOfTheLength(t *testing.T) {
	for _, slider := range sliders() {
		s, useful := slider.setting, slider.setting.UsefulSpan()
		travel, before := newTravel(s), s.Min
		for step := range 101 {
			value := travel.valueAt(float64(step) / 100)
			if value < before || travel.valueAt(travel.positionOf(value)) != value {
				t.Errorf("%v: step %d gives %v after %v, and is shown at %v", slider, step, value, before, travel.positionOf(value))
			}
			before = value
		}
		if share := travel.positionOf(useful.Max) - travel.positionOf(useful.Min); math.Round(10*share) < 8 || useful.Min < s.Min || useful.Max > s.Max {
			t.Errorf("%v: %v has %v of the length", slider, useful, share)
		}
	}
}

type crop struct {
	chain *chain.Chain
	truth *raster.Bitmap
}

// crops returns the middle of pages of different kinds.
func crops(t *testing.T) (all []crop) {
	for _, name := range [][2]string{
		{"2009", "H04"}, {"2009", "P04"}, {"2010", "H05"}, {"2011", "H01"}, {"2012", "H07"}, {"2016", "H09"}, {"monk-cuper", "H05"},
	} {
		page := corpus.One(t, name[0], name[1])
		area := image.Rect(-160, -100, 160, 100).Add(page.Gray.Bounds().Size().Div(2))
		all = append(all, crop{chain.New(raster.NewImage(page.Gray.Crop(area))), page.Truth.Crop(area)})
	}
	return all
}

// ink returns the crop's result with the thumb at a position from 0 to 1.
func (c crop) ink(t *testing.T, s slider, position float64) *raster.Bitmap {
	result, err := c.chain.Run(t.Context(), s.base.Set(s.setting, newTravel(s.setting).valueAt(position)))
	if err != nil {
		t.Fatal(err)
	}
	return result.Ink
}

func TestEverySliderVisiblyChangesRealPages(t *testing.T) {
	const visible = 0.01 // of the ink, in the mean
	pages := crops(t)
	for _, s := range sliders() {
		// The window shows an overridden slider only while the switch is off.
		s.base.Raw = s.setting.OverriddenBy != nil
		changed := 0.0
		for _, page := range pages {
			low, high := page.ink(t, s, tailShare), page.ink(t, s, 1-tailShare)
			changed += float64(low.AndNot(high).Count()+high.AndNot(low).Count()) / float64(page.truth.Count()*len(pages))
		}
		if changed < visible {
			t.Errorf("%v changes %.2f%% of the ink", s, 100*changed)
		}
	}
}

func TestSigmaLeavesThePageReadableOverMostOfItsLength(t *testing.T) {
	s, pages, lost := slider{recipe.Default(), filter.Sigma}, crops(t), 0.0
	for _, page := range pages {
		lost += (metric.FMeasure(page.ink(t, s, 0), page.truth) - metric.FMeasure(page.ink(t, s, 0.7), page.truth)) / float64(len(pages))
	}
	if lost > 10 {
		t.Errorf("at 70%% of its length it costs %.1f points of F-measure", lost)
	}
}
