package recipe

import (
	"image"
	"testing"

	"inklift/processing"
	"inklift/processing/method"
)

func find(t *testing.T, name string) *method.Method {
	t.Helper()
	m, err := processing.Find(name)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func withK(t *testing.T, r Recipe, k string) Recipe {
	t.Helper()
	r, err := r.SetText("k", k)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestEachMethodRemembersItsSettings(t *testing.T) {
	sauvola, tuned := find(t, "sauvola"), withK(t, Default(), "-0.7")
	tried := tuned.SwitchMethod(sauvola)
	if plain := Default().WithMethod(sauvola); tried.Values != nil || tried.Fingerprint() != plain.Fingerprint() ||
		tried.FingerprintIn(1) != plain.FingerprintIn(1) || tried.Differs(plain) != Corrections {
		t.Errorf("the memory changes the page: %s", tried.Text())
	}
	saved, err := Parse(withK(t, tried, "0.3").Text())
	if err != nil {
		t.Fatal(err)
	}
	back := saved.SwitchMethod(tuned.Method)
	if back.Values["k"] != -0.7 || back.SwitchMethod(sauvola).Values["k"] != 0.3 || back.WithMethod(sauvola).Values != nil {
		t.Errorf("got %s", back.Text())
	}
	if !tried.SwitchMethod(tuned.Method).Equal(tuned) {
		t.Error("merely trying a method left a trace")
	}
}

func TestClearingThePatchGoesBackToTheMethodBefore(t *testing.T) {
	trainer, word := find(t, "stroke-width"), image.Rect(1, 2, 30, 40)
	before := withK(t, Default().WithMethod(find(t, "sauvola")), "0.3")
	saved, err := Parse(before.WithPatch(word, trainer).WithPatch(word.Inset(1), trainer).Text())
	if err != nil || saved.Method != trainer || !saved.WithoutPatch().Equal(before) {
		t.Errorf("got %v, %s", err, saved.WithoutPatch().Text())
	}
	if chosen := saved.SwitchMethod(processing.Default()).SwitchMethod(trainer); chosen.WithoutPatch().Method != trainer {
		t.Error("a method that the user chose was left")
	}
}
