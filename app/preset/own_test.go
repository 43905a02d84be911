package preset

import (
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"inklift/app/recipe"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
)

// emptyFolder gives the test a configuration folder of its own on any system.
func emptyFolder(t *testing.T) string {
	t.Helper()
	home := t.TempDir()
	for _, variable := range []string{"XDG_CONFIG_HOME", "HOME", "AppData"} {
		t.Setenv(variable, home)
	}
	dir, err := folder()
	must(t, err)
	return dir
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFindForgivesSpelling(t *testing.T) {
	emptyFolder(t)
	for typed, want := range map[string]string{"faint-handwriting": "Faint handwriting", " BLEED through": "Bleed-through", "bleed_through": "Bleed-through"} {
		if p, err := Find(typed); err != nil || p.Name != want {
			t.Errorf("%q gives %q, %v", typed, p.Name, err)
		}
	}
	must(t, Save("Parish books", recipe.Default()))
	if _, err := Find("parish"); err == nil || !strings.Contains(err.Error(), `"Microfilm", "Parish books"`) {
		t.Errorf("the error does not list the names: %v", err)
	}
}

func TestSaveKeepsTheLookAlone(t *testing.T) {
	dir := emptyFolder(t)
	want := look("sauvola", "k=0.3 window=41 despeckle=5")
	want.SizedFor = 400
	r := want.Set(geometry.Turns, 1).Set(cleanup.Blank, 1)
	r.Crop, r.Zones = image.Rect(0, 0, 9, 9), []recipe.Zone{{Area: image.Rect(1, 1, 5, 5)}}
	must(t, Save("deeds", recipe.Default()))
	must(t, Save("Deeds", r))
	if own, err := Own(); err != nil || len(own) != 1 || own[0].Name != "Deeds" || !own[0].Recipe.Equal(want) {
		t.Errorf("got %+v, %v", own, err)
	}
	text, _ := os.ReadFile(filepath.Join(dir, fileName("Deeds"))) // Parse refuses an empty text
	if loaded, err := recipe.Parse(string(text)); err != nil || !loaded.Equal(want) {
		t.Errorf("as a settings file it gives %+v, %v", loaded, err)
	}
}

func TestAnyNameIsSafe(t *testing.T) {
	dir := emptyFolder(t)
	names := []string{"../up", "a/b", `a\b`, "ab", "CON", ".", "..", "χειρόγραφα", "写本", `"<x>|?*`, "a\x00b", "bad\xff", strings.Repeat("long", 200)}
	for i, name := range names {
		must(t, Save(name, recipe.Default().Set(cleanup.Despeckle, float64(i))))
	}
	if files, err := os.ReadDir(dir); err != nil || len(files) != len(names) {
		t.Fatalf("%d files for %d names, %v", len(files), len(names), err)
	}
	for i, name := range names {
		if p, err := Find(name); err != nil || p.Recipe.Values.Int(cleanup.Despeckle) != i {
			t.Errorf("%q gives %+v, %v", name, p, err)
		}
		must(t, Delete(name))
	}
	if own, err := Own(); err != nil || len(own) > 0 {
		t.Errorf("left over: %+v, %v", own, err)
	}
}

func TestRefusals(t *testing.T) {
	emptyFolder(t)
	for want, err := range map[string]error{
		"needs a name":  Save(" - ", recipe.Default()),
		"another name":  Save("STAINS", recipe.Default()),
		"only your own": Delete("print"),
		"no preset":     Delete("deeds"),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestOtherFilesInTheFolder(t *testing.T) {
	dir := emptyFolder(t)
	must(t, Save("Maps", recipe.Default()))
	must(t, look("wolf", "").Save(filepath.Join(dir, "from a colleague.json")))
	for name, text := range map[string]string{"broken.json": "{", "._maps.json": "\x00", "Thumbs.db": "\x00"} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	own, err := Own()
	if len(own) != 2 || own[0].Name != "from a colleague" || own[1].Name != "Maps" {
		t.Errorf("got %+v", own)
	}
	if err == nil || !strings.Contains(err.Error(), "broken.json") || strings.Contains(err.Error(), "\n") {
		t.Errorf("the error should name the damaged file alone: %v", err)
	}
	_, err = Find("maps")
	must(t, err)
	must(t, Delete("From a colleague"))
}
