package recipe

import (
	"slices"
	"strings"
	"testing"
)

func scribble(points int, step, radius float64) Stroke {
	stroke := Stroke{Radius: radius}
	for i := range points {
		stroke.Points = append(stroke.Points, Point{float64(i%2) * step, float64(i) / 100})
	}
	return stroke
}

func TestALongDragIsCutIntoStrokesWithinTheLimits(t *testing.T) {
	drag := scribble(120_000, 3, 200) // four minutes with the widest brush and a fast mouse
	pieces := drag.Pieces()
	joined := pieces[0].Points
	for _, piece := range pieces[1:] {
		joined = append(joined, piece.Points...)
	}
	if err := (Recipe{Strokes: pieces}).CheckLimits(); err != nil || len(joined) != len(drag.Points)+2 || !slices.Equal(slices.Compact(joined), drag.Points) {
		t.Errorf("%d pieces of %d points: %v", len(pieces), len(joined), err)
	}
}

func TestManyOrHugeStrokesAreRefusedToo(t *testing.T) {
	for what, strokes := range map[string][]Stroke{
		"long steps": {scribble(40_000, 3000, 1)},
		"wide":       {scribble(40_000, 1, 3000)},
		"many":       slices.Repeat([]Stroke{scribble(100, 3000, 1)}, 400),
	} {
		if err := (Recipe{Strokes: strokes}).CheckLimits(); err == nil || !strings.Contains(err.Error(), "50000000") {
			t.Errorf("%s: %v", what, err)
		}
	}
}
