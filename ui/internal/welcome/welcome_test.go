package welcome

import (
	"slices"
	"testing"

	"inklift/ui/internal/action"
	"inklift/ui/internal/prefs"
	"inklift/ui/internal/uitest"
)

func TestEachButtonOpensSomething(t *testing.T) {
	u := uitest.New(t)
	screen := New([]prefs.Recent{{Name: "Box 12", Path: "box.inklift"}}, u.Trigger, u.Trigger)
	for _, text := range []string{"Open a file…", "Open a folder…", "Try the sample", "Box 12"} {
		u.Tap(screen, text)
	}
	if !slices.Equal(u.Triggered, []string{action.Open, action.OpenFolder, action.Sample, "box.inklift"}) {
		t.Errorf("got %q", u.Triggered)
	}
}
