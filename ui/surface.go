package ui

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"inklift/ui/internal/view"
)

// spot is a place on a surface, in screen pixels.
type spot struct{ x, y float64 }

// surfaceHandler gives a surface its picture and its behaviour.
type surfaceHandler interface {
	draw(dst *image.RGBA)
	press(at spot, button desktop.MouseButton)
	move(at spot) // with or without a button held
	release()
	leave()
	key(key *fyne.KeyEvent) (used bool)
	cursor() desktop.Cursor
}

// surface is a picture of exactly its own size in screen pixels, which takes
// the mouse and the keyboard.
type surface struct {
	widget.BaseWidget
	handler surfaceHandler
	raster  *canvas.Raster
	buffer  *image.RGBA
	focused bool
	ringed  bool // the keyboard brought the focus here, so show it
	clicked bool
	held    desktop.MouseButton

	onHold
	onFocus onFocus
}

func (s *surface) init(self fyne.Widget, handler surfaceHandler) {
	s.handler, s.buffer = handler, &image.RGBA{}
	s.raster = canvas.NewRaster(s.paint)
	s.raster.ScaleMode = canvas.ImageScalePixels
	s.raster.SetMinSize(fyne.NewSquareSize(40))
	s.ExtendBaseWidget(self)
}

func (s *surface) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(s.raster) }

func (s *surface) paint(w, h int) image.Image {
	if s.buffer.Rect.Size() != image.Pt(w, h) {
		s.buffer = image.NewRGBA(image.Rect(0, 0, w, h))
	}
	if s.buffer.Rect.Empty() {
		return s.buffer
	}
	s.handler.draw(s.buffer)
	if s.focused && s.ringed {
		pen := s.screenPen(s.buffer)
		pen.Outline(s.buffer.Rect.Inset(pen.Width), themeColor(theme.ColorNamePrimary))
	}
	return s.buffer
}

// pixels returns the surface's size on the screen.
func (s *surface) pixels() image.Point {
	if s.buffer.Rect.Empty() {
		return image.Pt(max(int(s.Size().Width), 1), max(int(s.Size().Height), 1))
	}
	return s.buffer.Rect.Size()
}

func (s *surface) density() float64 { return float64(s.pixels().X) / float64(max(s.Size().Width, 1)) }

// pen returns one that draws at places on the page.
func (s *surface) pen(dst *image.RGBA, v view.Viewport) view.Pen {
	return view.Pen{Dst: dst, Viewport: v, Width: int(math.Round(2 * s.density()))}
}

// screenPen returns one that draws at places on the surface.
func (s *surface) screenPen(dst *image.RGBA) view.Pen {
	return s.pen(dst, view.Fit(dst.Rect, dst.Rect.Size()))
}

func (s *surface) spot(position fyne.Position) spot {
	return spot{math.Round(float64(position.X) * s.density()), math.Round(float64(position.Y) * s.density())}
}

func (s *surface) MouseDown(event *desktop.MouseEvent) {
	s.clicked, s.held = true, event.Button
	s.handler.press(s.spot(event.Position), event.Button)
}

// Fyne ends a press with MouseUp, DragEnd or both, depending on where the pointer is.
func (s *surface) MouseUp(*desktop.MouseEvent) { s.DragEnd() }

func (s *surface) DragEnd() {
	if s.held != 0 {
		s.held = 0
		s.handler.release()
	}
	s.clicked = false
}

func (s *surface) Dragged(event *fyne.DragEvent)        { s.handler.move(s.spot(event.Position)) }
func (s *surface) MouseIn(event *desktop.MouseEvent)    { s.MouseMoved(event) }
func (s *surface) MouseMoved(event *desktop.MouseEvent) { s.handler.move(s.spot(event.Position)) }

func (s *surface) MouseOut() {
	if s.held == desktop.MouseButtonSecondary { // Fyne reports no drag for it
		s.DragEnd()
	}
	s.handler.leave()
}

func (s *surface) Cursor() desktop.Cursor { return s.handler.cursor() }

func (s *surface) FocusGained() {
	s.focused, s.ringed = true, !s.clicked
	s.onFocus.call()
	s.raster.Refresh()
}

func (s *surface) FocusLost()     { s.focused = false; s.raster.Refresh() }
func (s *surface) TypedRune(rune) {}

func (s *surface) TypedKey(key *fyne.KeyEvent) {
	if !s.handler.key(key) {
		relayKey(s.raster, key)
	}
}
