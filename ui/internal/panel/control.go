package panel

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/recipe"
	"inklift/processing/setting"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

// control is the row of the panel that one setting's description gives.
type control struct {
	editor  *session.Editor
	setting *setting.Setting
	object  fyne.CanvasObject
	help    *widget.Label

	estimates setting.Values // as last given to update

	// show draws the value, which the user chose or did not.
	show func(value float64, chosen bool)
}

func newControl(editor *session.Editor, s *setting.Setting, reveal func(fyne.CanvasObject), onHold kit.OnHold) *control {
	c := &control{editor: editor, setting: s, help: kit.Caption(s.Help)}
	focus := func() { reveal(c.object) }
	var rows []fyne.CanvasObject
	switch {
	case s.Kind == setting.Switch && s.Auto:
		rows = c.decision(focus)
	case s.Kind == setting.Switch:
		box := kit.NewCheck(s.Label, false, func(on bool) { c.commit(switchValue(on)) })
		box.OnFocus, c.show = focus, func(value float64, _ bool) { box.Display(value != 0) }
		rows = []fyne.CanvasObject{box}
	case s.Kind == setting.Choice:
		choice := kit.NewPicker(s.Choices, 0, func(index int) { c.commit(float64(index)) })
		choice.OnFocus, c.show = focus, func(value float64, _ bool) { choice.Display(int(value)) }
		rows = []fyne.CanvasObject{c.row(kit.Sized(140, 0, choice))}
	default:
		rows = c.number(focus, onHold)
	}
	c.object = container.New(kit.Tight{}, append(rows, c.help)...)
	return c
}

func switchValue(on bool) float64 {
	if on {
		return 1
	}
	return 0
}

func (c *control) row(right fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, nil, right, kit.Line(c.setting.Label))
}

func (c *control) decision(focus kit.OnFocus) []fyne.CanvasObject {
	choice := kit.NewPicker([]string{"Auto", "No", "Yes"}, 0, func(index int) {
		if index == 0 {
			c.reset()
		} else {
			c.commit(float64(index - 1))
		}
	})
	choice.OnFocus = focus
	c.show = func(value float64, chosen bool) {
		if chosen {
			choice.Display(int(value) + 1)
			return
		}
		choice.Options[0] = "Auto: " + strings.ToLower(choice.Options[int(value)+1])
		choice.Display(0)
	}
	return []fyne.CanvasObject{c.row(kit.Sized(110, 0, choice))}
}

func (c *control) number(focus kit.OnFocus, onHold kit.OnHold) []fyne.CanvasObject {
	s := c.setting
	bar, number := kit.NewSlider(s, c.drag, c.editor.EndGesture), kit.NewField("")
	reset := kit.NewButton("", theme.MediaReplayIcon(), c.reset).Quiet()
	auto := &widget.Label{SizeName: theme.SizeNameCaptionText, Importance: widget.HighImportance}
	bar.OnFocus, number.OnFocus, reset.OnFocus, bar.OnHold = focus, focus, focus, onHold
	number.OnDone = c.typed
	number.OnEnter = func() { // where the space bar shows the original, and the arrows go on tuning
		if canvas := fyne.CurrentApp().Driver().CanvasForObject(bar); canvas != nil {
			canvas.Focus(bar)
		}
	}
	c.show = func(value float64, chosen bool) {
		bar.Display(value)
		if !chosen { // an estimate has more digits than anyone wants
			value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
		}
		number.Display(s.Format(value))
		kit.SetEnabled(reset, chosen)
		if s.Auto && !chosen {
			kit.SetText(auto, "auto")
		} else {
			kit.SetText(auto, "")
		}
	}
	return []fyne.CanvasObject{c.row(container.NewHBox(kit.Sized(36, 0, container.NewCenter(auto)), kit.Sized(62, 0, number), reset)), bar}
}

func (c *control) typed(text string) {
	r, err := c.editor.Tuned().SetText(c.setting.Key, text)
	if err != nil {
		c.explain("It must be "+c.setting.Range()+".", widget.DangerImportance)
		c.update(c.editor.Tuned(), c.estimates)
		return
	}
	c.store(r)
	c.editor.EndGesture()
	c.update(c.editor.Tuned(), c.estimates)
}

func (c *control) explain(text string, importance widget.Importance) {
	c.help.Importance = importance
	kit.SetText(c.help, text)
}

func (c *control) store(r recipe.Recipe) {
	c.explain(c.setting.Help, widget.LowImportance)
	c.editor.Tune(c.setting.Label, r)
}

func (c *control) drag(value float64) {
	r := c.editor.Tuned().Set(c.setting, value)
	if !c.setting.Auto && !c.setting.Addition && value == c.setting.Default {
		r = r.Reset(c.setting)
	}
	c.store(r)
}

func (c *control) commit(value float64) {
	c.drag(value)
	c.editor.EndGesture()
}

func (c *control) reset() {
	c.store(c.editor.Tuned().Reset(c.setting))
	c.editor.EndGesture()
}

func (c *control) update(r recipe.Recipe, estimates setting.Values) {
	c.estimates = estimates
	s, value := c.setting, r.Value(c.setting)
	if s.Auto && !r.Values.Has(s) && estimates.Has(s) {
		value = estimates[s.Key]
	}
	c.show(value, r.Values.Has(s))
}
