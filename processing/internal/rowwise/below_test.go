package rowwise

import (
	"slices"
	"testing"
)

func TestBelowOnEveryPairOfLevels(t *testing.T) {
	pixels, limits := make([]uint8, 1<<16), make([]uint8, 1<<16)
	for i := range pixels {
		pair := i * 40503 // odd, so this shuffles the pairs
		pixels[i], limits[i] = uint8(pair), uint8(pair>>8)
	}
	available := useVectors
	defer func() { useVectors = available }()
	for _, useVectors = range []bool{false, available} {
		for _, n := range []int{0, 1, 8, 31, 32, 45, 64, 111, len(pixels)} {
			got, want := make([]uint64, (n+63)/64), make([]uint64, (n+63)/64)
			for x := range n {
				if pixels[x] < limits[x] {
					want[x/64] |= 1 << (x % 64)
				}
			}
			if Below(got, pixels[:n], limits[:n]); !slices.Equal(got, want) {
				t.Errorf("wrong bits for %d pixels with vectors %v", n, useVectors)
			}
		}
	}
}
