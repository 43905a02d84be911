package cleanup

import (
	"context"
	"slices"
)

// hasWriting reports whether anything on the leaf could be writing. A written page
// shows that on its smallest level; only an empty one is searched to the end.
func (s *sheet) hasWriting(ctx context.Context) (bool, error) {
	for level := range slices.Backward(s.levels) {
		found, err := s.findMarks(ctx, level)
		if err != nil {
			return false, err
		}
		if slices.ContainsFunc(found.marks, func(m mark) bool { return m.written(found.grain) }) {
			return true, nil
		}
	}
	return false, nil
}

// written reports whether a mark is shaped like a stroke, has a stroke's sharp
// edge or is as dark as ink. Foxing is round, soft and pale, and dust is tiny.
func (m *mark) written(grain float64) bool {
	switch {
	case m.area < 12 || !m.standsOut(grain):
		return false
	case !m.deep(grain):
		return m.spread() >= 5
	case m.inky():
		return m.area >= 24 || m.spread() >= 1.2
	case m.area < 100 && float64(m.depth) < 10*grain && m.spread() >= 2:
		return true // too small and grainy for its edge to be judged
	default:
		return m.spread() >= 3.5 || m.spread() >= 1.05 && m.depth >= 4*faintestMark && m.sharpness(grain) >= 2.6
	}
}

func (m *mark) inky() bool { return 3*m.depth >= m.paper && m.depth >= 20 }
