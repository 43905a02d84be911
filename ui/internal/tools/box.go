package tools

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/app/chain"
	"inklift/processing/setting"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/preview"
	"inklift/ui/internal/session"
	"inklift/ui/internal/view"
)

// Config is what the tools need, and how they report.
type Config struct {
	Pages    *session.Pages
	Editor   *session.Editor
	Zones    *session.Zones
	Viewer   *session.Viewer
	Spreads  *session.Spreads
	Survey   *session.Survey
	Exporter *session.Exporter

	Control func(*setting.Setting) fyne.CanvasObject // returns one that follows the page by itself
	Ask     Questions

	Trigger  func(action string)
	OnRedraw func() // the marks on the panes have changed
}

// Box holds every tool, and gives the pointer to the chosen one.
type Box struct {
	env   *env
	tools []tool // as in table
	bar   *bar
	side  *side

	chosen int   // in tools
	layout int   // the layout tool last used
	area   *area // takes the place of the chosen tool while it is set
	legend string
}

// New returns the tools, with the first one chosen.
func New(config Config) *Box {
	b := &Box{bar: newBar(config.Trigger), chosen: slices.Index(Names(), first), layout: slices.Index(Names(), splitName)}
	b.env = &env{Config: config, choose: b.choose, changed: func() { b.showState(); config.OnRedraw() }}
	b.side = newSide(b.env)
	b.env.brush = newBrush(b.env)
	for _, entry := range table {
		b.tools = append(b.tools, entry.build(b.env))
	}
	return b
}

// Object returns the line with the hint and the options of the chosen tool.
func (b *Box) Object() fyne.CanvasObject { return b.bar.object }

// Side returns the layout tools and their options, to show in place of the sliders while LaysOut.
func (b *Box) Side() fyne.CanvasObject { return b.side.object }

// FirstInput returns where the keyboard enters Side.
func (b *Box) FirstInput() fyne.Focusable { return b.side.tabs[table[b.layout].name] }

// LaysOut reports whether a layout tool is in hand.
func (b *Box) LaysOut() bool { return b.current().traits().beside != "" }

// LeaveLayout puts down a layout tool, if one is in hand.
func (b *Box) LeaveLayout() {
	if b.LaysOut() {
		b.choose(panName)
	}
}

func (b *Box) toggleLayout() {
	if b.LaysOut() {
		b.choose(panName)
	} else {
		b.take(b.layout, nil)
	}
}

func (b *Box) current() tool {
	if b.area != nil {
		return b.area
	}
	return b.tools[b.chosen]
}

// choose takes up the tool of that name.
func (b *Box) choose(name string) { b.take(slices.Index(Names(), name), nil) }

func (b *Box) take(chosen int, marking *area) {
	b.current().cancel()
	if b.chosen, b.area = chosen, marking; b.LaysOut() {
		b.layout = chosen
	}
	b.env.Viewer.Show(func(d *session.Display) {
		now := b.current().traits()
		if (now.beside == "") != (d.Beside == "") || now.beside != "" && d.Enlarged == chain.FinalStage {
			d.Enlarged = ""
		}
		d.Uncropped, d.Beside, d.WholeSpread = now.uncropped, now.beside, now.wholeSpread
	})
	b.env.Zones.Select(-1)
}

// MarkArea asks for one rectangle of the page, goes back to the tool before, and calls then.
func (b *Box) MarkArea(hint string, then func(image.Rectangle)) {
	b.take(b.chosen, newArea(b.env, hint, b.CancelArea, then))
}

// CancelArea ends MarkArea without a rectangle, if it is waiting for one.
func (b *Box) CancelArea() {
	if b.area != nil {
		b.take(b.chosen, nil)
	}
}

// ShowWholePage puts down a tool under which the panes or the sliders are not
// those of the finished page.
func (b *Box) ShowWholePage() {
	if b.current().traits().narrowsPage || b.LaysOut() {
		b.choose(panName)
	}
}

