package dialogs

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"inklift/processing/geometry"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/uitest"
)

func TestApplySparesTunedPagesUnlessToldOtherwise(t *testing.T) {
	u := uitest.Open(t, 5)
	for i, despeckle := range []string{"7", "", "3", "7", "5"} { // the fourth has nothing to lose
		if u.Pages.GoTo(i); despeckle != "" {
			u.Set("despeckle", despeckle)
		}
	}
	u.Pages.GoTo(0)
	u.Editor.Rotate(1)
	u.Pages.GoTo(1)
	for _, c := range []struct {
		scope     string
		overwrite bool
		said      string
		want      []float64
	}{
		{"All pages (5)", false, "2 tuned pages would be overwritten, and will be spared", []float64{7, 7, 3, 7, 5}},
		{"Odd pages (3)", false, "2 tuned pages would be", []float64{7, 0, 3, 7, 5}},
		{"Even pages (2)", false, "no tuned page", []float64{7, 7, 3, 7, 5}},
		{"All pages (5)", true, "2 tuned pages will be overwritten", []float64{7, 7, 7, 7, 7}},
	} {
		Apply{Host: u.Host, Pages: u.Pages, Editor: u.Editor}.ShowFrom(0)
		dialog := u.Dialog("Apply the settings of page 1")
		uitest.All[*kit.Picker](dialog)[0].SetSelected(c.scope)
		boxes := uitest.All[*kit.Check](dialog)
		boxes[1].SetChecked(true) // the layout, which no other page has tuned
		boxes[len(boxes)-1].SetChecked(c.overwrite)
		said := uitest.Texts(dialog)
		u.Press(fyne.KeyReturn)
		turned := u.Pages.Document().Recipe(2).Values.Has(geometry.Turns)
		if got := despeckling(u); !slices.Equal(got, c.want) || !strings.Contains(said, c.said) || turned == strings.HasPrefix(c.scope, "Even") {
			t.Errorf("%s: got %v, turned %v, after %q", c.scope, got, turned, said)
		}
		u.History.Undo()
	}
}
