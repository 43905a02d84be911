package review

import (
	"fmt"
	"math"
	"slices"
)

const (
	mostDisagreement = 0.10
	mostDoubt        = 0.05

	neighbours       = 10 // pages that one is compared with
	fewestNeighbours = 3  // below which nothing is usual

	// A page stands out when it differs from its neighbours by these factors, and
	// by several times as much as they differ among themselves.
	inkFactor    = 2.0
	strokeFactor = 1.5
	spreads      = 4
)

// Doubts returns for each page the reasons why it needs a look, in plain
// phrases, or none. The pages are in order; nil stands for one not yet measured.
func Doubts(pages []*Measures) [][]string {
	reasons := make([][]string, len(pages))
	var written []int
	for i, m := range pages {
		if m == nil {
			continue
		}
		reasons[i] = m.ownDoubts()
		if !m.Blank && m.Ink > 0 && m.Stroke > 0 {
			written = append(written, i)
		}
	}
	if len(written) <= fewestNeighbours {
		return reasons
	}
	var inks, strokes []float64
	for place, i := range written {
		inks, strokes = inks[:0], strokes[:0]
		first := max(min(place-neighbours/2, len(written)-neighbours-1), 0)
		for _, other := range written[first:min(first+neighbours+1, len(written))] {
			if other != i {
				inks, strokes = append(inks, pages[other].Ink), append(strokes, pages[other].Stroke)
			}
		}
		m := pages[i]
		if usual, odd := standsOut(m.Ink, inks, inkFactor); odd {
			reasons[i] = append(reasons[i], fmt.Sprintf("Much %s ink than the pages around it (%.1f%% against %.1f%%)",
				either(m.Ink > usual, "more", "less"), 100*m.Ink, 100*usual))
		}
		if usual, odd := standsOut(m.Stroke, strokes, strokeFactor); odd {
			reasons[i] = append(reasons[i], fmt.Sprintf("Much %s strokes than the pages around it (%.1f pixels against %.1f)",
				either(m.Stroke > usual, "thicker", "thinner"), m.Stroke, usual))
		}
	}
	return reasons
}

// ownDoubts returns the reasons that need no other page.
func (m *Measures) ownDoubts() []string {
	reasons := slices.Clone(m.Decisions)
	switch {
	case m.Blank:
	case m.Ink == 0:
		reasons = append(reasons, "The page came out white")
	case m.Disagreement > mostDisagreement:
		reasons = append(reasons, fmt.Sprintf("Other methods disagree about %.0f%% of the ink", 100*m.Disagreement))
	}
	if m.Doubt > mostDoubt {
		reasons = append(reasons, fmt.Sprintf("The method is unsure of %.0f%% of the ink", 100*m.Doubt))
	}
	if m.Hint != "" {
		reasons = append(reasons, m.Hint)
	}
	return reasons
}

// standsOut compares a positive value with others, which it overwrites. Medians
// keep one bad neighbour from hiding the next.
func standsOut(value float64, others []float64, factor float64) (usual float64, odd bool) {
	usual = median(others)
	distance := func(v float64) float64 { return math.Abs(math.Log(v / usual)) }
	if distance(value) <= math.Log(factor) {
		return usual, false
	}
	for i, other := range others {
		others[i] = distance(other)
	}
	return usual, distance(value) > spreads*median(others)
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}

func either(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}
