package project

import (
	"image"
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"inklift/processing/geometry"
	"inklift/processing/setting"
)

// Releases 1.0.0 and 1.1.0 saved these.
func TestOldProjectsLoseTheirDeadKeysAndNothingElse(t *testing.T) {
	for name, want := range map[string]setting.Values{
		"saved-v1.inklift": {"k": -0.4, "deskew": 1, "deskew.from": geometry.FromScan},
		"saved-v2.inklift": {"k": -0.4, "deskew": 1},
	} {
		path := write(t, filepath.Join(t.TempDir(), name), read(t, "testdata/"+name))
		store, p := claim(t, path)
		if err := store.Save(p); err != nil {
			t.Fatal(err)
		}
		if text := read(t, path); !strings.Contains(text, `"version": 3`) || strings.Contains(text, "keep-dots") || strings.Contains(text, "fill-broad") {
			t.Errorf("%s is saved as\n%s", name, text)
		}
		again, err := Load(path)
		if err != nil {
			t.Fatal(err)
		}
		r, notes := again.Document.Recipe(0), again.Notes[again.Document.Pages[0].ID]
		if !maps.Equal(r.Values, want) || r.Crop != image.Rect(1, 2, 301, 402) || !maps.Equal(r.Zones[0].Look.Values, setting.Values{"window": 9}) {
			t.Errorf("%s has %s", name, r.Text())
		}
		if notes.ExportedAs != r.Fingerprint() || !notes.Earlier.Exported {
			t.Errorf("%s: the page no longer counts as exported", name)
		}
	}
}
