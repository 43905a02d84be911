package kit

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"inklift/processing/setting"
)

const (
	sliderSteps = 1000
	keySteps    = 5 // of those, for one press of an arrow key
)

// Slider shows a numeric setting on a scale that gives its useful values room.
type Slider struct {
	widget.Slider
	setting  *setting.Setting
	travel   travel
	value    float64
	dragging bool

	onMoved func(value float64)
	onEnded func()
	OnFocus OnFocus
	OnHold
}

// NewSlider returns a slider that calls moved for each new value, and ended
// after a drag, a click or a key.
func NewSlider(s *setting.Setting, moved func(float64), ended func()) *Slider {
	l := &Slider{Slider: widget.Slider{Max: sliderSteps, Step: 1}, setting: s, travel: newTravel(s), value: s.Min, onMoved: moved, onEnded: ended}
	l.OnChanged = func(position float64) { l.move(l.valueAt(position)) }
	l.ExtendBaseWidget(l)
	return l
}

func (l *Slider) valueAt(position float64) float64 { return l.travel.valueAt(position / sliderSteps) }

func (l *Slider) positionOf(value float64) float64 { return sliderSteps * l.travel.positionOf(value) }

func (l *Slider) move(value float64) {
	if value != l.value {
		l.value = value
		l.onMoved(value)
	}
}

// Display sets the value without reporting it. A thumb being dragged stays where it is.
func (l *Slider) Display(value float64) {
	l.value = l.setting.Nearest(value)
	if position := l.positionOf(l.value); !l.dragging && position != l.Value {
		l.Value = position
		l.Refresh()
	}
}

func (l *Slider) end() {
	l.dragging = false
	l.Display(l.value)
	l.onEnded()
}

// Dragged implements fyne.Draggable.
func (l *Slider) Dragged(event *fyne.DragEvent) { l.dragging = true; l.Slider.Dragged(event) }

// DragEnd implements fyne.Draggable.
func (l *Slider) DragEnd() { l.end() }

// Tapped moves the thumb to the click.
func (l *Slider) Tapped(event *fyne.PointEvent) { l.Slider.Tapped(event); l.end() }

// FocusGained also calls OnFocus.
func (l *Slider) FocusGained() { l.Slider.FocusGained(); l.OnFocus.call() }

// TypedRune passes the character on.
func (l *Slider) TypedRune(typed rune) { relayRune(l, typed) }

// TypedKey moves to the next different value, however coarse the setting.
func (l *Slider) TypedKey(key *fyne.KeyEvent) {
	if !isArrow(key) || l.Disabled() {
		relayKey(l, key)
		return
	}
	step := float64(keySteps)
	if key.Name == fyne.KeyLeft || key.Name == fyne.KeyDown {
		step = -step
	}
	if l.setting.Max-l.setting.Min > 50 && l.setting.Kind == setting.Real && !l.travel.logarithmic() {
		step /= keySteps // such as an angle, where every tenth counts
	}
	position := l.positionOf(l.value)
	for position >= 0 && position <= sliderSteps && (l.valueAt(position)-l.value)*step <= 0 {
		position += step
	}
	l.move(l.valueAt(position))
	l.end()
}

var brushSize = &setting.Setting{Key: "brush", Label: "Size", Kind: setting.Whole, Min: 1, Max: 400, Log: true}

// NewBrushSlider returns a slider for a brush's diameter, with its label.
func NewBrushSlider(diameter *float64) fyne.CanvasObject {
	label := widget.NewLabel("")
	show := func(size float64) { *diameter = size; label.SetText(fmt.Sprintf("Size %.0f px", size)) }
	bar := NewSlider(brushSize, show, func() {})
	bar.Display(*diameter)
	show(*diameter)
	return container.NewHBox(Sized(84, 0, label), Sized(150, 0, bar))
}
