package ui

import (
	"image"
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2/driver/desktop"

	"inklift/app/recipe"
	"inklift/processing/strokewidth"
	"inklift/ui/internal/session"
	"inklift/ui/internal/view"
)

// tool says what dragging on the page does.
type tool int

const (
	panTool tool = iota
	patchTool
	cropTool
	zoneTool
	inkTool
	eraseTool
	exampleTool // marks the area to teach by, once
)

var toolNames = []string{"Pan", "Patch", "Crop", "Zone", "Ink", "Erase"}

func (t tool) isBrush() bool { return t == inkTool || t == eraseTool }

// Distances on the screen, before scaling.
const (
	grabReach = 6 // from an edge, to take hold of it
	leastDrag = 4 // a shorter drag is a click
)

// tools turns drags on the page into edits. It works in page pixels, and
// converts to the master's when a drag ends.
type tools struct {
	w          *window
	current    tool
	previous   tool    // to go back to after exampleTool
	brush      float64 // diameter
	whiteZones bool

	grip   *view.Grip // while a rectangle is being dragged
	fresh  bool       // it is a new one
	from   spot
	rect   image.Rectangle
	strays bool // the pointer has gone further than a click does

	painting bool
	trails   []recipe.Stroke // drawn over the panes until the page has them
	hover    *recipe.Point
	over     *view.Grip // what a press would take hold of
}

func (t *tools) choose(next tool) {
	if t.current != exampleTool {
		t.previous = t.current
	}
	t.current, t.grip, t.over = next, nil, nil
	t.w.changeDisplay(func(d *session.Display) { d.Uncropped = next == cropTool })
	t.w.session.SelectZone(-1)
}

// held returns the rectangle of the page that the current tool works on.
func (t *tools) held() image.Rectangle {
	s := t.w.session
	result, r := s.Result(), s.Recipe()
	if result == nil {
		return image.Rectangle{}
	}
	switch zone, selected := s.Zone(); {
	case t.current == cropTool:
		return result.Placement.RectToPage(r.Crop)
	case t.current == zoneTool && selected:
		return result.Placement.RectToPage(r.Zones[zone].Area)
	case t.current == patchTool:
		return t.patch()
	}
	return image.Rectangle{}
}

// patch returns where the method trains: the user's patch, or its own choice.
func (t *tools) patch() image.Rectangle {
	result, r := t.w.session.Result(), t.w.session.Recipe()
	switch {
	case result == nil || !r.Method.Trains:
		return image.Rectangle{}
	case !r.Patch.Empty():
		return result.Placement.RectToPage(r.Patch)
	case result.Draft:
		return image.Rectangle{}
	}
	return result.Patch
}

func (t *tools) grab(v view.Viewport, at spot, density float64, r image.Rectangle) *view.Grip {
	x, y := v.ToPage(at.x, at.y)
	if grip, ok := view.Grab(r, x, y, grabReach*density/v.Zoom); ok {
		return &grip
	}
	return nil
}

func (t *tools) press(v view.Viewport, at spot, density float64) {
	if t.current.isBrush() {
		t.painting = true
		t.trails = append(t.trails, recipe.Stroke{Ink: t.current == inkTool, Radius: t.brush / 2})
		t.move(v, at, density)
		return
	}
	s := t.w.session
	t.grip, t.from, t.strays = t.grab(v, at, density, t.held()), at, false
	if t.grip == nil && t.current == zoneTool {
		under := slices.IndexFunc(s.Recipe().Zones, func(zone recipe.Zone) bool {
			return t.grab(v, at, density, s.Result().Placement.RectToPage(zone.Area)) != nil
		})
		s.SelectZone(under)
		t.grip = t.grab(v, at, density, t.held())
	}
	if t.fresh = t.grip == nil; t.fresh {
		t.grip = new(view.NewGrip(v.ToPage(at.x, at.y)))
	}
}

func (t *tools) move(v view.Viewport, at spot, density float64) {
	switch {
	case t.current.isBrush():
		x, y := v.ToPage(at.x+0.5, at.y+0.5)
		t.hover = &recipe.Point{X: x, Y: y}
		if last := len(t.trails) - 1; t.painting {
			t.trails[last].Points = append(t.trails[last].Points, *t.hover)
		}
	case t.grip != nil:
		x, y := v.ToPage(at.x, at.y)
		t.rect = t.grip.To(x, y, t.w.panes.camera.page)
		t.strays = t.strays || math.Hypot(at.x-t.from.x, at.y-t.from.y) >= leastDrag*density || !t.fresh && at != t.from
		t.w.options.update()
	default:
		t.over = t.grab(v, at, density, t.held())
		return
	}
	t.w.panes.redraw()
}

