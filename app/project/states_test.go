package project

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestStatesThinOutWithAgeAndStayWithinTheirRoom(t *testing.T) {
	for _, size := range []int64{1000, StatesRoom / 12} {
		var states []State
		start := time.Date(2026, time.January, 1, 0, 0, 0, 0, time.UTC)
		for i := range 1000 {
			states = slices.Insert(states, 0, State{Saved: start.Add(time.Duration(i) * time.Hour), Size: size})
			dropped := surplus(states, StatesKept, StatesRoom)
			states = slices.DeleteFunc(states, func(s State) bool { return slices.Contains(dropped, s) })
		}
		last := len(states) - 1
		if len(states) != int(min(StatesKept, StatesRoom/size)) || !states[last].Saved.Equal(start) || states[0].Saved.Sub(start) != 999*time.Hour {
			t.Errorf("%d states from %v to %v", len(states), states[last].Saved, states[0].Saved)
		}
		if recent, old := states[1].Saved.Sub(states[2].Saved), states[last-2].Saved.Sub(states[last-1].Saved); 5*recent > old {
			t.Errorf("recent states are %v apart, and old ones %v", recent, old)
		}
	}
}

func TestAStateHoldsTheProjectAndADamagedOneIsNamed(t *testing.T) {
	store, p := claim(t, plant(t))
	if err := store.KeepState(); err != nil {
		t.Fatal(err)
	}
	state := store.States()[0]
	earlier, err := state.Load()
	if err != nil || namesOf(earlier.Document) != namesOf(p.Document) || !earlier.Document.Recipe(1).Equal(p.Document.Recipe(1)) {
		t.Fatalf("got %+v, %v", earlier, err)
	}
	if err := os.Truncate(state.path, state.Size/2); err != nil {
		t.Fatal(err)
	}
	if _, err := state.Load(); err == nil || !strings.Contains(err.Error(), state.path) {
		t.Errorf("got %v", err)
	}
}
