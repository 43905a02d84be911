package project

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"inklift/app/recipe"
	"inklift/processing/raster"
)

func set(t *testing.T, r recipe.Recipe, key, value string) recipe.Recipe {
	t.Helper()
	r, err := r.SetText(key, value)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func documentAt(dpis ...float64) Document {
	d := New().Document
	for i, dpi := range dpis {
		d.Pages = append(d.Pages, &Page{ID: i + 1, Master: Master{Resolution: raster.Resolution{X: dpi, Y: dpi}}})
	}
	return d
}

func TestAPageFollowsTheDocumentWhereItHasNoSettingsOfItsOwn(t *testing.T) {
	blank := documentAt(300, 600, 0)
	d := blank.Override(1, set(t, blank.Recipe(1), "rotate", "90"))
	d = d.ApplyToAll(set(t, d.Recipe(0), "window", "15"), recipe.Look)
	for i, want := range []float64{15, 31, 15} {
		if got := d.Recipe(i).Values["window"]; got != want {
			t.Errorf("page %d has the window %v, want %v", i, got, want)
		}
	}
	if d.Pages[1].Own != recipe.Layout || d.Recipe(1).Values["rotate"] != 1 || d.Pages[0].Own != 0 {
		t.Errorf("the rotation is lost, or more is owned: %b", d.Pages[1].Own)
	}
	if back := d.Override(1, d.Recipe(1).Take(recipe.Default(), recipe.Layout)); back.Pages[1].Own != 0 {
		t.Errorf("a page like the document owns %b", back.Pages[1].Own)
	}
	if blank.Pages[1].Own != 0 || len(blank.Settings.Values) != 0 {
		t.Error("an edit changed the document that undo keeps")
	}
}

func TestApplyKeepsCorrections(t *testing.T) {
	d := documentAt(300, 300, 300)
	marked := d.Recipe(1)
	marked.Strokes = []recipe.Stroke{{Radius: 1, Points: []recipe.Point{{}}}}
	d = d.Override(1, marked).Apply(set(t, d.Recipe(0), "k", "-0.5"), recipe.Look, []int{1})
	if got := d.Recipe(1); got.Values["k"] != -0.5 || len(got.Strokes) != 1 || len(d.Recipe(2).Values) != 0 {
		t.Fatalf("got %s", got.Text())
	}
}

func TestAStampTellsACopyFromAChange(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), "a.tif"), "master")
	stamp, _ := stampOf(path)
	stamp = stamp.Hashed(t.Context(), path)
	for i, c := range []struct {
		content string
		want    Condition
	}{{"master", Intact}, {"mister", Changed}, {"master, longer", Changed}, {"", Missing}} {
		later := time.Now().Add(time.Duration(i+1) * time.Hour)
		if err := os.Chtimes(write(t, path, c.content), later, later); err != nil {
			t.Fatal(err)
		}
		if c.want == Missing {
			os.Remove(path)
		}
		if _, got := stamp.Check(t.Context(), path); got != c.want {
			t.Errorf("%q: got %v, want %v", c.content, got, c.want)
		}
	}
}
