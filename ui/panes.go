package ui

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/chain"
	"inklift/processing/method"
	"inklift/ui/internal/session"
)

// panes is the grid of stages, with one zoom and pan for all.
type panes struct {
	w       *window
	object  fyne.CanvasObject
	grid    *fyne.Container
	message *widget.Label // in place of the grid, when the page cannot be shown

	all     []*pane // kept for reuse; the first len(grid.Objects) are in view
	camera  camera
	flipped bool
}

func newPanes(w *window) *panes {
	p := &panes{w: w, grid: container.NewGridWithColumns(1), message: paragraph("")}
	p.message.Alignment = fyne.TextAlignCenter
	p.object = container.NewStack(p.grid, container.NewVBox(layout.NewSpacer(), p.message, layout.NewSpacer()))
	p.camera.onMoved = func() {
		p.redraw()
		w.status.update()
		p.reportView()
	}
	w.changeDisplay(func(d *session.Display) { d.AllStages = w.prefs.AllStages })
	return p
}

func (p *panes) inView() []*pane { return p.all[:len(p.grid.Objects)] }

func (p *panes) redraw() {
	for _, pane := range p.inView() {
		pane.raster.Refresh()
	}
}

// size returns a pane's size on the screen.
func (p *panes) size() image.Point { return p.all[0].pixels() }

// visible returns the part of the page that is in view.
func (p *panes) visible() image.Rectangle {
	return p.camera.at(p.size()).Visible().Intersect(p.camera.page)
}

func (p *panes) reportView() {
	var part image.Rectangle
	if p.camera.moved {
		part = p.visible()
	}
	if part != p.w.session.Display().View {
		p.w.changeDisplay(func(d *session.Display) { d.View = part })
	}
}

func columnsFor(count int) int {
	switch {
	case count <= 2:
		return count
	case count <= 4:
		return 2
	case count <= 6 || count == 9:
		return 3
	}
	return 4
}

func (p *panes) arrange(count int) {
	for len(p.all) < count {
		p.all = append(p.all, newPane(p.w))
	}
	p.grid.Layout, p.grid.Objects = layout.NewGridLayoutWithColumns(columnsFor(count)), nil
	for _, pane := range p.all[:count] {
		icon := theme.ViewFullScreenIcon()
		if count == 1 {
			icon = theme.GridIcon()
		}
		pane.expand.SetIcon(icon)
		p.grid.Objects = append(p.grid.Objects, pane.object)
	}
	p.grid.Refresh()
	if focused, ok := p.w.Canvas().Focused().(*pane); ok && !slices.Contains(p.inView(), focused) {
		p.w.Canvas().Focus(p.all[0])
	}
}

func (p *panes) update() {
	s := p.w.session
	stages := s.Panes()
	if len(stages) != len(p.grid.Objects) {
		p.arrange(len(stages))
	}
	if result := s.Result(); result != nil {
		p.camera.page = result.Placement.Bounds()
	}
	if s.IsSettled() {
		p.w.tools.settled()
	}
	for i, stage := range stages {
		p.all[i].show(stage, s.Frame(), p.flipped)
	}
	err := s.ReadError()
	setVisible(p.grid, err == nil)
	setVisible(p.message, err != nil)
	if err != nil {
		setText(p.message, sentence(err))
	}
	p.reportView()
}

func (p *panes) flip(flipped bool) {
	if flipped != p.flipped && p.w.session.IsOpen() {
		p.flipped = flipped
		p.w.onChanged(session.FrameChanged)
	}
}

// toggleEnlarged shows one stage alone, or goes back to all.
func (p *panes) toggleEnlarged(stage string) {
	if len(p.grid.Objects) == 1 {
		stage = ""
	}
	p.w.changeDisplay(func(d *session.Display) { d.Enlarged, d.Check = stage, false })
}

// enlargeNext steps backwards from the final page through the stages, and then shows all.
func (p *panes) enlargeNext() {
	display := p.w.session.Display()
	stages := slices.DeleteFunc(chain.Stages(p.w.session.Recipe().Method), func(stage method.Stage) bool {
		return stage.Extra && !display.AllStages
	})
	next := chain.FinalStage
	if i := slices.IndexFunc(stages, func(stage method.Stage) bool { return stage.Name == display.Enlarged }); i == 0 {
		next = ""
	} else if i > 0 {
		next = stages[i-1].Name
	}
	p.w.changeDisplay(func(d *session.Display) { d.Enlarged, d.Check = next, false })
}

func (p *panes) toggleCheck() {
	p.w.changeDisplay(func(d *session.Display) { d.Check = !d.Check })
	p.w.Canvas().Unfocus() // so that the space bar flips, and presses no button
}

func (p *panes) toggleAllStages() {
	p.w.prefs.AllStages = !p.w.prefs.AllStages
	p.w.changeDisplay(func(d *session.Display) { d.AllStages = p.w.prefs.AllStages })
	p.w.savePrefs()
}

func (p *panes) zoomBy(steps float64) { p.camera.zoom(p.size(), steps, centre(p.size())) }

func (p *panes) actualSize() {
	middle := centre(p.size())
	p.camera.set(p.camera.at(p.size()).Zoomed(1, middle.x, middle.y))
}
