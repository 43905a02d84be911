package kit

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

// Spot is a place on a surface, in screen pixels.
type Spot struct{ X, Y float64 }

// Centre returns the middle of a surface of that size.
func Centre(size image.Point) Spot { return Spot{float64(size.X) / 2, float64(size.Y) / 2} }

// SurfaceHandler gives a surface its picture and its behaviour.
type SurfaceHandler interface {
	Draw(dst *image.RGBA) // sets every pixel
	Press(at Spot, button desktop.MouseButton)
	Point(at Spot) // the pointer has moved, with or without a button held
	Release()
	Leave()
	Key(key *fyne.KeyEvent) (used bool)
}

// Surface is a picture of exactly its own size in screen pixels, which takes
// the mouse and the keyboard.
type Surface struct {
	widget.BaseWidget
	handler SurfaceHandler
	raster  *canvas.Raster
	buffer  *image.RGBA
	focused bool
	ringed  bool // the keyboard brought the focus here, so show it
	clicked bool
	held    desktop.MouseButton

	OnHold
	OnFocus OnFocus
}

// Init prepares a surface that is embedded in self.
func (s *Surface) Init(self fyne.Widget, handler SurfaceHandler) {
	s.handler, s.buffer = handler, &image.RGBA{}
	s.raster = canvas.NewRaster(s.paint)
	s.raster.ScaleMode = canvas.ImageScalePixels
	s.raster.SetMinSize(fyne.NewSquareSize(40))
	s.ExtendBaseWidget(self)
}

// CreateRenderer implements fyne.Widget.
func (s *Surface) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(s.raster) }

// Redraw has the handler draw the picture again.
func (s *Surface) Redraw() { s.raster.Refresh() }

// Held returns the mouse button that is down, or 0.
func (s *Surface) Held() desktop.MouseButton { return s.held }

func (s *Surface) paint(w, h int) image.Image {
	if s.buffer.Rect.Size() != image.Pt(w, h) {
		s.buffer = image.NewRGBA(image.Rect(0, 0, w, h))
	}
	if s.buffer.Rect.Empty() {
		return s.buffer
	}
	s.handler.Draw(s.buffer)
	if s.focused && s.ringed {
		pen := s.ScreenPen(s.buffer)
		pen.Outline(s.buffer.Rect.Inset(pen.Width), ThemeColor(theme.ColorNamePrimary))
	}
	return s.buffer
}

// Pixels returns the surface's size on the screen.
func (s *Surface) Pixels() image.Point {
	if s.buffer.Rect.Empty() {
		return image.Pt(max(int(s.Size().Width), 1), max(int(s.Size().Height), 1))
	}
	return s.buffer.Rect.Size()
}

// Density returns the screen pixels to one of Fyne's units.
func (s *Surface) Density() float64 { return float64(s.Pixels().X) / float64(max(s.Size().Width, 1)) }

// Pen returns one that draws at places on the page.
func (s *Surface) Pen(dst *image.RGBA, v view.Viewport) view.Pen {
	return view.Pen{Dst: dst, Viewport: v, Width: int(math.Round(2 * s.Density()))}
}

// ScreenPen returns one that draws at places on the surface.
func (s *Surface) ScreenPen(dst *image.RGBA) view.Pen {
	return s.Pen(dst, view.Fit(dst.Rect, dst.Rect.Size()))
}

func (s *Surface) spotAt(position fyne.Position) Spot {
	return Spot{math.Round(float64(position.X) * s.Density()), math.Round(float64(position.Y) * s.Density())}
}

// MouseDown implements desktop.Mouseable.
func (s *Surface) MouseDown(event *desktop.MouseEvent) {
	s.clicked, s.held = true, event.Button
	s.handler.Press(s.spotAt(event.Position), event.Button)
}

// MouseUp ends a press. Fyne calls it, DragEnd or both, depending on where the pointer is.
func (s *Surface) MouseUp(*desktop.MouseEvent) { s.DragEnd() }

// DragEnd ends a press.
func (s *Surface) DragEnd() {
	if s.held != 0 {
		s.held = 0
		s.handler.Release()
	}
	s.clicked = false
}

// Dragged implements fyne.Draggable.
func (s *Surface) Dragged(event *fyne.DragEvent) { s.handler.Point(s.spotAt(event.Position)) }

// MouseIn implements desktop.Hoverable.
func (s *Surface) MouseIn(event *desktop.MouseEvent) { s.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (s *Surface) MouseMoved(event *desktop.MouseEvent) { s.handler.Point(s.spotAt(event.Position)) }

// MouseOut implements desktop.Hoverable.
func (s *Surface) MouseOut() {
	if s.held == desktop.MouseButtonSecondary { // Fyne reports no drag for it
		s.DragEnd()
	}
	s.handler.Leave()
}

// FocusGained implements fyne.Focusable.
func (s *Surface) FocusGained() {
	s.focused, s.ringed = true, !s.clicked
	s.OnFocus.call()
	s.Redraw()
}

// FocusLost implements fyne.Focusable.
func (s *Surface) FocusLost() { s.focused = false; s.Redraw() }

// TypedRune passes the character on.
func (s *Surface) TypedRune(typed rune) { relayRune(s.raster, typed) }

// TypedKey passes on the keys that the handler has no use for.
func (s *Surface) TypedKey(key *fyne.KeyEvent) {
	if !s.handler.Key(key) {
		relayKey(s.raster, key)
	}
}
