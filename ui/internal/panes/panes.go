// Package panes shows the stages of the page in view, and gives drags on them to
// a tool. A new view is a file here and a line in views.
package panes

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/chain"
	"inklift/processing/method"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
	"inklift/ui/internal/view"
)

// Tool is what a drag on the page does.
type Tool interface {
	Pans() bool        // the left button moves the page, as the others always do
	TakesClicks() bool // a double click does not enlarge the pane
	Cursor() desktop.Cursor

	Press(view.Pointer)
	Move(view.Pointer) // with or without the button held
	Release()
	Leave()
	UseInView(view.Viewport) // for the Enter key

	Draw(pen view.Pen, original bool)
}

// Config is what the panes need, and how they report.
type Config struct {
	Canvas fyne.Canvas
	Pages  *session.Pages
	Editor *session.Editor
	Viewer *session.Viewer
	Tool   Tool

	OnHold    kit.OnHold
	OnPoint   func(x, y float64) // the place on the page under the pointer; negative for none
	OnExplain func(help string)  // of the stage under the pointer; empty for none
	OnMoved   func()             // the zoom or the pan has changed
	OnFlipped func()
}

// Panes shows the stages of the page in view, with one zoom and pan for all.
type Panes struct {
	config  *Config
	object  fyne.CanvasObject
	grid    *fyne.Container
	message *widget.Label // in place of the grid, when the page cannot be shown

	all      []*pane // kept for reuse; the first len(grid.Objects) are in view
	arranged *arrangement
	camera   kit.Camera
	flipped  bool
}

// New returns the panes, which are empty until Update.
func New(config Config) *Panes {
	p := &Panes{config: &config, grid: container.NewGridWithColumns(1), message: kit.Paragraph("")}
	p.message.Alignment = fyne.TextAlignCenter
	p.object = container.NewStack(p.grid, container.NewVBox(layout.NewSpacer(), p.message, layout.NewSpacer()))
	p.camera.OnMoved = func() {
		p.Redraw()
		config.OnMoved()
		p.reportVisible()
	}
	return p
}

// Object returns what to put in a window.
func (p *Panes) Object() fyne.CanvasObject { return p.object }

// Update shows the latest pictures.
func (p *Panes) Update() {
	viewer := p.config.Viewer
	stages := viewer.Panes()
	if len(stages) != len(p.grid.Objects) || p.view() != p.arranged {
		p.arrange(len(stages))
	}
	if result := viewer.Result(); result != nil {
		p.camera.Page = result.Placement.Bounds()
	}
	for i, stage := range stages {
		p.all[i].show(stage, viewer.Frame(), p.flipped, len(stages) == 1)
	}
	err := viewer.ReadError()
	kit.SetVisible(p.grid, err == nil)
	kit.SetVisible(p.message, err != nil)
	if err != nil {
		kit.SetText(p.message, phrase.Sentence(err))
	}
	p.reportVisible()
}

func (p *Panes) arrange(count int) {
	for len(p.all) < count {
		p.all = append(p.all, newPane(p.config, &p.camera, p.toggleEnlarged))
	}
	p.arranged = p.view()
	p.grid.Layout, p.grid.Objects = p.arranged.layout(count), nil
	for _, pane := range p.all[:count] {
		icon := theme.ViewFullScreenIcon()
		if count == 1 {
			icon = theme.GridIcon()
		}
		pane.expand.SetIcon(icon)
		p.grid.Objects = append(p.grid.Objects, pane.object)
	}
	p.grid.Refresh()
	if focused, ok := p.config.Canvas.Focused().(*pane); ok && !slices.Contains(p.inView(), focused) {
		p.Focus()
	}
}

func (p *Panes) inView() []*pane { return p.all[:len(p.grid.Objects)] }

// Redraw draws the same pictures again, with the tool's latest marks.
func (p *Panes) Redraw() {
	for _, pane := range p.inView() {
		pane.Redraw()
	}
}

// Focus gives the keyboard to the first pane.
func (p *Panes) Focus() { p.config.Canvas.Focus(p.all[0]) }

// Flip shows the original in place of the result, or the result again.
func (p *Panes) Flip(flipped bool) {
	if flipped != p.flipped && p.config.Pages.IsOpen() {
		p.flipped = flipped
		p.Update()
		p.config.OnFlipped()
	}
}

// Flipped reports whether the original is in place of the result.
func (p *Panes) Flipped() bool { return p.flipped }

// ToggleFlip is Flip for the menu.
func (p *Panes) ToggleFlip() { p.Flip(!p.flipped) }

func (p *Panes) view() *arrangement {
	if view, chosen := p.config.Viewer.Display().View.(*arrangement); chosen {
		return view
	}
	return views[0]
}

// Legend explains the colours of the present view, if it has any.
func (p *Panes) Legend() string { return p.view().legend }

// ViewActions returns an action for each view but the first, which switches it on and off.
func (p *Panes) ViewActions() []*action.Action {
	var actions []*action.Action
	for _, view := range views[1:] {
		toggle := action.New(view.name, view.shortcut, p.config.Pages.IsOpen, func() { p.toggleView(view) })
		actions = append(actions, toggle.Ticked(func() bool { return p.view() == view }))
	}
	return actions
}

func (p *Panes) toggleView(view *arrangement) {
	if p.view() == view {
		view = views[0]
	}
	p.config.Viewer.Show(func(d *session.Display) { d.View = view })
	p.config.Canvas.Unfocus() // so that the space bar flips, and presses no button
}

// enlarge shows one stage alone, or all for an empty name.
func (p *Panes) enlarge(stage string) {
	p.config.Viewer.Show(func(d *session.Display) { d.Enlarged, d.View = stage, views[0] })
}

func (p *Panes) toggleEnlarged(stage string) {
	if len(p.grid.Objects) == 1 {
		stage = ""
	}
	p.enlarge(stage)
}

// EnlargeNext steps backwards from the final page through the stages, and then shows all.
func (p *Panes) EnlargeNext() {
	display := p.config.Viewer.Display()
	stages := slices.DeleteFunc(chain.Stages(p.config.Pages.Recipe().Method), func(stage method.Stage) bool {
		return stage.Extra && !display.AllStages
	})
	next := chain.FinalStage
	if i := slices.IndexFunc(stages, func(stage method.Stage) bool { return stage.Name == display.Enlarged }); i == 0 {
		next = ""
	} else if i > 0 {
		next = stages[i-1].Name
	}
	p.enlarge(next)
}
