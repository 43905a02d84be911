// Package setting describes the values that users can change. Sliders, the
// command line's --set, validation and the reference page all derive from these
// descriptions.
package setting

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind says which values a setting takes.
type Kind int

// The kinds of setting.
const (
	Real   Kind = iota // any number in the range
	Whole              // a whole number
	Odd                // an odd number, or 0 where that is the minimum
	Switch             // off (0) or on (1)
	Choice             // an index into Choices
)

// Scaling says how a value follows the page's resolution.
type Scaling int

// The ways to follow the resolution.
const (
	Fixed  Scaling = iota
	Length         // measured in pixels
	Area           // measured in square pixels
)

// Setting describes one value.
type Setting struct {
	Key   string // its name on the command line and in files; never changes
	Label string // its name in the window
	Help  string // one plain sentence on its effect

	Kind     Kind
	Min, Max float64
	Default  float64
	Choices  []string // stored by name, so these never change either
	Scaling  Scaling

	Auto     bool // estimated from the page until the user chooses a value
	Log      bool // its slider has a logarithmic scale; Min must be positive
	Advanced bool // folded away in the window
	Addition bool // a Switch for a step that the method's paper lacks; off in a raw run unless chosen

	Grid []float64 // the values that a search for the best settings tries

	// OverriddenBy is a Switch that leaves this setting next to no effect on the
	// page while it is on. The window then hides this one.
	OverriddenBy *Setting

	// Useful is the part of the range that serves most pages, and gets most of the
	// slider's length. The zero value stands for the whole range.
	Useful Span
}

// Span is the values from Min to Max.
type Span struct{ Min, Max float64 }

// UsefulSpan returns Useful, or the whole range if that is not set.
func (s *Setting) UsefulSpan() Span {
	if s.Useful == (Span{}) {
		return Span{s.Min, s.Max}
	}
	return s.Useful
}

// Range names the valid values in words.
func (s *Setting) Range() string {
	span := fmt.Sprintf("from %g to %g", s.Min, s.Max)
	var words string
	switch s.Kind {
	case Switch:
		words = "on or off"
	case Choice:
		words = "one of " + strings.Join(s.Choices, ", ")
	case Whole:
		words = "a whole number " + span
	case Odd:
		words = "an odd number " + span
		if s.Min == 0 {
			words = fmt.Sprintf("0 (off) or an odd number up to %g", s.Max)
		}
	default:
		words = "a number " + span
	}
	if s.Auto {
		words += ", or auto"
	}
	return words
}

// Nearest returns the valid value closest to v.
func (s *Setting) Nearest(v float64) float64 {
	switch s.Kind {
	case Switch:
		return math.Round(min(max(v, 0), 1))
	case Choice:
		return math.Round(min(max(v, 0), float64(len(s.Choices)-1)))
	case Whole:
		v = math.Round(v)
	case Odd:
		if s.Min == 0 && v < 0.5 {
			return 0
		}
		v = 2*math.Floor(v/2) + 1
	}
	if v == 0 {
		v = 0 // not -0, which would be shown with its sign
	}
	return min(max(v, s.Min), s.Max)
}

// Check returns an error that names the valid values unless v is one of them.
func (s *Setting) Check(v float64) error {
	if s.Nearest(v) != v { // also true for NaN
		return s.refuse(strconv.FormatFloat(v, 'g', -1, 64))
	}
	return nil
}

func (s *Setting) refuse(text string) error {
	return fmt.Errorf("%s cannot be %q: it must be %s", s.Key, text, s.Range())
}

// Parse reads a value as a person would type it.
func (s *Setting) Parse(text string) (float64, error) {
	word := strings.ToLower(strings.TrimSpace(text))
	switch s.Kind {
	case Switch:
		switch word {
		case "on", "true", "yes", "1":
			return 1, nil
		case "off", "false", "no", "0":
			return 0, nil
		}
	case Choice:
		if index := slices.Index(s.Choices, word); index >= 0 {
			return float64(index), nil
		}
	default:
		// Half the world types a decimal comma, and papers print a true minus.
		v, err := strconv.ParseFloat(strings.NewReplacer(",", ".", "−", "-").Replace(word), 64)
		if err == nil && s.Check(v) == nil {
			return v, nil
		}
	}
	return 0, s.refuse(text)
}

// Format writes a valid value so that Parse reads it back exactly.
func (s *Setting) Format(v float64) string {
	switch s.Kind {
	case Switch:
		if v != 0 {
			return "on"
		}
		return "off"
	case Choice:
		return s.Choices[int(v)]
	default:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
}

// Scaled returns v for a page that has factor times as many pixels to the inch.
func (s *Setting) Scaled(v, factor float64) float64 {
	switch s.Scaling {
	case Length:
		return s.Nearest(v * factor)
	case Area:
		return s.Nearest(v * factor * factor)
	default:
		return v
	}
}

// Values holds the values that the user chose, by key. A missing key stands
// for the default or, in an Auto setting, for the estimate.
type Values map[string]float64

// Real returns the chosen value or the default.
func (v Values) Real(s *Setting) float64 { return v.Or(s, s.Default) }

// Int returns the chosen value or the default of a Whole, Odd or Choice setting.
func (v Values) Int(s *Setting) int { return int(v.Real(s)) }

// On returns the chosen value or the default of a Switch.
func (v Values) On(s *Setting) bool { return v.Real(s) != 0 }

// Has reports whether the user chose a value.
func (v Values) Has(s *Setting) bool {
	_, chosen := v[s.Key]
	return chosen
}

// Or returns the chosen value, or else the valid value nearest to estimate.
func (v Values) Or(s *Setting, estimate float64) float64 {
	if value, chosen := v[s.Key]; chosen {
		return value
	}
	return s.Nearest(estimate)
}

// Only returns the values of some settings, without those that change nothing.
func (v Values) Only(settings ...*Setting) Values {
	only := Values{}
	for _, s := range settings {
		if value, chosen := v[s.Key]; chosen && (s.Auto || s.Addition || value != s.Default) {
			only[s.Key] = value
		}
	}
	return only
}
