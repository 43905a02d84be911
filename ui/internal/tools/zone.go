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

const deleteZone = "Delete the zone"

// The kinds of zone, in the order of their picker.
const (
	ownSettings = iota
	forcedWhite
)

// zone marks the parts of the page that have settings of their own, or are forced white.
type zone struct {
	rectangle
	kind   *kit.Picker // of the selected zone, and of the next one drawn
	delete *kit.Button
	row    fyne.CanvasObject
}

func newZone(e *env) tool {
	t := &zone{delete: e.button("Delete zone", deleteZone)}
	t.rectangle = rectangle{env: e, held: t.onPage, place: t.store}
	t.kind = kit.NewPicker([]string{"Own settings", "Forced white"}, ownSettings, func(kind int) {
		if t.hasSelection() {
			e.Zones.SetWhite(kind == forcedWhite)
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
	if grab(at, t.onPage()) == nil {
		t.Zones.Select(slices.IndexFunc(t.Pages.Recipe().Zones, func(zone recipe.Zone) bool {
			return grab(at, t.placement().RectToPage(zone.Area)) != nil
		}))
	}
	t.rectangle.press(at)
}

func (t *zone) store(rect image.Rectangle, fresh bool) {
	if area := t.placement().RectToMaster(rect); fresh {
		t.Zones.Add(area, t.kind.SelectedIndex() == forcedWhite)
	} else {
		t.Zones.Move(area)
	}
}

func (t *zone) draw(pen view.Pen, original, chosen bool) {
	if original || chosen {
		for _, zone := range t.Pages.Recipe().Zones {
			pen.Outline(t.placement().RectToPage(zone.Area), kit.ZoneColor)
		}
	}
	if chosen {
		t.outline(pen, kit.ZoneColor)
	}
}

func (t *zone) hint() string {
	return t.describe(Zone, "Drag a zone to give it settings of its own, or to force it white. Click one to select it.")
}

func (t *zone) options() fyne.CanvasObject { return t.row }

func (t *zone) update() {
	kit.SetEnabled(t.delete, t.hasSelection())
	if t.Editor.TunesZone() {
		t.kind.Display(ownSettings)
	} else if t.hasSelection() {
		t.kind.Display(forcedWhite)
	}
}

func (t *zone) selectNext() {
	i, _ := t.Zones.Selected()
	t.choose(Zone)
	t.Zones.Select((i + 1) % len(t.Pages.Recipe().Zones))
}

func (t *zone) actions() []*action.Action {
	hasZones := func() bool { return len(t.Pages.Recipe().Zones) > 0 }
	return []*action.Action{
		action.New("Select the next zone", action.Shift(fyne.Key5), t.when(hasZones), t.selectNext),
		action.New(deleteZone, action.Plain(fyne.KeyDelete), t.when(t.hasSelection), t.Zones.Delete),
	}
}
