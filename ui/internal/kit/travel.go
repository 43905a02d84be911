package kit

import (
	"math"
	"strconv"

	"inklift/processing/setting"
)

// tailShare is how much of a slider's length lies beyond each end of the useful span.
const tailShare = 0.1

// travel maps the length of a slider, from 0 to 1, to a setting's range, stretch by stretch.
type travel struct {
	setting   *setting.Setting
	stretches []stretch
}

type stretch struct {
	from, to float64 // along the slider
	setting.Span
}

func newTravel(s *setting.Setting) travel {
	t, middle := travel{setting: s}, stretch{0, 1, s.UsefulSpan()}
	if middle.Min > s.Min {
		middle.from = tailShare
		t.stretches = append(t.stretches, stretch{0, tailShare, setting.Span{Min: s.Min, Max: middle.Min}})
	}
	if middle.Max < s.Max {
		middle.to = 1 - tailShare
	}
	if t.stretches = append(t.stretches, middle); middle.to < 1 {
		t.stretches = append(t.stretches, stretch{middle.to, 1, setting.Span{Min: middle.Max, Max: s.Max}})
	}
	return t
}

func (t travel) logarithmic() bool {
	return t.setting.Min > 0 && (t.setting.Log || t.setting.Scaling != setting.Fixed)
}

// exponent stretches the low end of a size that starts at nothing.
func (t travel) exponent(part stretch) float64 {
	if part.Min == 0 && t.setting.Scaling != setting.Fixed && part.to-part.from > 0.5 {
		return 2
	}
	return 1
}

// find returns the first stretch that reaches something, or else the last.
func (t travel) find(reaches func(stretch) bool) stretch {
	for _, part := range t.stretches {
		if reaches(part) {
			return part
		}
	}
	return t.stretches[len(t.stretches)-1]
}

// valueAt returns a valid value with no more digits than matter there.
func (t travel) valueAt(position float64) float64 {
	switch { // rounding must not keep the ends out of reach
	case position <= 0:
		return t.setting.Min
	case position >= 1:
		return t.setting.Max
	}
	part := t.find(func(part stretch) bool { return position <= part.to })
	share, length := (position-part.from)/(part.to-part.from), part.Max-part.Min
	decimals := max(0, int(math.Ceil(-math.Log10(length/(part.to-part.from)/100))))
	text := strconv.FormatFloat(part.Min+length*math.Pow(share, t.exponent(part)), 'f', decimals, 64)
	if t.logarithmic() {
		text = strconv.FormatFloat(part.Min*math.Pow(part.Max/part.Min, share), 'g', 3, 64)
	}
	value, _ := strconv.ParseFloat(text, 64)
	return t.setting.Nearest(value)
}

func (t travel) positionOf(value float64) float64 {
	part := t.find(func(part stretch) bool { return value <= part.Max })
	share := math.Pow((value-part.Min)/(part.Max-part.Min), 1/t.exponent(part))
	if t.logarithmic() {
		share = math.Log(value/part.Min) / math.Log(part.Max/part.Min)
	}
	return part.from + share*(part.to-part.from)
}
