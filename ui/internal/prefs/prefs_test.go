package prefs

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"inklift/testkit/fixture"
)

func plant(t *testing.T, change func(string) string) (file, text string) {
	t.Helper()
	fixture.OwnHome(t)
	data, err := os.ReadFile("testdata/preferences-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	file, _ = path()
	text = change(string(data))
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file, text
}

func TestVersion1OpensWhole(t *testing.T) {
	plant(t, strings.TrimSpace)
	want := &Prefs{
		Header: header, Recent: []Recent{{"Box 12", "/archive/Box 12.inklift"}}, Interrupted: true,
		Width: 1200, Height: 700, Theme: "dark", HideStrip: true, AllStages: true, Sections: []string{"Page"},
	}
	if got, err := Load(); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, %v", got, err)
	}
}

func TestNewerPreferencesAreLeftAlone(t *testing.T) {
	file, text := plant(t, func(text string) string { return strings.Replace(text, `"version": 1`, `"version": 99`, 1) })
	p, err := Load()
	if err == nil || p.Theme != "" || p.Save() != nil {
		t.Fatalf("got %+v, %v", p, err)
	}
	if after, _ := os.ReadFile(file); string(after) != text {
		t.Fatal("the file was overwritten")
	}
}

func TestTheLatestProjectComesFirstAndOnce(t *testing.T) {
	a, b, p := Recent{"a", t.TempDir()}, Recent{"b", t.TempDir()}, &Prefs{}
	for _, recent := range []Recent{a, b, a} {
		p.Opened(recent)
	}
	if !reflect.DeepEqual(p.Recent, []Recent{a, b}) {
		t.Fatalf("got %v", p.Recent)
	}
}
