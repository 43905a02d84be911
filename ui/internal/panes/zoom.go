package panes

import (
	"image"

	"fyne.io/fyne/v2"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

// size returns the size of the largest pane on the screen.
func (p *Panes) size() image.Point {
	var largest fyne.Size
	for _, pane := range p.inView() {
		if size := pane.Size(); size.Width*size.Height > largest.Width*largest.Height {
			largest = size
		}
	}
	x, y := p.config.Canvas.PixelCoordinateForPosition(fyne.NewPos(largest.Width, largest.Height))
	return image.Pt(max(x, 1), max(y, 1))
}

// Visible returns the part of the page that is in view.
func (p *Panes) Visible() image.Rectangle {
	return p.camera.At(p.size()).Visible().Intersect(p.page)
}

// Zoom returns the screen pixels to a pixel of the page.
func (p *Panes) Zoom() float64 { return p.camera.At(p.size()).Zoom }

// Fit shows the whole page.
func (p *Panes) Fit() { p.camera.Fit() }

// FitWidth shows the top of the page, as wide as the pane.
func (p *Panes) FitWidth() { p.camera.FitWidth() }

// FitsWidth reports whether the user has not zoomed since FitWidth.
func (p *Panes) FitsWidth() bool { return p.camera.FitsWidth() }

// LookAt goes to a place on the master.
func (p *Panes) LookAt(place image.Rectangle) {
	if result := p.config.Viewer.Result(); result != nil {
		p.camera.LookAt(p.size(), result.Placement.RectToPage(place))
	}
}

// ActualSize shows one pixel of the page in each of the screen.
func (p *Panes) ActualSize() { p.camera.ActualSize(p.size()) }

// ZoomIn takes one step closer.
func (p *Panes) ZoomIn() { p.camera.Zoom(p.size(), 1, kit.Centre(p.size())) }

// ZoomOut takes one step back, until the page fits.
func (p *Panes) ZoomOut() { p.camera.Zoom(p.size(), -1, kit.Centre(p.size())) }

// reportVisible tells the viewer which part a draft must cover.
func (p *Panes) reportVisible() {
	var part image.Rectangle
	if !p.camera.Fits() {
		part = p.Visible()
	}
	if part != p.config.Viewer.Display().Visible {
		p.config.Viewer.Show(func(d *session.Display) { d.Visible = part })
	}
}
