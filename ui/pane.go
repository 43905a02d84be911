package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/chain"
	"inklift/processing/method"
	"inklift/ui/internal/preview"
	"inklift/ui/internal/view"
)

// pane shows one stage under its title.
type pane struct {
	surface
	w      *window
	object fyne.CanvasObject
	title  *widget.Label
	axis   *widget.Label // under a chart
	expand *button

	stage   method.Stage
	sheet   preview.Sheet
	last    spot
	panning bool
}

func newPane(w *window) *pane {
	p := &pane{w: w, title: line(""), axis: line("")}
	p.init(p, p)
	p.onHold = w.onHold
	p.title.TextStyle.Bold = true
	p.axis.Alignment, p.axis.SizeName = fyne.TextAlignCenter, theme.SizeNameCaptionText
	p.axis.Hide()
	p.expand = newButton("", theme.ViewFullScreenIcon(), func() { w.panes.toggleEnlarged(p.stage.Name) }).quiet()
	p.object = stacked(sized(0, 22, container.NewBorder(nil, nil, nil, p.expand, p.title)), p, p.axis)
	return p
}

// show gives the pane a stage and its latest picture.
func (p *pane) show(stage method.Stage, frame *preview.Frame, flipped bool) {
	title, name := stage.Title, stage.Name
	if flipped && (name == chain.FinalStage || name == preview.CheckStage || len(p.w.session.Panes()) == 1) {
		title, name = "Original (in place of "+stage.Title+")", chain.OriginalStage
	}
	p.stage, p.sheet = stage, preview.Sheet{}
	if frame != nil && frame.Err == nil {
		if p.sheet = frame.Sheets[name]; frame.Result.Draft && name != chain.OriginalStage {
			title += " · draft"
		}
	}
	setText(p.title, title)
	setVisible(p.axis, p.sheet.Chart != nil)
	if p.sheet.Chart != nil {
		setText(p.axis, chartLegend(p.sheet.Chart))
	}
	p.raster.Refresh()
}

// showsPage reports whether the pane takes part in the shared zoom and the tools.
func (p *pane) showsPage() bool { return p.sheet.Scene.Base != nil && !p.sheet.Detail }

func (p *pane) viewport() view.Viewport { return p.w.panes.camera.at(p.pixels()) }

func (p *pane) draw(dst *image.RGBA) {
	backdrop, scene := themeColor(colorBackdrop), p.sheet.Scene
	switch {
	case p.sheet.Chart != nil:
		drawChart(p.screenPen(dst), p.sheet.Chart)
	case p.sheet.Detail:
		scene.Draw(dst, view.Fit(scene.Base.Bounds().Inset(-4), dst.Rect.Size()), backdrop)
	default:
		scene.Draw(dst, p.viewport(), backdrop)
	}
	if !p.showsPage() {
		return
	}
	pen := p.pen(dst, p.viewport())
	thin := pen
	thin.Width = max(pen.Width/2, 1)
	for _, box := range p.sheet.Boxes {
		thin.Outline(box, autoColor)
	}
	for _, point := range p.sheet.Points {
		thin.Dot(point, markColor)
	}
	p.w.tools.draw(pen, p.stage.Name == chain.OriginalStage)
}

func (p *pane) press(at spot, button desktop.MouseButton) {
	p.w.Canvas().Focus(p)
	p.last = at
	switch {
	case p.sheet.Chart != nil:
		p.dragMarker(at)
	case !p.showsPage():
	case button != desktop.MouseButtonPrimary || p.w.tools.current == panTool:
		p.panning = true
	default:
		p.w.tools.press(p.viewport(), at, p.density())
	}
}

func (p *pane) move(at spot) {
	from := p.last
	p.last = at
	switch {
	case p.sheet.Chart != nil && p.held != 0:
		p.dragMarker(at)
	case p.panning:
		p.w.panes.camera.pan(p.pixels(), from, at)
	case p.showsPage():
		p.w.tools.move(p.viewport(), at, p.density())
		p.w.status.point(p.viewport().ToPage(at.x+0.5, at.y+0.5))
	}
	p.w.notices.explain(p.stage.Help)
}

func (p *pane) dragMarker(at spot) {
	chart, s := p.sheet.Chart, p.w.session
	if r := s.Recipe(); chart.Setting != nil && !s.TunesZone() && s.Result().Recipe.Method == r.Method {
		s.Tune(chart.Setting.Label, r.Set(chart.Setting, chartValue(chart, at.x, p.pixels().X)))
	}
}

func (p *pane) release() {
	p.panning = false
	p.w.tools.release()
	p.w.session.EndGesture()
}

func (p *pane) leave() {
	p.w.tools.leave()
	p.w.status.point(-1, -1)
	p.w.notices.explain("")
}

func (p *pane) key(key *fyne.KeyEvent) bool {
	if isEnter(key) && p.showsPage() {
		p.w.tools.useAtCentre(p.viewport())
		return true
	}
	return p.showsPage() && p.w.panes.camera.arrow(p.pixels(), key)
}

func (p *pane) cursor() desktop.Cursor {
	switch {
	case p.sheet.Chart != nil && p.sheet.Chart.Setting != nil:
		return desktop.HResizeCursor
	case p.showsPage():
		return p.w.tools.cursor()
	}
	return desktop.DefaultCursor
}

func (p *pane) Scrolled(event *fyne.ScrollEvent) {
	if p.showsPage() {
		p.w.panes.camera.scroll(&p.surface, event)
	}
}

func (p *pane) DoubleTapped(*fyne.PointEvent) {
	if !p.w.tools.current.isBrush() { // two quick dabs are just that
		p.w.panes.toggleEnlarged(p.stage.Name)
	}
}
