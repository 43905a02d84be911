package recipe

import (
	"image"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"inklift/processing"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

func fixture(t *testing.T) Recipe {
	t.Helper()
	text, _ := os.ReadFile("testdata/settings-v1.json") // Parse refuses an empty text
	r, err := Parse(string(text))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestVersion1OpensWhole(t *testing.T) {
	got := fixture(t)
	sauvola, _ := processing.Find("sauvola")
	niblack, _ := processing.Find("niblack")
	want := Recipe{
		Method: sauvola, Patch: image.Rect(10, 20, 170, 100), Crop: image.Rect(5, 6, 305, 206), Training: got.Training,
		Values:     setting.Values{"k": 0.3, "grey": 1, "filter.sigma": 1.5, "rotate": 1, "deskew": 1, "deskew.from": 1, "blank": 0, "despeckle": 6},
		Resolution: raster.Resolution{X: 400, Y: 400}, SizedFor: 300,
		Zones: []Zone{
			{Area: image.Rect(1, 2, 31, 42)},
			{Area: image.Rect(50, 60, 120, 140), Look: &Recipe{Method: niblack, Values: setting.Values{"window": 21}}},
		},
		Strokes: []Stroke{{Ink: true, Radius: 2.5, Points: []Point{{1.5, 2.5}, {30, 40}}}},
	}
	if !got.Equal(want) || got.Training.Contrast != 90 || !reflect.DeepEqual(got.Training.Widths, []float64{0.5, 0.3, 0.2}) {
		t.Fatalf("got %s", got.Text())
	}
}

func TestEveryMethodSurvivesItsFile(t *testing.T) {
	for _, m := range processing.Methods() {
		for _, r := range []Recipe{fixture(t).WithMethod(m), fixture(t).WithMethod(m).Complete()} {
			if back, err := Parse(r.Text()); err != nil || !back.Equal(r) || back.Fingerprint() != r.Complete().Fingerprint() {
				t.Errorf("%s: %v in\n%s", m.Name, err, r.Text())
			}
		}
		keys, text := map[string]bool{}, Default().WithMethod(m).Complete().Text()
		for _, s := range Default().WithMethod(m).Settings() {
			if keys[s.Key] || !strings.Contains(text, `"`+s.Key+`"`) || s.Check(s.Default) != nil || s.Help == "" {
				t.Errorf("%s: %s is doubled, unwritten, unexplained or has an invalid default", m.Name, s.Key)
			}
			keys[s.Key] = true
		}
	}
}

func TestBadSettingsNameTheValidOnes(t *testing.T) {
	for settings, want := range map[string]string{
		`{"method": "magic"}`:                          "sauvola",
		`{"values": {"kay": 1}}`:                       "filter.sigma",
		`{"values": {"window": 14}}`:                   "odd number",
		`{"values": {"grey": "pink"}}`:                 "darkest",
		`{"k": 0.2}`:                                   "values",
		`{"crop": [1, 2, 0, 4]}`:                       "[x, y, width, height]",
		`{"resolution": {"x": 300}}`:                   "dpi",
		`{"zones": [{}]}`:                              "area",
		`{"strokes": [{"radius": 1, "points": [1]}]}`:  "pairs",
		`{"training": {"widths": [], "contrast": 90}}`: "patch",
	} {
		_, err := Parse(`{"format": "inklift-settings", "version": 1, "settings": ` + settings + `}`)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", settings, err, want)
		}
	}
}

func TestOnlySettingsTravelToOtherPages(t *testing.T) {
	r := fixture(t)
	portable := r.Portable()
	if _, blank := portable.Values["blank"]; blank || portable.Zones != nil || portable.Strokes != nil || !portable.Patch.Empty() {
		t.Errorf("corrections travel: %s", portable.Text())
	}
	look := Default().Take(portable, Look)
	if want := (setting.Values{"k": 0.3, "grey": 1, "filter.sigma": 1.5, "despeckle": 6}); !reflect.DeepEqual(look.Values, want) || !look.Crop.Empty() {
		t.Errorf("the look is %s", look.Text())
	}
	if got := r.Differs(r.Take(Default(), Layout|Corrections)); got != Layout|Corrections {
		t.Errorf("differs in %b", got)
	}
}

func TestSizesAndRectanglesFollowTheResolution(t *testing.T) {
	r := fixture(t)
	fine := r.For(raster.Resolution{X: 600, Y: 600})
	total := 0.0
	for _, share := range fine.Training.Widths {
		total += share
	}
	if fine.Crop != image.Rect(10, 12, 610, 412) || fine.Values["filter.sigma"] != 3 || fine.Values["despeckle"] != 24 || fine.Values["k"] != 0.3 ||
		fine.Zones[1].Look.Values["window"] != 43 || fine.Strokes[0].Radius != 5 || len(fine.Training.Widths) != 6 || math.Abs(total-1) > 1e-9 {
		t.Errorf("at 600 dpi: %s", fine.Text())
	}
	for _, alike := range []raster.Resolution{{}, {X: 72, Y: 72}, {X: 299.9994, Y: 299.9994}} {
		if r.For(alike).Fingerprint() != r.Fingerprint() {
			t.Errorf("%v changed the recipe", alike)
		}
	}
	if !r.Equal(fixture(t)) {
		t.Error("scaling changed the original")
	}
}
