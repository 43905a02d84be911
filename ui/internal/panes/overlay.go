package panes

import (
	"image"
	"image/color"

	"inklift/app/chain"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/view"
)

// overlay is what the panes draw over every stage, on the page.
type overlay struct {
	cut    *chain.Frame      // or nil
	doubts []image.Rectangle // their places
}

func (p *Panes) findOverlay() (o overlay) {
	viewer := p.config.Viewer
	result := viewer.Result()
	if result == nil || viewer.Display().Uncropped {
		return o
	}
	o.cut = viewer.Frame().Cut
	for _, doubt := range p.config.Review.Doubts(p.config.Pages.Current()) {
		if !doubt.Place.Empty() {
			o.doubts = append(o.doubts, result.Placement.RectToPage(doubt.Place))
		}
	}
	return o
}

// draw outlines the frame and the doubts. The final page looks as it is exported:
// with white margins, and dimmed where it is cut away.
func (o overlay) draw(pen view.Pen, final bool) {
	if o.cut != nil {
		if final {
			pen.Margins(o.cut.Box, o.cut.Content, color.White)
			pen.Shade(o.cut.Box)
		}
		pen.Outline(o.cut.Box, kit.FrameColor)
	}
	for _, place := range o.doubts {
		pen.Outline(place, kit.MarkColor)
	}
}
