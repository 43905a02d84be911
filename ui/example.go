package ui

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/raster"
	"inklift/ui/internal/view"
)

// The example's ink is a blue film over a paled original, so that ink which it
// lacks shows as grey.
var (
	exampleTint = color.RGBA{R: 20, G: 120, B: 255, A: 255}
	paled       = func() (ramp [256]color.RGBA) {
		for level := range ramp {
			pale := uint8(80 + level*175/255)
			ramp[level] = color.RGBA{R: pale, G: pale, B: pale, A: 255}
		}
		return ramp
	}()
)

// example is a piece of the result that the user corrects with brushes.
type example struct {
	area     image.Rectangle // on the page
	original *view.Layer
	ink      *raster.Bitmap
	layer    *view.Layer
	earlier  []*raster.Bitmap

	inking   bool
	brush    float64
	hover    *recipe.Point
	camera   camera
	canvases [2]*exampleCanvas
}

func newExample(area image.Rectangle, original *view.Layer, ink *raster.Bitmap) *example {
	e := &example{area: area, original: original, ink: ink, brush: 5}
	for i := range e.canvases {
		e.canvases[i] = &exampleCanvas{example: e, overOriginal: i == 0}
		e.canvases[i].init(e.canvases[i], e.canvases[i])
	}
	e.camera = camera{page: area, onMoved: e.redraw}
	e.changed()
	return e
}

func (e *example) redraw() {
	for _, canvas := range e.canvases {
		canvas.raster.Refresh()
	}
}

func (e *example) changed() {
	e.layer = view.NewLayer(e.ink, e.area.Min, 0)
	e.redraw()
}

func (e *example) paint(from, to recipe.Point) {
	stroke := recipe.Stroke{Ink: e.inking, Radius: e.brush / 2, Points: []recipe.Point{from, to}}
	chain.Paint(e.ink, stroke, func(x, y float64) (float64, float64) {
		return x - float64(e.area.Min.X), y - float64(e.area.Min.Y)
	})
	e.changed()
}

func (e *example) undo() {
	if last := len(e.earlier) - 1; last >= 0 {
		e.ink, e.earlier = e.earlier[last], e.earlier[:last]
		e.changed()
	}
}

// exampleCanvas is one of an example's two views, either of which takes the brush.
type exampleCanvas struct {
	surface
	example      *example
	overOriginal bool
	last         spot
}

func (c *exampleCanvas) viewport() view.Viewport { return c.example.camera.at(c.pixels()) }

func (c *exampleCanvas) point(at spot) recipe.Point {
	x, y := c.viewport().ToPage(at.x+0.5, at.y+0.5)
	return recipe.Point{X: x, Y: y}
}

func (c *exampleCanvas) draw(dst *image.RGBA) {
	e, scene := c.example, view.Scene{Base: c.example.layer}
	if c.overOriginal {
		scene = view.Scene{Base: e.original, Ramp: &paled, Tints: []view.Tint{{Mask: e.layer, Color: exampleTint}}}
	}
	scene.Draw(dst, c.viewport(), themeColor(colorBackdrop))
	pen := c.pen(dst, c.viewport())
	if c.overOriginal {
		pen.Shade(e.area)
	}
	if e.hover != nil {
		pen.Ring(e.hover.X, e.hover.Y, e.brush/2, markColor)
	}
}

func (c *exampleCanvas) press(at spot, button desktop.MouseButton) {
	if c.last = at; button == desktop.MouseButtonPrimary {
		c.example.earlier = append(c.example.earlier, c.example.ink.Clone())
		c.example.paint(c.point(at), c.point(at))
	}
}

func (c *exampleCanvas) move(at spot) {
	from := c.last
	c.last, c.example.hover = at, new(c.point(at))
	switch c.held {
	case 0:
		c.example.redraw()
	case desktop.MouseButtonPrimary:
		c.example.paint(c.point(from), c.point(at))
	default:
		c.example.camera.pan(c.pixels(), from, at)
	}
}

func (c *exampleCanvas) release() {}

func (c *exampleCanvas) leave() {
	c.example.hover = nil
	c.example.redraw()
}

// key pans under a brush that stays at the centre, and dabs on the space bar.
func (c *exampleCanvas) key(key *fyne.KeyEvent) bool {
	used := c.example.camera.arrow(c.pixels(), key)
	if key.Name == fyne.KeySpace {
		c.press(centre(c.pixels()), desktop.MouseButtonPrimary)
		used = true
	}
	if used {
		c.example.hover = new(c.point(centre(c.pixels())))
	}
	return used
}

func (c *exampleCanvas) cursor() desktop.Cursor { return desktop.CrosshairCursor }

func (c *exampleCanvas) Scrolled(event *fyne.ScrollEvent) { c.example.camera.scroll(&c.surface, event) }
