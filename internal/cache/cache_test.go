package cache

import (
	"context"
	"maps"
	"slices"
	"testing"
)

func TestAStageRecomputesOnlyOnChangeOrFailure(t *testing.T) {
	var computed []int
	square := NewStage(func(ctx context.Context, n int) (int, error) {
		computed = append(computed, n)
		return n * n, ctx.Err()
	})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	var store Store
	for i, n := range []int{1, 1, 2, 2, 2, 1} {
		if i == 2 {
			_, _ = square.Run(ended, &store, n)
		} else if got, err := square.Run(t.Context(), &store, n); err != nil || got != n*n {
			t.Fatalf("call %d: got %d, %v", i, got, err)
		}
	}
	if want := []int{1, 2, 2, 1}; !slices.Equal(computed, want) {
		t.Fatalf("computed %v, want %v", computed, want)
	}
}

func TestAfterKeepsOneStoreATypeAndForOneAKey(t *testing.T) {
	store := new(Store)
	first, _ := After(store, 1)
	own := For(store, 1)
	After(store, "another type")
	if again, emptied := After(store, 1); again != first || emptied || own == first {
		t.Error("the same input lost its store")
	}
	After(store, 2)
	if again, emptied := After(store, 1); again == first || !emptied {
		t.Error("another input did not empty the store")
	}
	if For(store, 2) == own || For(store, 1) != own || For(None, 1) != None {
		t.Error("each key needs its own store")
	}
}

func TestFrozenComparesByContent(t *testing.T) {
	values := map[string]float64{"a": 0.1, "b": 1.0 / 3}
	frozen, was := Freeze(values), maps.Clone(values)
	if values["a"] = 2; frozen != Freeze(was) || frozen == Freeze(values) || !maps.Equal(frozen.Get(), was) {
		t.Errorf("got %v", frozen.Get())
	}
}
