package panes

import "inklift/ui/internal/kit"

// Blit puts a change on the screen at once. Fyne paints the whole window for any
// change, which is slow without a graphics card.
type Blit func(kit.Change)

// blitFrame shows a new frame's pictures ahead of the next painting, which shows the same.
func (p *Panes) blitFrame() {
	blit := p.config.Blit()
	if blit == nil || !p.grid.Visible() {
		return
	}
	var changes []kit.Change
	for _, pane := range p.inView() {
		if change, found := pane.DrawChange(p.config.Canvas); found {
			changes = append(changes, change)
		}
	}
	for _, change := range changes { // only now, so that they appear together
		blit(change)
	}
}
