package session

import (
	"inklift/ui/internal/preview"
)

func (v *Viewer) takeFrame() {
	select {
	case frame := <-v.arrived:
		v.onFrame(frame)
	default:
	}
}

func (v *Viewer) onFrame(frame *preview.Frame) {
	if !v.pages.IsOpen() || frame.Request.Chain != v.loader.current() {
		return
	}
	change := FrameChanged
	if v.frame = frame; v.IsSettled() {
		v.loader.prepareAhead()
	}
	if v.hasTimeForThumbnails() {
		change |= PagesChanged
	}
	v.notify(change)
	if v.whenSettled != nil {
		v.WhenSettled(v.whenSettled)
	}
}
