package recipe

import (
	"image"
	"os"
	"slices"
	"strings"
	"testing"

	"inklift/processing/geometry"
	"inklift/processing/raster"
)

func fixtureText(tb testing.TB, version string) string {
	tb.Helper()
	text, err := os.ReadFile("testdata/settings-" + version + ".json")
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

func parseSettings(settings string) (Recipe, error) {
	return Parse(`{"format": "inklift-settings", "version": 2, "settings": ` + settings + `}`)
}

func TestVersions2And3OpenWhole(t *testing.T) {
	r, err := Parse(fixtureText(t, "v2"))
	if err != nil {
		t.Fatal(err)
	}
	if now, err := Parse(fixtureText(t, "v3")); err != nil || !now.Equal(r) {
		t.Errorf("version 3 opens otherwise: %v", err)
	}
	var kinds []ZoneKind
	for _, zone := range r.Zones {
		kinds = append(kinds, zone.Is())
	}
	fine := r.For(raster.Resolution{X: 600, Y: 600})
	for what, holds := range map[string]bool{
		"split":   r.Values.Int(geometry.Split) == geometry.SplitOn && r.Values.On(geometry.RightToLeft) && r.Gutter.Bottom.X == 154.5,
		"layout":  r.Curve.Points[1].Y == 8 && r.Content == image.Rect(20, 30, 270, 180) && r.Values["margin"] == 8 && !r.Values.Has(geometry.AngleFrom),
		"zones":   slices.Equal(kinds, []ZoneKind{WhiteZone, LookZone, PictureZone, TextZone}) && r.Zones[2].Area == image.Rect(160, 10, 291, 150),
		"scaling": fine.Gutter.Bottom.X == 309 && fine.Curve.Points[1].Y == 16 && fine.Zones[2].Outline()[1].X == 581 && fine.Values["margin"] == 8,
		"examples": r.Examples[0].Keep && fine.Examples[0].Box == image.Rect(80, 100, 200, 140) && fine.Examples[1].Learned.Like[0].Width == 12 &&
			r.Examples[1].Learned.Like[0].Width == 6 && len(r.Portable().Examples) == 1 && !r.Portable().IsTrained(),
		"leaf":     fine.Leaf[1].X == 591 && r.Leaf[1].X == 295.5 && slices.Equal(r.Only(Layout).Leaf, r.Leaf) && r.Only(Everything&^Layout).Leaf == nil,
		"pictures": r.Only(Layout).Values["pictures"] == 1 && r.Only(Corrections).OwnPictures && !r.Portable().OwnPictures,
		"memory":   r.BeforePatch.Name == "combined" && fine.SwitchMethod(find(t, "niblack")).Values["window"] > 40 && r.Portable().Remembered == nil,
		"travel":   !r.Portable().Gutter.Known() && !r.Portable().Values.Has(geometry.Split) && r.Portable().Curve != nil,
	} {
		if !holds {
			t.Errorf("wrong %s", what)
		}
	}
}

// Releases 1.0.0 and 1.1.0 saved these, with every key, as they did inside exports.
func TestOldSettingsLoseTheirDeadKeysAndKeepTheirAngle(t *testing.T) {
	for version, from := range map[string]int{"saved-v1": geometry.FromScan, "saved-v2": geometry.FromPage} {
		r, err := Parse(fixtureText(t, version))
		if err != nil || r.Method != Default().Method || r.Values["k"] != -0.4 || r.Values.Int(geometry.AngleFrom) != from || r.Zones[0].Look.Values["window"] != 9 {
			t.Fatalf("%s: got %+v, %v", version, r, err)
		}
		for _, key := range deadKeys {
			if _, err := r.SetText(key, "on"); err == nil || strings.Contains(r.Text(), key) {
				t.Errorf("%s: %s is still there", version, key)
			}
		}
	}
	r, err := parseSettings(`{"method": "otsu", "remembered": {"values": {"combined": {"k": -0.4, " Keep-Dots": false}}}}`)
	if got := r.Remembered[Default().Method]; err != nil || len(got) != 1 || got["k"] != -0.4 {
		t.Errorf("remembered %v, %v", got, err)
	}
}

func TestFingerprintsOfVersion1AreRecognised(t *testing.T) {
	raw, zoned := Default(), Default()
	raw.Raw = true
	zoned.Zones = []Zone{{Area: fixture(t).Crop, Look: &raw}}
	// Release 1.0.0 printed these.
	for want, r := range map[string]Recipe{"0300f3ef2127dbbd": fixture(t), "f3a9895f66cca6ab": Default(), "a0587c7c48c9b200": raw, "7871c0bb0855f631": zoned} {
		if got := r.FingerprintIn(1); got != want {
			t.Errorf("got %s, want %s for %s", got, want, r.Text())
		}
	}
}

func TestEverySettingOfVersion1IsStillRead(t *testing.T) {
	if len(defaultsV1()) != 22 {
		t.Fatalf("the table has %d rows", len(defaultsV1()))
	}
	for name, values := range defaultsV1() {
		if _, err := (&stored{Method: name, Values: values}).recipe(); err != nil {
			t.Error(err)
		}
	}
}

func TestNamesAreReadAsPeopleTypeThem(t *testing.T) {
	r, err := parseSettings(`{"Method": " SAUVOLA ", "values": {" K ": "0,3", "Split": "AUTO"}, "zones": [{"kind": "Picture ", "area": [1, 1, 5, 5]}]}`)
	if err != nil || r.Method.Name != "sauvola" || r.Values["k"] != 0.3 || r.Values["split"] != geometry.SplitAuto || r.Zones[0].Is() != PictureZone {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestBadShapesNameTheirCause(t *testing.T) {
	for settings, want := range map[string]string{
		`{"method": "sauvola", "values": {"k": 0.2, "K": 0.3}}`:                               "same setting",
		`{"examples": [{"kind": "save", "area": [1, 1, 5, 5]}]}`:                              "keep or drop",
		`{"examples": [{"kind": "keep"}]}`:                                                    `needs an "area"`,
		`{"examples": [{"kind": "drop", "learned": {"like": [{"width": -3}]}}]}`:              "damaged",
		`{"remembered": {"values": {"sauvola": {"size": 3}}}}`:                                "remembered",
		`{"leaf": [1, 1, 5, 1, 9, 1]}`:                                                        "leaf's outline",
		`{"gutter": [1, 2, 1, 2]}`:                                                            "top and its bottom",
		`{"zones": [{"kind": "photo", "area": [1, 1, 5, 5]}]}`:                                "picture",
		`{"zones": [{"kind": "look", "area": [1, 1, 5, 5]}]}`:                                 `needs "settings"`,
		`{"zones": [{"outline": [1, 1, 5, 5]}]}`:                                              "three or more",
		`{"curve": {"area": [0, 0, 9, 9], "columns": 2, "points": [9, 0, 0, 0, 9, 9, 0, 9]}}`: "folds",
	} {
		if _, err := parseSettings(settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", settings, err, want)
		}
	}
}

// Whatever is read can be scaled, and is the same after saving.
func FuzzParse(f *testing.F) {
	f.Add(fixtureText(f, "v1"))
	f.Add(fixtureText(f, "v2"))
	f.Fuzz(func(t *testing.T, text string) {
		r, err := Parse(text)
		if err != nil {
			return
		}
		r.For(raster.Resolution{X: 600, Y: 600}).Complete().Fingerprint()
		if again, err := Parse(r.Text()); err != nil || !again.Equal(r) {
			t.Fatalf("%v in\n%s", err, r.Text())
		}
	})
}
