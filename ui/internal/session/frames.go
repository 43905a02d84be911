package session

import (
	"time"

	"inklift/ui/internal/preview"
)

func (v *Viewer) takeFrame() {
	select {
	case frame := <-v.arrived:
		v.onFrame(frame)
	default:
	}
}

// AwaitFrame holds up the UI thread, for no longer than limit, until the pictures of the
// page in view answer its settings. It does not wait for a page's first. It needs no project.
func (v *Viewer) AwaitFrame(limit time.Duration) {
	timeout := time.After(limit)
	for v.Result() != nil && !v.frame.Request.SameWork(v.wanted()) {
		select {
		case frame := <-v.arrived:
			v.onFrame(frame)
		case <-timeout:
			return
		}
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
