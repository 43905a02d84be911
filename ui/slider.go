package ui

import (
	"math"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"inklift/processing/setting"
)

const (
	sliderSteps = 1000
	keySteps    = 5 // of those, for one press of an arrow key
)

// slider shows a numeric setting on a scale that gives its useful values room.
type slider struct {
	widget.Slider
	setting  *setting.Setting
	value    float64
	dragging bool

	onMoved func(value float64)
	onEnded func()
	onFocus onFocus
	onHold
}

func newSlider(s *setting.Setting, moved func(float64), ended func()) *slider {
	l := &slider{Slider: widget.Slider{Max: sliderSteps, Step: 1}, setting: s, value: s.Min, onMoved: moved, onEnded: ended}
	l.OnChanged = func(position float64) { l.move(l.valueAt(position)) }
	l.ExtendBaseWidget(l)
	return l
}

func (l *slider) logarithmic() bool {
	return l.setting.Min > 0 && (l.setting.Log || l.setting.Scaling != setting.Fixed)
}

// exponent stretches the low end of a size that starts at nothing.
func (l *slider) exponent() float64 {
	if l.setting.Min == 0 && l.setting.Scaling != setting.Fixed {
		return 2
	}
	return 1
}

func (l *slider) valueAt(position float64) float64 {
	s, share := l.setting, min(max(position/sliderSteps, 0), 1)
	switch share { // rounding must not keep the ends out of reach
	case 0:
		return s.Min
	case 1:
		return s.Max
	}
	value := s.Min + (s.Max-s.Min)*math.Pow(share, l.exponent())
	text := strconv.FormatFloat(value, 'f', max(0, int(math.Ceil(-math.Log10((s.Max-s.Min)/100)))), 64)
	if l.logarithmic() {
		text = strconv.FormatFloat(s.Min*math.Pow(s.Max/s.Min, share), 'g', 3, 64)
	}
	value, _ = strconv.ParseFloat(text, 64)
	return s.Nearest(value)
}

func (l *slider) positionOf(value float64) float64 {
	s := l.setting
	if l.logarithmic() {
		return sliderSteps * math.Log(value/s.Min) / math.Log(s.Max/s.Min)
	}
	return sliderSteps * math.Pow((value-s.Min)/(s.Max-s.Min), 1/l.exponent())
}

func (l *slider) move(value float64) {
	if value != l.value {
		l.value = value
		l.onMoved(value)
	}
}

// show sets the value without reporting it. A thumb in the hand stays there.
func (l *slider) show(value float64) {
	l.value = l.setting.Nearest(value)
	if position := l.positionOf(l.value); !l.dragging && position != l.Value {
		l.Value = position
		l.Refresh()
	}
}

func (l *slider) end() {
	l.dragging = false
	l.show(l.value)
	l.onEnded()
}

func (l *slider) Dragged(event *fyne.DragEvent) { l.dragging = true; l.Slider.Dragged(event) }
func (l *slider) DragEnd()                      { l.end() }
func (l *slider) Tapped(event *fyne.PointEvent) { l.Slider.Tapped(event); l.end() }
func (l *slider) FocusGained()                  { l.Slider.FocusGained(); l.onFocus.call() }

// TypedKey moves to the next different value, however coarse the setting.
func (l *slider) TypedKey(key *fyne.KeyEvent) {
	if !isArrow(key) || l.Disabled() {
		relayKey(l, key)
		return
	}
	step := float64(keySteps)
	if key.Name == fyne.KeyLeft || key.Name == fyne.KeyDown {
		step = -step
	}
	if l.setting.Max-l.setting.Min > 50 && l.setting.Kind == setting.Real && !l.logarithmic() {
		step /= keySteps // such as an angle, where every tenth counts
	}
	position := l.positionOf(l.value)
	for position >= 0 && position <= sliderSteps && (l.valueAt(position)-l.value)*step <= 0 {
		position += step
	}
	l.move(l.valueAt(position))
	l.end()
}
