package kit

import (
	"image"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"

	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/setting"
)

func TestArrowKeysWalkEverySliderFromEndToEnd(t *testing.T) {
	test.NewApp()
	for _, m := range processing.Methods() {
		for _, s := range recipe.Default().WithMethod(m).Settings() {
			if s.Kind == setting.Switch || s.Kind == setting.Choice || m != processing.Default() && slices.Contains(recipe.Shared(), s) {
				continue
			}
			bar := NewSlider(s, func(float64) {}, func() {})
			for _, end := range []struct {
				key   fyne.KeyName
				value float64
			}{{fyne.KeyRight, s.Max}, {fyne.KeyLeft, s.Min}} {
				for bar.value != end.value {
					before := bar.value
					if bar.TypedKey(&fyne.KeyEvent{Name: end.key}); bar.value == before || s.Check(bar.value) != nil {
						t.Fatalf("%s %s: %s takes %v to %v", m.Name, s.Key, end.key, before, bar.value)
					}
				}
			}
		}
	}
}

func TestAFieldKeepsWhatIsBeingTypedAndReportsItOnce(t *testing.T) {
	test.NewApp()
	var done []string
	f := NewField("")
	f.OnDone = func(text string) { done = append(done, text) }
	test.Type(f, "12")
	f.Display("7")
	f.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	f.FocusLost()
	if f.Display("8"); !slices.Equal(done, []string{"12"}) || f.Text != "8" {
		t.Errorf("reported %q, and shows %q", done, f.Text)
	}
}

func TestInputsPassOnTheKeysThatTheyDoNotUse(t *testing.T) {
	test.NewApp()
	inputs := []fyne.CanvasObject{
		NewButton("", nil, nil), NewCheck("", false, nil), NewPicker([]string{"a"}, 0, nil), NewField(""), NewSlider(brushSize, nil, nil),
	}
	passed := 0
	test.NewTempWindow(t, container.NewVBox(inputs...)).Canvas().SetOnTypedKey(func(*fyne.KeyEvent) { passed++ })
	for i, input := range inputs {
		if input.(fyne.Focusable).TypedKey(&fyne.KeyEvent{Name: fyne.KeyPageDown}); passed != i+1 {
			t.Fatalf("%T kept Page Down", input)
		}
	}
}

func TestZoomingPassesThroughActualSizeAndEndsWhereThePageFits(t *testing.T) {
	size, c := image.Pt(300, 300), Camera{Page: image.Rect(0, 0, 1000, 1400), OnMoved: func() {}}
	var zooms []float64
	for range 7 {
		c.Zoom(size, 1, Centre(size))
		zooms = append(zooms, c.At(size).Zoom)
	}
	for range 8 {
		c.Zoom(size, -1, Centre(size))
	}
	if !slices.Contains(zooms, 1) || !c.Fits() {
		t.Errorf("zoomed in by %v, and out to %v", zooms, c.At(size).Zoom)
	}
}

func TestFitWidthStartsAtTheTopAndMovesOnlyAlongThePage(t *testing.T) {
	size, c := image.Pt(506, 306), Camera{Page: image.Rect(0, 0, 1000, 1400), OnMoved: func() {}}
	c.FitWidth()
	top := c.At(size).OnScreen(c.Page)
	c.Pan(size, Spot{}, Spot{-80, -5000})
	if bottom := c.At(size).OnScreen(c.Page); top != image.Rect(3, 3, 503, 703) || bottom != image.Rect(3, -397, 503, 303) {
		t.Errorf("the page lies at %v, and after a drag at %v", top, bottom)
	}
}
