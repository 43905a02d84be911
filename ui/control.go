package ui

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/recipe"
	"inklift/processing/setting"
)

// control is the row of the panel that one setting's description gives.
type control struct {
	w       *window
	setting *setting.Setting
	object  fyne.CanvasObject
	help    *widget.Label

	// show draws the value, which the user chose or did not.
	show func(value float64, chosen bool)
}

func newControl(w *window, s *setting.Setting, reveal func(fyne.CanvasObject)) *control {
	c := &control{w: w, setting: s, help: caption(s.Help)}
	focus := func() { reveal(c.object) }
	var rows []fyne.CanvasObject
	switch {
	case s.Kind == setting.Switch && s.Auto:
		rows = c.decision(focus)
	case s.Kind == setting.Switch:
		box := newCheck(s.Label, false, func(on bool) { c.commit(truth(on)) })
		box.onFocus, c.show = focus, func(value float64, _ bool) { box.show(value != 0) }
		rows = []fyne.CanvasObject{box}
	case s.Kind == setting.Choice:
		choice := newPicker(s.Choices, 0, func(index int) { c.commit(float64(index)) })
		choice.onFocus, c.show = focus, func(value float64, _ bool) { choice.show(int(value)) }
		rows = []fyne.CanvasObject{c.labelled(sized(140, 0, choice))}
	default:
		rows = c.number(focus)
	}
	c.object = container.New(tight{}, append(rows, c.help)...)
	return c
}

func truth(on bool) float64 {
	if on {
		return 1
	}
	return 0
}

func (c *control) labelled(right fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, nil, right, line(c.setting.Label))
}

func (c *control) decision(focus onFocus) []fyne.CanvasObject {
	choice := newPicker([]string{"Auto", "No", "Yes"}, 0, func(index int) {
		if index == 0 {
			c.reset()
		} else {
			c.commit(float64(index - 1))
		}
	})
	choice.onFocus = focus
	c.show = func(value float64, chosen bool) {
		if chosen {
			choice.show(int(value) + 1)
			return
		}
		choice.Options[0] = "Auto: " + strings.ToLower(choice.Options[int(value)+1])
		choice.show(0)
	}
	return []fyne.CanvasObject{c.labelled(sized(110, 0, choice))}
}

func (c *control) number(focus onFocus) []fyne.CanvasObject {
	s := c.setting
	bar, number := newSlider(s, c.drag, c.w.session.EndGesture), newField("")
	reset := newButton("", theme.MediaReplayIcon(), c.reset).quiet()
	auto := &widget.Label{SizeName: theme.SizeNameCaptionText, Importance: widget.HighImportance}
	bar.onFocus, number.onFocus, reset.onFocus, bar.onHold = focus, focus, focus, c.w.onHold
	number.onDone = c.typed
	c.show = func(value float64, chosen bool) {
		bar.show(value)
		if !chosen { // an estimate has more digits than anyone wants
			value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 3, 64), 64)
		}
		number.show(s.Format(value))
		setEnabled(reset, chosen)
		if s.Auto && !chosen {
			setText(auto, "auto")
		} else {
			setText(auto, "")
		}
	}
	return []fyne.CanvasObject{c.labelled(container.NewHBox(sized(36, 0, container.NewCenter(auto)), sized(62, 0, number), reset)), bar}
}

func (c *control) typed(text string) {
	r, err := c.w.session.Tuned().SetText(c.setting.Key, text)
	if err != nil {
		c.explain("It must be "+c.setting.Range()+".", widget.DangerImportance)
		c.w.panel.update()
		return
	}
	c.store(r)
	c.w.session.EndGesture()
	c.w.panel.update()
}

func (c *control) explain(text string, importance widget.Importance) {
	c.help.Importance = importance
	setText(c.help, text)
}

func (c *control) store(r recipe.Recipe) {
	c.explain(c.setting.Help, widget.LowImportance)
	c.w.session.Tune(c.setting.Label, r)
}

func (c *control) drag(value float64) {
	r := c.w.session.Tuned().Set(c.setting, value)
	if !c.setting.Auto && !c.setting.Addition && value == c.setting.Default {
		r = r.Reset(c.setting)
	}
	c.store(r)
}

func (c *control) commit(value float64) {
	c.drag(value)
	c.w.session.EndGesture()
}

func (c *control) reset() {
	c.store(c.w.session.Tuned().Reset(c.setting))
	c.w.session.EndGesture()
}

func (c *control) update(r recipe.Recipe, estimates setting.Values) {
	s, value := c.setting, r.Value(c.setting)
	if s.Auto && !r.Values.Has(s) && estimates.Has(s) {
		value = estimates[s.Key]
	}
	c.show(value, r.Values.Has(s))
}
