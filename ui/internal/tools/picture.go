package tools

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/picture"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/phrase"
	"inklift/ui/internal/session"
	"inklift/ui/internal/view"
)

// pictures draws, reshapes and removes the areas that keep their tones. The first
// change to one that was found makes all those the page's own zones.
type pictures struct {
	outline
	selected int // among the zones of adopted, or -1
	page     int // ID of the page that selected is on

	kind   *kit.Picker // of the selected area, and of the next one drawn; as view.ShapeKind
	delete *kit.Button
	form   fyne.CanvasObject
}

func newPictures(e *env) tool {
	t := &pictures{selected: -1, delete: e.button("Remove this area", deleteZone)}
	t.outline = outline{env: e, held: func() view.Shape { return t.shapeOf(t.selected) }, place: t.store, live: true}
	t.kind = kit.NewPicker([]string{"Rectangle", "Polygon"}, int(view.Box), func(kind int) {
		if shape := t.held(); !shape.Empty() && shape.Kind != view.ShapeKind(kind) {
			shape.Kind = view.ShapeKind(kind)
			t.store(shape, false)
			e.Editor.EndGesture()
		}
	})
	t.form = container.NewVBox(e.Control(picture.Setting), container.NewGridWithColumns(2, t.kind, t.delete))
	return t
}

func (t *pictures) traits() traits { return traits{beside: chain.OriginalStage} }

func isPicture(zone recipe.Zone) bool { return zone.Is() == recipe.PictureZone }

// adopted returns the page's recipe with the areas that were found as its first zones, and how many those are.
func (t *pictures) adopted() (r recipe.Recipe, found int) {
	r, shown := t.Pages.Recipe(), t.Viewer.Result()
	if shown == nil || len(shown.FoundPictures) == 0 || r.OwnPictures || !r.Values.On(picture.Setting) || shown.Recipe.Side != r.Side {
		return r, 0
	}
	r = chain.AdoptPictures(r, shown.FoundPictures)
	for i, outline := range shown.FoundPictures {
		shape := view.Shape{Kind: view.Polygon, Points: view.Simplify(outline.Map(shown.Placement.ToPage), mostCorners)}
		if shape.IsUpright() {
			shape.Kind = view.Box
		}
		r.Zones[i] = t.zoneOf(shape)
	}
	return r, len(shown.FoundPictures)
}

func (t *pictures) zoneOf(shape view.Shape) recipe.Zone {
	zone := recipe.Zone{Kind: recipe.PictureZone, Area: t.placement().RectToMaster(shape.Bounds())}
	if shape.Kind == view.Polygon {
		return zone.WithOutline(shape.Points.Map(t.placement().ToMaster).Map(toTenths))
	}
	return zone
}

// shapes returns each zone of adopted on the page. Those that are no pictures are empty.
func (t *pictures) shapes() (shapes []view.Shape) {
	if t.Viewer.Result() == nil {
		return nil
	}
	r, _ := t.adopted()
	for _, zone := range r.Zones {
		var shape view.Shape
		if corners := zone.Outline(); isPicture(zone) && corners != nil {
			shape = view.Shape{Kind: view.Polygon, Points: corners.Map(t.placement().ToPage)}
		} else if isPicture(zone) {
			shape = view.NewBox(t.placement().RectToPage(zone.Area))
		}
		shapes = append(shapes, shape)
	}
	return shapes
}

func (t *pictures) shapeOf(i int) view.Shape {
	if shapes := t.shapes(); i >= 0 && i < len(shapes) {
		return shapes[i]
	}
	return view.Shape{}
}

// at returns the area under the pointer, or -1: the selected one, or else the topmost.
func (t *pictures) at(pointer view.Pointer) int {
	shapes := t.shapes()
	if grab(pointer, t.held()) != nil {
		return t.selected
	}
	for i, shape := range slices.Backward(shapes) {
		if grab(pointer, shape) != nil {
			return i
		}
	}
	return -1
}

func (t *pictures) press(at view.Pointer) {
	t.selected = t.at(at)
	t.outline.press(at)
	t.changed()
}

func (t *pictures) move(at view.Pointer) {
	if t.outline.move(at); t.hold == nil {
		t.over = grab(at, t.shapeOf(t.at(at)))
	}
}

func (t *pictures) doubleClick(at view.Pointer) bool { return t.toggleCorner(at) }