// Actions returns those that choose a tool, step by step, and then those of the tools.
func (b *Box) Actions() []*action.Action {
	var choices, own []*action.Action
	for i, entry := range table {
		if i > 0 && entry.step != table[i-1].step {
			if choices = append(choices, action.Separator); entry.step == layoutStep {
				choices = append(choices, action.New(layoutName, action.Alt(fyne.KeyL), b.env.Pages.IsOpen, b.toggleLayout).Ticked(b.LaysOut))
			}
		}
		choose := action.New(entry.name, entry.shortcut, b.env.Pages.IsOpen, func() { b.take(i, nil) })
		choices = append(choices, choose.Ticked(func() bool { return b.current() == b.tools[i] }))
		own = append(own, b.tools[i].actions()...)
	}
	removes := b.env.when(func() bool { return b.current().remove() != nil })
	own = append(own, action.New(deleteZone, action.Plain(fyne.KeyDelete), removes, func() { b.current().remove()() }))
	return slices.Concat(choices, []*action.Action{action.Separator}, b.layoutActions(), own)
}

// Update follows a change of the page. legend explains the colours of the
// present view, if it has any; flipped says that the original is in its place.
func (b *Box) Update(legend string, flipped bool) {
	for _, t := range b.tools {
		if _, laysOut := t.(layoutTool); !laysOut {
			t.update()
		}
	}
	if b.legend = legend; b.LaysOut() {
		b.bar.show(nil, flipped, flipped)
	} else {
		b.bar.show(b.current().options(), legend != "" || flipped, flipped)
	}
	b.showState()
}

func (b *Box) showState() {
	if t, laysOut := b.current().(layoutTool); laysOut {
		t.update()
		b.side.show(table[b.chosen].name, t)
	}
	if t := b.current(); b.legend != "" && t.traits().yieldsToView {
		kit.SetText(b.bar.hint, b.legend)
	} else {
		kit.SetText(b.bar.hint, t.hint())
	}
}

// isReady reports whether the pictures that the chosen tool works on have come.
func (b *Box) isReady() bool {
	t, viewer := b.current().traits(), b.env.Viewer
	return (viewer.Result() != nil || t.wholeSpread) && (viewer.Scan() != nil) == (t.beside == preview.ScanStage)
}

// ready returns the chosen tool, or until then one that does nothing.
func (b *Box) ready() tool {
	if !b.isReady() {
		b.current().cancel()
		return pan{}
	}
	return b.current()
}

// Pans reports whether the left button moves the page.
func (b *Box) Pans() bool { return b.current().traits().pans }

// DoubleClick reports whether the tool had a use for two quick clicks.
func (b *Box) DoubleClick(at view.Pointer) bool {
	defer b.env.Editor.EndGesture()
	return b.ready().doubleClick(at)
}

// Cursor returns the shape of the pointer over the page.
func (b *Box) Cursor() desktop.Cursor { return b.current().cursor() }

// Press starts a drag.
func (b *Box) Press(at view.Pointer) { b.ready().press(at) }

// Move follows the pointer, with or without the button held.
func (b *Box) Move(at view.Pointer) { b.ready().move(at) }

// Release ends a drag.
func (b *Box) Release() {
	b.ready().release()
	b.env.changed()
}

// Leave says that the pointer has left the pane.
func (b *Box) Leave() { b.current().leave() }

// UseInView is the keyboard's drag, on the middle of the viewport.
func (b *Box) UseInView(v view.Viewport) {
	b.ready().useInView(v)
	b.env.Editor.EndGesture()
	b.env.changed()
}

// DrawOnScan puts the marks of the chosen tool on the pane of the whole scan.
func (b *Box) DrawOnScan(pen view.Pen) {
	if b.isReady() {
		b.current().drawOnScan(pen)
	}
}

// Draw puts the marks of every tool on a pane, with those of the chosen one on top.
func (b *Box) Draw(pen view.Pen, original bool) {
	if b.env.Viewer.Result() == nil {
		return
	}
	for _, t := range slices.Backward(b.tools) {
		if t != b.current() {
			t.draw(pen, original, false)
		}
	}
	b.current().draw(pen, original, true)
}
