package method

import (
	"context"
	"slices"
	"testing"
)

func TestRememberRecomputesOnlyOnChangeOrFailure(t *testing.T) {
	var memo Memo
	var computed []int
	for i, key := range []int{1, 1, 2, 2, 2, 1} {
		got, err := Remember(&memo, "square", key, func() (int, error) {
			computed = append(computed, key)
			if i == 2 {
				return 0, context.Canceled
			}
			return key * key, nil
		})
		if i != 2 && (err != nil || got != key*key) {
			t.Fatalf("call %d: got %d, %v", i, got, err)
		}
	}
	if want := []int{1, 2, 2, 1}; !slices.Equal(computed, want) {
		t.Fatalf("computed %v, want %v", computed, want)
	}
}
