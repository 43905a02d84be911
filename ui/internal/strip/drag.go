package strip

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/session"
)

const (
	leastDrag   = 12 // a shaky click moves nothing
	dropMargin  = 80 // how far beside the strip a drop still counts
	scrollZone  = 32 // from the list's ends, in which a drag scrolls it
	scrollSpeed = 15 // in pixels a second, for each pixel that the pointer is into that zone or beyond
	markerWidth = 4
)

// grip lies over a row and takes the mouse, so that the selected pages can be dragged.
type grip struct {
	widget.BaseWidget
	row  *row
	drag *drag

	held bool // pressed on one of several selected pages, which stay selected for a drag
}

func newGrip(r *row, d *drag) *grip {
	g := &grip{row: r, drag: d}
	g.ExtendBaseWidget(g)
	return g
}

func (g *grip) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack())
}

func (g *grip) MouseDown(event *desktop.MouseEvent) {
	pages := g.row.config.Pages
	g.drag.start, g.drag.pointer = event.AbsolutePosition, event.AbsolutePosition
	if g.held = event.Modifier == 0 && pages.IsSelected(g.row.index) && len(pages.In(session.SelectedPages)) > 1; !g.held {
		g.row.MouseDown(event)
	}
}

func (g *grip) MouseUp(*desktop.MouseEvent) {}

func (g *grip) Tapped(*fyne.PointEvent) {
	if g.held {
		g.row.MouseDown(&desktop.MouseEvent{})
	}
}

func (g *grip) TappedSecondary(*fyne.PointEvent) {
	g.row.config.Pages.GoTo(g.row.index)
	g.row.config.Trigger(action.Document)
}

func (g *grip) Dragged(event *fyne.DragEvent) { g.drag.moveTo(event.AbsolutePosition) }
func (g *grip) DragEnd()                      { g.drag.drop() }

// drag moves the selected pages to the gap between rows that the pointer is nearest to.
type drag struct {
	pages  *session.Pages
	list   *widget.List
	marker *canvas.Rectangle // shows that gap

	start, pointer fyne.Position   // on the canvas
	scrolling      *fyne.Animation // nil until the pointer has really moved
}

func newDrag(pages *session.Pages) *drag {
	d := &drag{pages: pages, marker: &canvas.Rectangle{FillColor: kit.PatchColor, CornerRadius: markerWidth / 2}}
	d.marker.Hide()
	return d
}

func (d *drag) moveTo(pointer fyne.Position) {
	d.pointer = pointer
	if d.scrolling == nil && max(pointer.Y-d.start.Y, d.start.Y-pointer.Y) >= leastDrag {
		last := time.Now()
		d.scrolling = fyne.NewAnimation(time.Second, func(float32) {
			d.scroll(time.Since(last))
			last = time.Now()
		})
		d.scrolling.RepeatCount = fyne.AnimationRepeatForever
		d.scrolling.Start()
	}
	d.showGap()
}

func (d *drag) inList() fyne.Position {
	return d.pointer.Subtract(fyne.CurrentApp().Driver().AbsolutePositionForObject(d.list))
}

func (d *drag) scroll(elapsed time.Duration) {
	y := d.inList().Y
	if depth := min(y-scrollZone, 0) + max(y-d.list.Size().Height+scrollZone, 0); depth != 0 {
		d.list.ScrollToOffset(max(d.list.GetScrollOffset()+depth*scrollSpeed*float32(elapsed.Seconds()), 0))
		d.showGap()
	}
}

func rowStep() float32 { return rowHeight + theme.Padding() }

// gap returns the index of the page in front of which a drop would land, if it would count.
func (d *drag) gap() (before int, counts bool) {
	at, size := d.inList(), d.list.Size()
	y := min(max(at.Y, 0), size.Height) + d.list.GetScrollOffset()
	return min(int(math.Round(float64(y/rowStep()))), d.pages.Count()), d.scrolling != nil && at.X < size.Width+dropMargin
}

func (d *drag) showGap() {
	before, counts := d.gap()
	y, size := float32(before)*rowStep()-d.list.GetScrollOffset()-markerWidth, d.list.Size()
	d.marker.Resize(fyne.NewSize(size.Width, markerWidth))
	d.marker.Move(fyne.NewPos(0, min(max(y, 0), size.Height-markerWidth)))
	kit.SetVisible(d.marker, counts)
	d.marker.Refresh()
}

func (d *drag) drop() {
	before, counts := d.gap()
	if d.scrolling != nil {
		d.scrolling.Stop()
	}
	d.scrolling = nil
	d.marker.Hide()
	if counts {
		d.pages.Move(d.pages.In(session.SelectedPages), before)
	}
}
