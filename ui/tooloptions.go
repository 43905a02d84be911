package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/processing/setting"
)

var brushSize = &setting.Setting{Key: "brush", Label: "Size", Kind: setting.Whole, Min: 1, Max: 400, Log: true}

var toolHints = map[tool]string{
	panTool:     "Drag to move the page. The wheel zooms, and a double click enlarges a pane.",
	patchTool:   "Drag around a clear word to train the stroke-width method. The right button pans.",
	cropTool:    "Drag around the part to keep.",
	zoneTool:    "Drag a zone to give it settings of its own, or to force it white. Click one to select it.",
	inkTool:     "Paint ink that was lost.",
	eraseTool:   "Paint over what is not ink.",
	exampleTool: "Teach: drag around a few typical words.",
}

// toolOptions is the line above the panes that explains the tool in hand and
// holds its options.
type toolOptions struct {
	w      *window
	object fyne.CanvasObject
	hint   *widget.Label
	groups map[tool]fyne.CanvasObject

	clearPatch, clearCrop, deleteZone, clearStrokes, flip *button
	zoneKind                                              *picker
}

// newBrushSlider returns a slider for a brush's diameter, with its labels.
func newBrushSlider(diameter *float64) fyne.CanvasObject {
	label := widget.NewLabel("")
	show := func(size float64) { *diameter = size; label.SetText(fmt.Sprintf("Size %.0f px", size)) }
	bar := newSlider(brushSize, show, func() {})
	bar.show(*diameter)
	show(*diameter)
	return container.NewHBox(sized(84, 0, label), sized(150, 0, bar))
}

func newToolOptions(w *window) *toolOptions {
	o := &toolOptions{w: w, hint: line("")}
	o.hint.Importance = widget.LowImportance
	action := func(text, name string) *button { return newButton(text, nil, func() { w.menu.trigger(name) }) }
	o.clearPatch, o.clearCrop = action("Clear patch", clearPatchAction), action("Clear crop", clearCropAction)
	o.deleteZone, o.clearStrokes = action("Delete zone", deleteZoneAction), action("Clear strokes", clearStrokesAction)
	o.flip = action("Show original", flipAction)
	o.zoneKind = newPicker([]string{"Own settings", "Forced white"}, 0, func(index int) {
		w.tools.whiteZones = index == 1
		if _, selected := w.session.Zone(); selected {
			w.session.SetZoneWhite(w.tools.whiteZones)
		}
	})
	brush := container.NewHBox(newBrushSlider(&w.tools.brush), o.clearStrokes)
	o.groups = map[tool]fyne.CanvasObject{
		patchTool:   o.clearPatch,
		cropTool:    container.NewHBox(o.clearCrop, newButton("Done", nil, func() { w.tools.choose(panTool) }).primary()),
		zoneTool:    container.NewHBox(sized(130, 0, o.zoneKind), o.deleteZone),
		inkTool:     brush,
		exampleTool: newButton("Cancel", nil, func() { w.tools.choose(w.tools.previous) }),
	}
	right := container.NewHBox(o.groups[patchTool], o.groups[cropTool], o.groups[zoneTool], brush, o.groups[exampleTool], o.flip)
	for _, group := range right.Objects {
		group.Hide() // or together they would widen the window
	}
	o.object = sized(0, 28, container.NewBorder(nil, nil, nil, right, o.hint))
	return o
}

func (o *toolOptions) update() {
	s, t := o.w.session, o.w.tools
	r, shown := s.Recipe(), t.current
	if shown == eraseTool {
		shown = inkTool
	}
	for owner, group := range o.groups {
		setVisible(group, owner == shown && (owner != patchTool || r.Method.Trains))
	}
	zone, selected := s.Zone()
	if selected {
		t.whiteZones = r.Zones[zone].Look == nil
	}
	o.zoneKind.show(int(truth(t.whiteZones)))
	setEnabled(o.deleteZone, selected)
	setEnabled(o.clearPatch, !r.Patch.Empty() || r.Training != nil)
	setEnabled(o.clearCrop, !r.Crop.Empty())
	setEnabled(o.clearStrokes, len(r.Strokes) > 0)
	setVisible(o.flip, s.Display().Check || o.w.panes.flipped)
	o.flip.setActive(o.w.panes.flipped)
	setText(o.hint, o.text())
}

func (o *toolOptions) text() string {
	s, t := o.w.session, o.w.tools
	rect, dragged := t.dragged()
	if !dragged {
		rect = t.held()
	}
	place := fmt.Sprintf("x %d, y %d, %d×%d pixels", rect.Min.X, rect.Min.Y, rect.Dx(), rect.Dy())
	switch r := s.Recipe(); {
	case dragged:
		return place
	case s.Display().Check && t.current <= patchTool:
		return "Red is lost ink, and blue is paper kept as ink. Hold the space bar to see the original."
	case t.current == patchTool && r.Method.Trains && r.Patch.Empty() && r.Training != nil:
		return "Trained on another page. Drag around a clear word to train on this one."
	case t.current == patchTool && r.Method.Trains && r.Patch.Empty():
		return "Inklift chose the green patch. Drag around a clear word to choose another."
	case !rect.Empty():
		return toolNames[t.current] + " at " + place + ". Drag it or its edges."
	}
	return toolHints[t.current]
}
