package tools

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2/driver/desktop"

	"inklift/ui/internal/view"
)

// Distances in the window's units.
const (
	grabReach = 6 // from an edge, to take hold of it
	leastDrag = 4 // a shorter drag is a click
)

// rectangle is the common part of the tools that draw, move and resize one.
type rectangle struct {
	base
	*env
	held  func() image.Rectangle                 // the one to move and resize, or empty; called only with a result
	place func(rect image.Rectangle, fresh bool) // stores the end of a drag; fresh if it is not the held one

	grip    *view.Grip // during a drag
	over    *view.Grip // what a press would take hold of
	fresh   bool
	from    view.Pointer
	rect    image.Rectangle
	dragged bool // the pointer has gone further than a click does
}

func grab(at view.Pointer, r image.Rectangle) *view.Grip {
	x, y := at.OnPage()
	if grip, ok := view.Grab(r, x, y, at.Reach(grabReach)); ok {
		return &grip
	}
	return nil
}

func (t *rectangle) press(at view.Pointer) {
	t.grip, t.from, t.dragged = grab(at, t.held()), at, false
	if t.fresh = t.grip == nil; t.fresh {
		t.grip = new(view.NewGrip(at.OnPage()))
	}
}

func (t *rectangle) move(at view.Pointer) {
	if t.grip == nil {
		t.over = grab(at, t.held())
		return
	}
	x, y := at.OnPage()
	t.rect = t.grip.To(x, y, t.placement().Bounds())
	distance := math.Hypot(at.X-t.from.X, at.Y-t.from.Y)
	t.dragged = t.dragged || distance >= leastDrag*at.Density || !t.fresh && distance > 0
	t.changed()
}

func (t *rectangle) release() {
	placed := t.dragged && !t.rect.Empty()
	if t.grip, t.dragged = nil, false; placed {
		t.place(t.rect, t.fresh)
	}
}

func (t *rectangle) cancel() { t.grip, t.over, t.dragged = nil, nil, false }

func (t *rectangle) useInView(v view.Viewport) {
	visible := v.Visible().Intersect(t.placement().Bounds())
	if rect := visible.Inset(min(visible.Dx(), visible.Dy()) / 8); !rect.Empty() {
		t.place(rect, t.held().Empty())
	}
}

func (t *rectangle) cursor() desktop.Cursor {
	switch over := t.over; {
	case over == nil:
	case over.Moves():
		return desktop.PointerCursor
	case !over.Top && !over.Bottom:
		return desktop.HResizeCursor
	case !over.Left && !over.Right:
		return desktop.VResizeCursor
	}
	return desktop.CrosshairCursor
}

// shown returns the rectangle being dragged, or else the held one.
func (t *rectangle) shown() image.Rectangle {
	switch {
	case t.dragged:
		return t.rect
	case t.Viewer.Result() == nil:
		return image.Rectangle{}
	}
	return t.held()
}

// outline draws the shown rectangle with its handles.
func (t *rectangle) outline(pen view.Pen, colour color.Color) {
	if rect := t.shown(); !rect.Empty() {
		pen.Outline(rect, colour)
		pen.Handles(rect, colour)
	}
}

// describe says where the rectangle of that name is, or returns invitation if there is none.
func (t *rectangle) describe(name, invitation string) string {
	rect := t.shown()
	place := fmt.Sprintf("x %d, y %d, %d×%d pixels", rect.Min.X, rect.Min.Y, rect.Dx(), rect.Dy())
	switch {
	case t.dragged:
		return place
	case rect.Empty():
		return invitation
	}
	return name + " at " + place + ". Drag it or its edges."
}
