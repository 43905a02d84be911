package panel

import (
	"image"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/uitest"
)

func open(t *testing.T) (*uitest.User, *Panel) {
	u := uitest.Open(t, 1)
	p := New(Config{Editor: u.Editor, Viewer: u.Viewer, Sections: new([]string), OnSections: func() {}, Trigger: u.Trigger})
	u.Show(p.Object(), p.Update)
	return u, p
}

func controlOf(t *testing.T, p *Panel, key string) *control {
	t.Helper()
	s, err := p.config.Editor.Tuned().Find(key)
	if err != nil {
		t.Fatal(err)
	}
	return p.controls[s]
}

func TestASliderIsLiveAndItsFieldChecksWhatIsTyped(t *testing.T) {
	u, p := open(t)
	k := controlOf(t, p, "k")
	bar, number := uitest.All[*kit.Slider](k.object)[0], uitest.All[*kit.Field](k.object)[0]
	before := u.Viewer.Result().Ink
	for _, x := range []float32{100, 60, 20} {
		bar.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, 5)}})
	}
	u.Settle() // the button is still down
	if u.Viewer.Result().Ink.Equal(before) || number.Text != k.setting.Format(u.Pages.Recipe().Values["k"]) || strings.Contains(uitest.Texts(k.object), "auto") {
		t.Errorf("the drag left k at %s", number.Text)
	}
	bar.DragEnd()
	if u.History.Undo(); len(u.Pages.Recipe().Values) != 0 || !strings.Contains(uitest.Texts(k.object), "auto") {
		t.Errorf("one undo left %v", u.Pages.Recipe().Values)
	}
	for _, typed := range []string{"-0,45", "99"} {
		number.SetText(typed)
		number.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	}
	if u.Pages.Recipe().Values["k"] != -0.45 || number.Text != "-0.45" || !strings.Contains(k.help.Text, k.setting.Range()) {
		t.Errorf("k is %s, and the help says %q", number.Text, k.help.Text)
	}
}

func TestTheMethodMenuReachesEveryMethodAndBringsItsControls(t *testing.T) {
	u, p := open(t)
	u.Tap(p.Object(), "Advanced")
	reached := 0
	var choose func(items []*fyne.MenuItem)
	choose = func(items []*fyne.MenuItem) {
		for _, item := range items {
			if item.ChildMenu != nil {
				choose(item.ChildMenu.Items)
			} else if item.Action != nil && !item.IsSeparator {
				item.Action()
				reached++
				m, shown := u.Pages.Recipe().Method, uitest.All[*fyne.Container](p.Object())
				for _, s := range m.Settings {
					if m.Title != item.Label || slices.Contains(shown, p.controls[s].object.(*fyne.Container)) != (s.OverriddenBy == nil) {
						t.Errorf("%s: the method is %s, or %s is not shown", item.Label, m.Name, s.Key)
					}
				}
			}
		}
	}
	if choose(p.methodItems()); reached != len(processing.Methods()) {
		t.Errorf("reached %d methods", reached)
	}
}

func TestASectionUnfoldsAndIsRemembered(t *testing.T) {
	u, p := open(t)
	for _, want := range [][]string{{"Clean-up"}, {}} {
		u.Tap(p.Object(), "Clean-up")
		shown := strings.Contains(uitest.Texts(p.Object()), cleanup.Despeckle.Help)
		if !slices.Equal(*p.config.Sections, want) || shown != (len(want) > 0) {
			t.Errorf("remembered %q, and despeckling is shown: %v", *p.config.Sections, shown)
		}
	}
}

func TestADecisionIsForcedAndGivenBack(t *testing.T) {
	u, p := open(t)
	negative := controlOf(t, p, "negative")
	choice := uitest.All[*kit.Picker](negative.object)[0]
	if choice.SetSelected("Yes"); !u.Pages.Recipe().Values.On(negative.setting) {
		t.Errorf("Yes gave %v", u.Pages.Recipe().Values)
	}
	if choice.SetSelectedIndex(0); u.Pages.Recipe().Values.Has(negative.setting) {
		t.Errorf("Auto gave %v", u.Pages.Recipe().Values)
	}
}

func TestTheSlidersBelongToASelectedZone(t *testing.T) {
	u, p := open(t)
	u.Zones.Add(image.Rect(10, 10, 90, 90), recipe.LookZone)
	controlOf(t, p, "despeckle").commit(7)
	if r := u.Pages.Recipe(); p.title.Text != "Method for this zone" || r.Values["despeckle"] == 7 || r.Zones[0].Look.Values["despeckle"] != 7 {
		t.Errorf("under %q: got %s", p.title.Text, r.Text())
	}
}
