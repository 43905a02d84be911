// Package panes shows the stages of the page in view, and gives drags on them to
// a tool. A new view is a file here and a line in views.
package panes

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
	"inklift/ui/internal/view"
)

// Tool is what a drag on the page does.
type Tool interface {
	Pans() bool // the left button moves the page, as the others always do
	Cursor() desktop.Cursor

	Press(view.Pointer)
	Move(view.Pointer) // with or without the button held
	Release()
	DoubleClick(view.Pointer) (used bool) // if not, it enlarges the pane
	Leave()
	UseInView(view.Viewport) // for the Enter key

	Draw(pen view.Pen, original bool)
	DrawOnScan(view.Pen) // while the whole scan is in view, the pointer is given on that alone

	LeaveLayout() // so that a view can be shown
}

// Config is what the panes need, and how they report.
type Config struct {
	Canvas fyne.Canvas
	Pages  *session.Pages
	Editor *session.Editor
	Viewer *session.Viewer
	Review *session.Review
	Tool   Tool

	View   *string // the name of the view to remember, which the panes change
	OnView func()  // after they have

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

	all        []*pane // kept for reuse; the first len(grid.Objects) are in view
	arranged   *arrangement
	camera     kit.Camera
	scanCamera kit.Camera // of the whole scan, which has other coordinates than the page
	flipped    bool

	page    image.Rectangle // without its frame
	pageID  int
	overlay overlay
}

// New returns the panes, which are empty until Update.
func New(config Config) *Panes {
	p := &Panes{config: &config, grid: container.NewGridWithColumns(1), message: kit.Paragraph("")}
	p.message.Alignment = fyne.TextAlignCenter
	p.object = container.NewStack(p.grid, container.NewVBox(layout.NewSpacer(), p.message, layout.NewSpacer()))
	p.camera.Main = p.size
	p.camera.OnMoved = func() {
		p.Redraw()
		config.OnMoved()
		p.reportVisible()
	}
	p.scanCamera.OnMoved = p.Redraw
	p.showView(p.home(), "")
	return p
}

// Object returns what to put in a window.
func (p *Panes) Object() fyne.CanvasObject { return p.object }

// Update shows the latest pictures.
func (p *Panes) Update() {
	viewer := p.config.Viewer
	stages := viewer.Panes()
	before := p.page
	if result := viewer.Result(); result != nil {
		p.page = result.Placement.Bounds()
	}
	if len(stages) != len(p.grid.Objects) || p.arrangement() != p.arranged {
		p.arrange(len(stages))
	} else if p.page != before {
		p.grid.Layout.Layout(p.grid.Objects, p.grid.Size())
	}
	if p.overlay, p.camera.Page = p.findOverlay(), p.page; p.overlay.cut != nil {
		p.camera.Page = p.page.Union(p.overlay.cut.Box)
	}
	if id := p.config.Pages.Page().ID; id != p.pageID {
		if p.pageID = id; p.FitsWidth() {
			p.FitWidth() // from the top
		}
	}
	if scan := viewer.Scan(); scan != nil {
		p.scanCamera.Page = scanInView(scan, p.config.Pages.Page(), viewer.Display().WholeSpread)
	} else if viewer.Display().Beside == "" && !p.scanCamera.Fits() {
		p.scanCamera.Fit()
	}
	for i, stage := range stages {
		p.all[i].camera = p.cameraOf(stage)
		p.all[i].show(stage, viewer.Frame(), p.overlay, p.flipped, len(stages) == 1)
	}
	err := viewer.ReadError()
	if viewer.Scan() != nil { // the fault can be mended there, and a notice tells of it
		err = nil
	}
	kit.SetVisible(p.grid, err == nil)
	kit.SetVisible(p.message, err != nil)
	if err != nil {
		kit.SetText(p.message, phrase.Sentence(err))
	}
	p.reportVisible()
}

func (p *Panes) arrange(count int) {
	for len(p.all) < count {
		p.all = append(p.all, newPane(p.config, p.toggleEnlarged, p.stageItems))
	}
	p.arranged = p.arrangement()
	p.grid.Layout, p.grid.Objects = p.arranged.layout(&p.page), nil
	for _, pane := range p.all[:count] {
		icon := theme.ViewFullScreenIcon()
		if count == 1 {
			icon = theme.GridIcon()
		}
		pane.expand.SetIcon(icon)
		kit.SetVisible(pane.choose, p.arranged != layoutView)
		p.grid.Objects = append(p.grid.Objects, pane.object)
	}
	p.grid.Refresh()
	if focused, ok := p.config.Canvas.Focused().(*pane); ok && !slices.Contains(p.inView(), focused) {
		p.Focus()
	}
}

// UpdateDoubts draws the places of the page's doubts again, if they have changed.
func (p *Panes) UpdateDoubts() {
	if !slices.Equal(p.findOverlay().doubts, p.overlay.doubts) {
		p.Update()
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
