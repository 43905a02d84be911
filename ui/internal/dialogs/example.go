package dialogs

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/raster"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/view"
)

// The example's ink is a blue tint over a lightened original, so that ink which it
// lacks shows as grey.
var (
	exampleTint = color.RGBA{R: 20, G: 120, B: 255, A: 255}
	lightened   = func() (ramp [256]color.RGBA) {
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
	camera   kit.Camera
	canvases [2]*exampleCanvas
}

func newExample(area image.Rectangle, original *view.Layer, ink *raster.Bitmap) *example {
	e := &example{area: area, original: original, ink: ink, brush: 5}
	for i := range e.canvases {
		e.canvases[i] = &exampleCanvas{example: e, overOriginal: i == 0}
		e.canvases[i].Init(e.canvases[i], e.canvases[i])
	}
	e.camera = kit.Camera{Page: area, OnMoved: e.redraw}
	e.changed()
	return e
}

func (e *example) redraw() {
	for _, c := range e.canvases {
		c.Redraw()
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
	kit.Surface
	example      *example
	overOriginal bool
	last         kit.Spot
}

func (c *exampleCanvas) viewport() view.Viewport { return c.example.camera.At(c.Pixels()) }

func (c *exampleCanvas) onPage(at kit.Spot) recipe.Point {
	x, y := c.viewport().ToPage(at.X+0.5, at.Y+0.5)
	return recipe.Point{X: x, Y: y}
}

func (c *exampleCanvas) Draw(dst *image.RGBA) {
	e, scene := c.example, view.Scene{Base: c.example.layer}
	if c.overOriginal {
		scene = view.Scene{Base: e.original, Ramp: &lightened, Tints: []view.Tint{{Mask: e.layer, Color: exampleTint}}}
	}
	scene.Draw(dst, c.viewport(), kit.ThemeColor(kit.ColorBackdrop))
	pen := c.Pen(dst, c.viewport())
	if c.overOriginal {
		pen.Shade(e.area)
	}
	if e.hover != nil {
		pen.Ring(e.hover.X, e.hover.Y, e.brush/2, kit.MarkColor)
	}
}

func (c *exampleCanvas) Press(at kit.Spot, button desktop.MouseButton) {
	if c.last = at; button == desktop.MouseButtonPrimary {
		c.example.earlier = append(c.example.earlier, c.example.ink.Clone())
		c.example.paint(c.onPage(at), c.onPage(at))
	}
}

func (c *exampleCanvas) Point(at kit.Spot) {
	from := c.last
	c.last, c.example.hover = at, new(c.onPage(at))
	switch c.Held() {
	case 0:
		c.example.redraw()
	case desktop.MouseButtonPrimary:
		c.example.paint(c.onPage(from), c.onPage(at))
	default:
		c.example.camera.Pan(c.Pixels(), from, at)
	}
}

func (c *exampleCanvas) Release() {}

func (c *exampleCanvas) Leave() {
	c.example.hover = nil
	c.example.redraw()
}

// Key pans under a brush that stays at the centre, and dabs on the space bar.
func (c *exampleCanvas) Key(key *fyne.KeyEvent) bool {
	used := c.example.camera.Arrow(c.Pixels(), key)
	if key.Name == fyne.KeySpace {
		c.Press(kit.Centre(c.Pixels()), desktop.MouseButtonPrimary)
		used = true
	}
	if used {
		c.example.hover = new(c.onPage(kit.Centre(c.Pixels())))
	}
	return used
}

func (c *exampleCanvas) Cursor() desktop.Cursor { return desktop.CrosshairCursor }

func (c *exampleCanvas) Scrolled(event *fyne.ScrollEvent) { c.example.camera.Scroll(&c.Surface, event) }
