package tools

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/preview"
	"inklift/ui/internal/session"
	"inklift/ui/internal/view"
)

const (
	guides    = 12 // the page's height over the distance between the dashed lines
	leastLine = 16 // pixels, below which a line shows no angle
)

// angle straightens the page by a line that the user lays along its writing.
type angle struct {
	outline
	degrees fyne.CanvasObject
	form    fyne.CanvasObject

	// The ends of the line, on the master of the page with that ID, where the user left them.
	ends geometry.Polygon
	page int
}

func newAngle(e *env) tool {
	t := &angle{degrees: e.Control(geometry.Angle)}
	t.outline = outline{env: e, held: t.onScan, place: t.store, draws: view.Line, live: true}
	t.form = container.NewVBox(e.Control(geometry.Deskew), t.degrees, e.Control(geometry.Turns))
	return t
}

func (t *angle) traits() traits { return traits{beside: preview.ScanStage} }

// level returns a line of the page, on the scan.
func (t *angle) level(left, right, y float64) geometry.Polygon {
	return t.toScan(geometry.Polygon{{X: left, Y: y}, {X: right, Y: y}}.Map(t.placement().ToMaster))
}

// onScan returns a line that comes out level, where the user left it or else across the middle.
func (t *angle) onScan() view.Shape {
	size := t.placement().Bounds().Size()
	x, y, half := float64(size.X)/2, float64(size.Y)/2, float64(size.X)/3
	if t.ends != nil && t.page == t.Pages.Page().ID {
		ends := t.ends.Map(t.placement().ToPage)
		a, b := ends[0], ends[1]
		x, y, half = (a.X+b.X)/2, (a.Y+b.Y)/2, math.Hypot(b.X-a.X, b.Y-a.Y)/2
	}
	return view.Shape{Kind: view.Line, Points: t.level(x-half, x+half, y)}
}

// store makes the line level, or upright if that is nearer. A line that is only moved changes nothing.
func (t *angle) store(line view.Shape, fresh bool) {
	ends, unturned := t.fromScan(line.Points), t.placement()
	unturned.Angle = 0
	flat := ends.Map(unturned.ToPage)
	dx, dy := flat[1].X-flat[0].X, flat[1].Y-flat[0].Y
	if math.Hypot(dx, dy) < leastLine {
		return
	}
	if t.ends, t.page = ends, t.Pages.Page().ID; !fresh && t.hold.Moves() {
		return
	}
	degrees := math.Round(-100*math.Remainder(math.Atan2(dy, dx)*180/math.Pi, 90)) / 100
	t.Editor.Adjust("Angle", func(r *recipe.Recipe) { *r = r.Set(geometry.Deskew, 1).Set(geometry.Angle, degrees) })
}

func (t *angle) isDrawn() bool { return hasOwnAngle(t.Pages.Recipe()) }

func hasOwnAngle(r recipe.Recipe) bool {
	return r.Values.On(geometry.Deskew) && r.Values.Has(geometry.Angle)
}

func (t *angle) draw(pen view.Pen, original, chosen bool) {
	page := t.placement().Bounds()
	for i := 1; i < guides; i++ {
		if y := float64(page.Dy()*i) / guides; chosen || original && 2*i == guides && t.Pages.Recipe().Values.On(geometry.Deskew) {
			pen.Thin().Dashed().Path(geometry.Polygon{{Y: y}, {X: float64(page.Dx()), Y: y}}, colourOf(t.isDrawn()))
		}
	}
}

func (t *angle) drawOnScan(pen view.Pen) { pen.Shape(t.shown(), colourOf(t.isDrawn())) }

func (t *angle) hint() string {
	return "Drag along a line of writing or an edge, or turn the line by an end."
}

func (t *angle) state() string {
	switch result := t.Viewer.Result(); {
	case !t.Pages.Recipe().Values.On(geometry.Deskew):
		return "The page is not straightened."
	case t.isDrawn():
		return "The page is straightened by your angle."
	case result == nil || result.Draft:
		return "Looking for the page's lines…"
	default:
		return fmt.Sprintf("Inklift turned the page by %.2f°, to level its lines.", result.Placement.Angle)
	}
}

func (t *angle) options() fyne.CanvasObject { return t.form }
func (t *angle) update()                    { kit.SetVisible(t.degrees, t.Pages.Recipe().Values.On(geometry.Deskew)) }

func (t *angle) automatic() func() {
	return t.change("Angle", func(r *recipe.Recipe) { *r = r.Set(geometry.Deskew, 1).Reset(geometry.Angle, geometry.AngleFrom) })
}

func (t *angle) share() func() {
	from := t.Pages.Recipe()
	take := func(r *recipe.Recipe, from recipe.Recipe) {
		session.CopySettings(r, from, geometry.Deskew, geometry.Angle, geometry.AngleFrom)
	}
	mode := session.Aspect{Title: "Straightening each page by its own lines", From: from.Reset(geometry.Angle, geometry.AngleFrom), Take: take, Replaces: hasOwnAngle}
	if !from.Values.On(geometry.Deskew) {
		mode.Title = "No straightening"
	}
	own := session.Aspect{Title: fmt.Sprintf("This angle of %g°", from.Values.Real(geometry.Angle)), From: from, Take: take, Replaces: hasOwnAngle}
	turns := session.Aspect{Title: "The rotation by quarter turns", From: from, Take: func(r *recipe.Recipe, from recipe.Recipe) {
		session.CopySettings(r, from, geometry.Turns)
	}}
	return t.sharing("Apply the angle", append(either(mode, own, t.isDrawn(), true), turns)...)
}
