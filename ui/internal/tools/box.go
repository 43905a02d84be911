package tools

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
	"inklift/ui/internal/view"
)

// Config is what the tools need, and how they report.
type Config struct {
	Pages  *session.Pages
	Editor *session.Editor
	Zones  *session.Zones
	Viewer *session.Viewer

	Trigger  func(action string)
	OnRedraw func() // the marks on the panes have changed
}

// Box holds every tool, and gives the pointer to the chosen one.
type Box struct {
	env   *env
	tools []tool // as in table
	bar   *bar

	chosen int   // in tools
	area   *area // takes the place of the chosen tool while it is set
	legend string
}

// New returns the tools, with the first one chosen.
func New(config Config) *Box {
	b := &Box{bar: newBar(config.Trigger), chosen: slices.Index(Names(), first)}
	b.env = &env{Config: config, choose: b.Choose, changed: func() { b.showHint(); config.OnRedraw() }}
	b.env.brush = newBrush(b.env)
	for _, entry := range table {
		b.tools = append(b.tools, entry.build(b.env))
	}
	return b
}

// Object returns the line with the hint and the options of the chosen tool.
func (b *Box) Object() fyne.CanvasObject { return b.bar.object }

func (b *Box) current() tool {
	if b.area != nil {
		return b.area
	}
	return b.tools[b.chosen]
}

// Choose takes up the tool of that name.
func (b *Box) Choose(name string) { b.take(slices.Index(Names(), name), nil) }

func (b *Box) take(chosen int, marking *area) {
	b.current().cancel()
	b.chosen, b.area = chosen, marking
	b.env.Viewer.Show(func(d *session.Display) { d.Uncropped = b.current().traits().uncropped })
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
	if b.current().traits().narrowsPage {
		b.Choose(Pan)
	}
}

// Actions returns those that choose a tool, and after a separator those of the tools.
func (b *Box) Actions() []*action.Action {
	var choices, own []*action.Action
	for i, entry := range table {
		choose := action.New(entry.name, action.Ctrl(entry.key), b.env.Pages.IsOpen, func() { b.take(i, nil) })
		choices = append(choices, choose.Ticked(func() bool { return b.current() == b.tools[i] }))
		own = append(own, b.tools[i].actions()...)
	}
	return slices.Concat(choices, []*action.Action{action.Separator}, own)
}

// Update follows a change of the page. legend explains the colours of the
// present view, if it has any; flipped says that the original is in its place.
func (b *Box) Update(legend string, flipped bool) {
	for _, t := range b.tools {
		t.update()
	}
	b.legend = legend
	b.bar.show(b.current().options(), legend != "" || flipped, flipped)
	b.showHint()
}

func (b *Box) showHint() {
	if t := b.current(); b.legend != "" && t.traits().yieldsToView {
		kit.SetText(b.bar.hint, b.legend)
	} else {
		kit.SetText(b.bar.hint, t.hint())
	}
}

// ready returns the chosen tool, or one that does nothing while the page has no result.
func (b *Box) ready() tool {
	if b.env.Viewer.Result() == nil {
		b.current().cancel()
		return pan{}
	}
	return b.current()
}

// Pans reports whether the left button moves the page.
func (b *Box) Pans() bool { return b.current().traits().pans }

// TakesClicks reports whether two quick clicks are meant for the tool.
func (b *Box) TakesClicks() bool { return b.current().traits().takesClicks }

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
func (b *Box) UseInView(v view.Viewport) { b.ready().useInView(v) }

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
