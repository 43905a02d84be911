package main

import (
	"testing"

	"inklift/app/recipe"
	"inklift/processing"
)

func TestEveryDragMovesARealSlider(t *testing.T) {
	for _, s := range dragged {
		m, err := processing.Find(s.method)
		if err != nil {
			t.Fatal(err)
		}
		moved, err := recipe.Default().WithMethod(m).Find(s.key)
		if err != nil {
			t.Fatal(err)
		}
		if moved.Nearest(s.from) == moved.Nearest(s.from+s.step) {
			t.Errorf("%v does not move", s)
		}
	}
}
