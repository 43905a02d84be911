package tools

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"inklift/app/recipe"
	"inklift/ui/internal/action"
	"inklift/ui/internal/kit"
	"inklift/ui/internal/view"
)

const deleteZone = "Delete the zone or picture area"

// zoneKinds are in the order of their picker. The Picture tool has the other kind.
var zoneKinds = []recipe.ZoneKind{recipe.LookZone, recipe.WhiteZone, recipe.TextZone}

// zone marks the parts of the page that have settings of their own, or are forced white.
type zone struct {
	outline
	kind   *kit.Picker // of the selected zone, and of the next one drawn
	delete *kit.Button
	row    fyne.CanvasObject
}

func newZone(e *env) tool {
	t := &zone{delete: e.button("Delete zone", deleteZone)}
	t.outline = e.rectangle(t.onPage, t.store)
	t.kind = kit.NewPicker([]string{"Own settings", "Forced white", "Not a picture"}, 0, func(kind int) {
		if t.hasSelection() {
			e.Zones.SetKind(zoneKinds[kind])
		}
	})
	t.row = container.NewHBox(kit.Sized(130, 0, t.kind), t.delete)
	return t
}

func (t *zone) traits() traits { return traits{narrowsPage: true} }

func (t *zone) hasSelection() bool {
	_, selected := t.Zones.Selected()
	return selected
}

func (t *zone) onPage() image.Rectangle {
	if i, selected := t.Zones.Selected(); selected {
		return t.placement().RectToPage(t.Pages.Recipe().Zones[i].Area)
	}
	return image.Rectangle{}
}

// press first selects the zone under the pointer, unless that is on the selected one.
func (t *zone) press(at view.Pointer) {
	if t.grab(at) == nil {
		t.Zones.Select(slices.IndexFunc(t.Pages.Recipe().Zones, func(zone recipe.Zone) bool {
			return !isPicture(zone) && grab(at, view.NewBox(t.placement().RectToPage(zone.Area))) != nil
		}))
	}
	t.outline.press(at)
}

func (t *zone) store(rect image.Rectangle, fresh bool) {
	if area := t.placement().RectToMaster(rect); fresh {
		t.Zones.Add(area, zoneKinds[t.kind.SelectedIndex()])
	} else {
		t.Zones.Move(area)
	}
}

func (t *zone) draw(pen view.Pen, original, chosen bool) {
	if original || chosen {
		for _, zone := range t.Pages.Recipe().Zones {
			if !isPicture(zone) {
				pen.Polygon(t.placement().ZoneToPage(zone), kit.ZoneColor)
			}
		}
	}
	if chosen {
		pen.Shape(t.shown(), kit.ZoneColor)
	}
}

func (t *zone) hint() string {
	return t.describe(zoneName, "Drag a zone to give it settings of its own, or to force it white. Click one to select it.")
}

func (t *zone) options() fyne.CanvasObject { return t.row }

func (t *zone) update() {
	kit.SetEnabled(t.delete, t.hasSelection())
	if i, selected := t.Zones.Selected(); selected {
		t.kind.Display(max(slices.Index(zoneKinds, t.Pages.Recipe().Zones[i].Is()), 0))
	}
}

func (t *zone) remove() func() {
	if !t.hasSelection() {
		return nil
	}
	return t.Zones.Delete
}

// selectNext needs a zone that is no picture.
func (t *zone) selectNext() {
	i, _ := t.Zones.Selected()
	zones := t.Pages.Recipe().Zones
	for i = (i + 1) % len(zones); isPicture(zones[i]); {
		i = (i + 1) % len(zones)
	}
	t.choose(zoneName)
	t.Zones.Select(i)
}

func (t *zone) actions() []*action.Action {
	hasZones := func() bool { return len(withoutPictures(t.Pages.Recipe())) > 0 }
	return []*action.Action{action.New("Select the next zone", action.Alt(fyne.Key5), t.when(hasZones), t.selectNext)}
}