// withSelected returns the recipe in which the selected area is a zone, and its index there.
func (t *pictures) withSelected() (recipe.Recipe, int) {
	r, found := t.adopted()
	if t.selected < found {
		return r, t.selected
	}
	r = t.Pages.Recipe()
	r.Zones = slices.Clone(r.Zones)
	return r, t.selected - found
}

func (t *pictures) store(shape view.Shape, fresh bool) {
	if fresh {
		shape.Kind, t.selected = view.ShapeKind(t.kind.SelectedIndex()), len(t.shapes())
		t.Editor.Change("Add picture", func(r *recipe.Recipe) { r.Zones = append(slices.Clone(r.Zones), t.zoneOf(shape)) })
	} else if !t.held().Empty() && !shape.Bounds().Empty() {
		changed, i := t.withSelected()
		changed.Zones[i] = t.zoneOf(shape)
		t.Editor.Adjust("Reshape picture", func(r *recipe.Recipe) { *r = changed })
	}
}

func (t *pictures) remove() func() {
	if t.held().Empty() {
		return nil
	}
	return func() {
		r, i := t.withSelected()
		r.Zones, t.selected = slices.Delete(r.Zones, i, i+1), -1
		t.Editor.Edit("Remove picture", r)
	}
}

func (t *pictures) draw(pen view.Pen, original, chosen bool) {
	if !original && !chosen {
		return
	}
	_, found := t.adopted()
	for i, shape := range t.shapes() {
		if chosen && original || i == t.selected && chosen {
			pen.Shape(shape, colourOf(i >= found))
		} else {
			pen.Thin().Polygon(shape.Points, colourOf(i >= found))
		}
		if chosen && i == t.selected {
			pen.Shape(shape, kit.ZoneColor)
		}
	}
	if chosen && t.dragged && t.fresh {
		pen.Shape(t.shape, kit.ZoneColor)
	}
}

func (t *pictures) hint() string {
	if t.held().Empty() {
		return "Drag around a picture to keep its tones. Click an area to select it."
	}
	return "Drag the area, a corner or a side. A double click adds or removes a corner."
}

func (t *pictures) state() string {
	r, found := t.adopted()
	count := len(slices.DeleteFunc(slices.Clone(r.Zones), func(zone recipe.Zone) bool { return !isPicture(zone) }))
	switch own := t.Pages.Recipe(); {
	case count > 0 && count == found:
		return "Inklift found " + phrase.Count(count, "picture") + ". Everything else is black and white."
	case count > 0:
		return "The page keeps its tones in " + phrase.Count(count, "area") + ". Everything else is black and white."
	case own.Values.On(picture.Setting) && !own.OwnPictures && t.Viewer.IsSettled():
		return "No picture was found, so the whole page is black and white."
	}
	return "The whole page is black and white."
}

func (t *pictures) options() fyne.CanvasObject { return t.form }

func (t *pictures) update() {
	if id := t.Pages.Page().ID; id != t.page {
		t.page, t.selected = id, -1
	}
	shape := t.held()
	if kit.SetEnabled(t.delete, !shape.Empty()); !shape.Empty() {
		t.kind.Display(int(shape.Kind))
	}
}

func withoutPictures(r recipe.Recipe) []recipe.Zone {
	return slices.DeleteFunc(slices.Clone(r.Zones), isPicture)
}

func (t *pictures) automatic() func() {
	return t.change("Find pictures", func(r *recipe.Recipe) {
		*r = r.Set(picture.Setting, 1)
		r.Zones, r.OwnPictures = withoutPictures(*r), false
	})
}

func (t *pictures) share() func() {
	from, _ := t.adopted()
	mode := session.Aspect{Title: "Finding each page's own pictures", From: from, Take: func(r *recipe.Recipe, from recipe.Recipe) {
		session.CopySettings(r, from, picture.Setting)
	}}
	if !from.Values.On(picture.Setting) {
		mode.Title = "Looking for no pictures"
	}
	shape := session.Aspect{
		Title: "These picture areas", From: from, Drawn: true,
		Replaces: func(r recipe.Recipe) bool { return r.OwnPictures || slices.ContainsFunc(r.Zones, isPicture) },
		Take: func(r *recipe.Recipe, from recipe.Recipe) {
			areas := slices.DeleteFunc(slices.Clone(from.Zones), func(zone recipe.Zone) bool { return !isPicture(zone) })
			r.Zones, r.OwnPictures = slices.Concat(areas, withoutPictures(*r)), true
		},
	}
	return t.sharing("Apply the pictures", either(mode, shape, slices.ContainsFunc(from.Zones, isPicture), !from.Values.On(picture.Setting))...)
}
