package panes

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/app/chain"
	"inklift/processing/method"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/preview"
	"inklift/ui/internal/view"
)

const titleHeight = 22

// pane shows one stage under its title.
type pane struct {
	kit.Surface
	config    *Config
	camera    *kit.Camera
	onEnlarge func(stage string)

	object fyne.CanvasObject
	title  *widget.Label
	axis   *widget.Label     // under a chart
	footer fyne.CanvasObject // holds it
	expand *kit.Button
	choose *kit.Button // another stage

	stage   method.Stage
	content preview.Pane
	drawn   view.Cache
	overlay overlay
	last    kit.Spot
	final   bool // the content is the final page
	panning bool
}

func newPane(config *Config, onEnlarge func(stage string), stages func(shown string) []*fyne.MenuItem) *pane {
	p := &pane{config: config, onEnlarge: onEnlarge, title: kit.Line(""), axis: kit.Line("")}
	p.Init(p, p)
	p.OnHold = config.OnHold
	p.title.TextStyle.Bold = true
	p.axis.Alignment, p.axis.SizeName = fyne.TextAlignCenter, theme.SizeNameCaptionText
	p.footer = kit.Sized(0, titleHeight, p.axis)
	p.footer.Hide()
	p.expand = kit.NewButton("", theme.ViewFullScreenIcon(), func() { onEnlarge(p.stage.Name) }).Quiet()
	p.choose = kit.NewButton("", theme.MenuDropDownIcon(), func() { p.choose.PopUp(stages(p.stage.Name)) }).Quiet()
	header := container.NewBorder(nil, nil, kit.Sized(titleHeight, 0, p.choose), kit.Sized(titleHeight, 0, p.expand), p.title)
	p.object = kit.Stacked(kit.Sized(0, titleHeight, header), p, p.footer)
	return p
}

// show gives the pane a stage and its latest picture.
func (p *pane) show(stage method.Stage, frame *preview.Frame, over overlay, flipped, alone bool) {
	title, name := stage.Title, stage.Name
	if flipped && name != preview.ScanStage && (name == chain.FinalStage || name == preview.CheckStage || alone) {
		title, name = "Original (in place of "+stage.Title+")", chain.OriginalStage
	}
	p.stage, p.content, p.overlay, p.final = stage, preview.Pane{}, over, name == chain.FinalStage
	if frame != nil {
		if p.content = frame.Panes[name]; frame.Err == nil && frame.Result.Draft && name != chain.OriginalStage && !p.isScan() {
			title += " · draft"
		}
	}
	p.drawn.Set(p.content.Scene)
	p.Redraw()
	kit.SetText(p.title, title)
	kit.SetVisible(p.footer, p.content.Chart != nil)
	if p.content.Chart != nil {
		kit.SetText(p.axis, chartLegend(p.content.Chart))
	}
}

// showsPage reports whether the pane takes part in the shared zoom and the tools.
func (p *pane) showsPage() bool { return p.content.Scene.Base != nil && !p.content.Detail }

func (p *pane) isScan() bool { return p.stage.Name == preview.ScanStage }

// hasTool reports whether the pointer is the tool's here.
func (p *pane) hasTool() bool {
	return p.showsPage() && p.isScan() == (p.config.Viewer.Display().Beside == preview.ScanStage)
}

func (p *pane) viewport() view.Viewport { return p.camera.At(p.Pixels()) }

func (p *pane) pointer(at kit.Spot) view.Pointer {
	return view.Pointer{Viewport: p.viewport(), X: at.X, Y: at.Y, Density: p.Density()}
}

func (p *pane) Draw(dst *image.RGBA) {
	backdrop := kit.ThemeColor(kit.ColorBackdrop)
	switch {
	case p.content.Chart != nil:
		drawChart(p.ScreenPen(dst), p.content.Chart)
	case p.content.Detail:
		p.drawn.Draw(dst, view.Fit(p.content.Scene.Base.Bounds().Inset(-4), dst.Rect.Size()), backdrop)
	default:
		p.drawn.Draw(dst, p.viewport(), backdrop)
	}
	if !p.showsPage() {
		return
	}
	pen := p.Pen(dst, p.viewport())
	if p.isScan() {
		p.config.Tool.DrawOnScan(pen)
		return
	}
	thin := pen.Thin()
	p.overlay.draw(thin, p.final)
	for _, box := range p.content.Boxes {
		thin.Outline(box, kit.AutoColor)
	}
	for _, point := range p.content.Points {
		thin.Dot(point, kit.MarkColor)
	}
	p.config.Tool.Draw(pen, p.stage.Name == chain.OriginalStage)
}

func (p *pane) Press(at kit.Spot, button desktop.MouseButton) {
	p.config.Canvas.Focus(p)
	p.last = at
	switch {
	case p.content.Chart != nil:
		p.dragMarker(at)
	case !p.showsPage():
	case button != desktop.MouseButtonPrimary || p.config.Tool.Pans() || !p.hasTool():
		p.panning = true
	default:
		p.config.Tool.Press(p.pointer(at))
	}
}

func (p *pane) Point(at kit.Spot) {
	from := p.last
	p.last = at
	switch {
	case p.content.Chart != nil && p.Held() != 0:
		p.dragMarker(at)
	case p.panning:
		p.camera.Pan(p.Pixels(), from, at)
	case p.hasTool():
		p.config.Tool.Move(p.pointer(at))
	}
	if p.showsPage() && !p.isScan() && !p.panning {
		p.config.OnPoint(p.pointer(at).CentreOnPage())
	}
	p.config.OnExplain(p.stage.Help)
}

func (p *pane) dragMarker(at kit.Spot) {
	chart, c := p.content.Chart, p.config
	if r := c.Pages.Recipe(); chart.Setting != nil && !c.Editor.TunesZone() && c.Viewer.Result().Recipe.Method == r.Method {
		c.Editor.Tune(chart.Setting.Label, r.Set(chart.Setting, chartValue(chart, at.X, p.Pixels().X)))
	}
}

func (p *pane) Release() {
	p.panning = false
	p.config.Tool.Release()
	p.config.Editor.EndGesture()
}

func (p *pane) Leave() {
	p.config.Tool.Leave()
	p.config.OnPoint(-1, -1)
	p.config.OnExplain("")
}

func (p *pane) Key(key *fyne.KeyEvent) bool {
	if kit.IsEnter(key) && p.hasTool() {
		p.config.Tool.UseInView(p.viewport())
		return true
	}
	return p.showsPage() && p.camera.Arrow(p.Pixels(), key)
}

func (p *pane) Cursor() desktop.Cursor {
	switch {
	case p.content.Chart != nil && p.content.Chart.Setting != nil:
		return desktop.HResizeCursor
	case p.hasTool():
		return p.config.Tool.Cursor()
	}
	return desktop.DefaultCursor
}

func (p *pane) Scrolled(event *fyne.ScrollEvent) {
	if p.showsPage() {
		p.camera.Scroll(&p.Surface, event)
	}
}

func (p *pane) DoubleTapped(*fyne.PointEvent) {
	if !p.hasTool() || !p.config.Tool.DoubleClick(p.pointer(p.last)) {
		p.onEnlarge(p.stage.Name)
	}
}