// dragged returns the rectangle in the hand, if there is one.
func (t *tools) dragged() (image.Rectangle, bool) { return t.rect, t.grip != nil && t.strays }

func (t *tools) release() {
	rect, dragged := t.dragged()
	t.grip = nil
	switch {
	case t.w.session.Result() == nil:
		t.painting = false
	case t.painting:
		t.painting = false
		t.paint(t.trails[len(t.trails)-1])
	case dragged && !rect.Empty():
		t.place(rect, t.fresh)
	}
	t.w.options.update()
	t.w.panes.redraw()
}

func (t *tools) paint(trail recipe.Stroke) {
	placement, points := t.w.session.Result().Placement, trail.Points
	trail.Points = nil
	for _, p := range points {
		x, y := placement.ToMaster(p.X, p.Y)
		trail.Points = append(trail.Points, recipe.Point{X: math.Round(x*10) / 10, Y: math.Round(y*10) / 10})
	}
	trail.Points = slices.Compact(trail.Points)
	t.w.session.AddStroke(trail)
}

// place gives the current tool a rectangle of the page.
func (t *tools) place(rect image.Rectangle, fresh bool) {
	s := t.w.session
	r, area := s.Recipe(), s.Result().Placement.RectToMaster(rect)
	switch {
	case t.current == patchTool:
		if !r.Method.Trains {
			r = r.WithMethod(strokewidth.Method)
		}
		r.Patch, r.Training = area, nil
		s.Edit("Patch", r)
	case t.current == cropTool:
		r.Crop = area
		s.Edit("Crop", r)
	case t.current == zoneTool && fresh:
		s.AddZone(area, t.whiteZones)
	case t.current == zoneTool:
		s.MoveZone(area)
	case t.current == exampleTool:
		t.choose(t.previous)
		t.w.teachOn(rect)
	}
}

// useAtCentre is the keyboard's drag: a dab at the centre of the view, or a
// rectangle over its middle.
func (t *tools) useAtCentre(v view.Viewport) {
	visible := v.Visible().Intersect(t.w.panes.camera.page)
	if t.current.isBrush() {
		t.press(v, centre(v.Size), 1)
		t.release()
	} else if rect := visible.Inset(min(visible.Dx(), visible.Dy()) / 8); !rect.Empty() {
		t.place(rect, t.held().Empty())
	}
}

func (t *tools) leave() {
	if t.hover != nil {
		t.hover = nil
		t.w.panes.redraw()
	}
}

// settled drops the trails that the panes now show by themselves.
func (t *tools) settled() {
	if t.painting {
		t.trails = t.trails[len(t.trails)-1:]
	} else {
		t.trails = nil
	}
}

func (t *tools) cursor() desktop.Cursor {
	switch over := t.over; {
	case t.current == panTool || over != nil && over.Moves():
		return desktop.PointerCursor
	case over != nil && (over.Left || over.Right) && !over.Top && !over.Bottom:
		return desktop.HResizeCursor
	case over != nil && !over.Left && !over.Right:
		return desktop.VResizeCursor
	}
	return desktop.CrosshairCursor
}

// draw marks a pane. The original always shows the patch and the zones; the
// others do only while their tool is in hand.
func (t *tools) draw(pen view.Pen, original bool) {
	s := t.w.session
	result, r := s.Result(), s.Recipe()
	if result == nil {
		return
	}
	if original || t.current == zoneTool {
		for _, zone := range r.Zones {
			pen.Outline(result.Placement.RectToPage(zone.Area), zoneColor)
		}
	}
	colour := patchColor
	rect, dragged := t.dragged()
	if r.Patch.Empty() && !dragged && t.current != cropTool {
		colour = autoColor
	}
	if patch := t.patch(); original && t.current != patchTool && !patch.Empty() {
		pen.Outline(patch, colour)
	}
	if !dragged {
		rect = t.held()
	}
	if t.current == zoneTool {
		colour = zoneColor
	}
	if !rect.Empty() {
		if t.current == cropTool {
			pen.Shade(rect)
		}
		pen.Outline(rect, colour)
		pen.Handles(rect, colour)
	}
	for _, trail := range t.trails {
		if !original || t.painting {
			drawTrail(pen, trail)
		}
	}
	if t.hover != nil && t.current.isBrush() {
		pen.Ring(t.hover.X, t.hover.Y, t.brush/2, markColor)
	}
}

func drawTrail(pen view.Pen, trail recipe.Stroke) {
	colour := map[bool]color.RGBA{true: inkColor, false: paperColor}[trail.Ink]
	for i, p := range trail.Points {
		previous := trail.Points[max(i-1, 0)]
		pen.Trail(previous.X, previous.Y, p.X, p.Y, trail.Radius, colour)
	}
}
