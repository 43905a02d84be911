package panes

import (
	"image"

	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

// size returns a pane's size on the screen.
func (p *Panes) size() image.Point { return p.all[0].Pixels() }

// Visible returns the part of the page that is in view.
func (p *Panes) Visible() image.Rectangle {
	return p.camera.At(p.size()).Visible().Intersect(p.camera.Page)
}

// Zoom returns the screen pixels to a pixel of the page.
func (p *Panes) Zoom() float64 { return p.camera.At(p.size()).Zoom }

// Fit shows the whole page.
func (p *Panes) Fit() { p.camera.Fit() }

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
