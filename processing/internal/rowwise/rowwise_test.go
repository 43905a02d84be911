package rowwise

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// onEveryPath runs a check with and without vectors, on rows that end inside a block and not.
func onEveryPath(t *testing.T, check func(t *testing.T, random *rand.Rand, n int)) {
	available := useVectors
	defer func() { useVectors = available }()
	for _, useVectors = range []bool{false, available} {
		for _, n := range []int{1, 7, 8, 16, 31, 32, 45, 64, 1111} {
			check(t, rand.New(rand.NewPCG(uint64(n), 1)), n)
		}
	}
}

// row returns random values, a quarter of which are the least or the greatest.
func row[T uint8 | uint16 | uint32 | uint64](random *rand.Rand, n int) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = [2]T{0, ^T(0)}[i%2]
		if random.IntN(4) > 0 {
			values[i] = T(random.Uint64())
		}
	}
	return values
}

func expect[T comparable](t *testing.T, name string, got []T, want func(x int) T) {
	t.Helper()
	for x := range got {
		if got[x] != want(x) {
			t.Fatalf("%s of %d values, with vectors %v: got %v at %d, want %v", name, len(got), useVectors, got[x], x, want(x))
		}
	}
}

func level(value float64) uint8 { return uint8(min(max(math.Floor(value+0.5), 0), 255)) }

func TestExtremesMatchTheirDefinitions(t *testing.T) {
	onEveryPath(t, func(t *testing.T, random *rand.Rand, n int) {
		a, wide := row[uint8](random, n+3), row[uint32](random, n+3)
		low, high, low32, high32 := slices.Clone(a), slices.Clone(a), slices.Clone(wide), slices.Clone(wide)
		Lower(low[:n], low, low[3:])
		Higher(high[:n], high, high[3:])
		Lower32(low32[:n], low32, low32[3:])
		Higher32(high32[:n], high32, high32[3:])
		expect(t, "Lower", low[:n], func(x int) uint8 { return min(a[x], a[x+3]) })
		expect(t, "Higher", high[:n], func(x int) uint8 { return max(a[x], a[x+3]) })
		expect(t, "Lower32", low32[:n], func(x int) uint32 { return min(wide[x], wide[x+3]) })
		expect(t, "Higher32", high32[:n], func(x int) uint32 { return max(wide[x], wide[x+3]) })
	})
}

func TestSumsMatchTheirDefinitions(t *testing.T) {
	onEveryPath(t, func(t *testing.T, random *rand.Rand, n int) {
		a, b, c, before := row[uint8](random, n), row[uint8](random, n), row[uint8](random, n), row[uint16](random, n)
		sums, changes := slices.Clone(before), make([]int16, n)
		Add(sums, a)
		expect(t, "Add", sums, func(x int) uint16 { return before[x] + uint16(a[x]) })

		for x := range changes {
			changes[x] = int16(b[x]) - int16(c[x])
		}
		got := slices.Clone(a)
		Shift(got, changes)
		expect(t, "Shift", got, func(x int) uint8 { return level(float64(a[x]) + float64(changes[x])) })

		got = slices.Clone(a)
		Blend(got, b, 5, 48)
		expect(t, "Blend", got, func(x int) uint8 { return level((11*float64(a[x]) + 5*min(float64(b[x]), float64(a[x])+48)) / 16) })

		Luma(got, a, b, c)
		expect(t, "Luma", got, func(x int) uint8 {
			return level((19595*float64(a[x]) + 38470*float64(b[x]) + 7471*float64(c[x])) / 65536)
		})
	})
}

func TestResizingMatchesItsDefinition(t *testing.T) {
	cubic := func(behind, near, next, far float64) float64 { return (225*near + 67*next - 27*behind - 9*far) / 256 }
	onEveryPath(t, func(t *testing.T, random *rand.Rand, n int) {
		a, b, c, d := row[uint8](random, n+4), row[uint8](random, n+4), row[uint8](random, n+4), row[uint8](random, n+4)
		half := make([]uint8, (n+1)/2)
		Halve(half, a[:n], b[:n])
		expect(t, "Halve", half, func(x int) uint8 {
			right := min(2*x+1, n-1)
			return level((float64(a[2*x]) + float64(a[right]) + float64(b[2*x]) + float64(b[right])) / 4)
		})
		half = slices.Clone(a[:n])
		Evens(half[:(n+1)/2], half)
		expect(t, "Evens", half[:(n+1)/2], func(x int) uint8 { return a[2*x] })

		between, double := make([]int32, n+4), make([]uint8, 2*n)
		QuarterWay(between, a, b, c, d)
		Double(double, between)
		column := func(x int) float64 { return cubic(float64(a[x]), float64(b[x]), float64(c[x]), float64(d[x])) }
		expect(t, "Double", double, func(x int) uint8 {
			near, way := 2+x/2, x%2*2-1
			return level(cubic(column(near-way), column(near), column(near+way), column(near+2*way)))
		})
	})
}

func TestJoiningMatchesItsDefinition(t *testing.T) {
	onEveryPath(t, func(t *testing.T, random *rand.Rand, n int) {
		a, b, c, got := row[uint64](random, n+6), row[uint64](random, n), row[uint64](random, n), make([]uint64, n)
		Join(got, a, b, c, 0)
		expect(t, "Join", got, func(i int) uint64 { return a[i] | b[i] | c[i] })
		Join(got, a, b, c, math.MaxUint64)
		expect(t, "Join, flipped", got, func(i int) uint64 { return ^(a[i] & b[i] & c[i]) })

		for _, step := range []int{1, 63, 64, 130} {
			flip := -uint64(step % 2)
			JoinSideways(got, a, step, flip)
			bit := func(x int) uint64 { return a[x/64] >> (x % 64) & 1 }
			expect(t, "JoinSideways", got, func(i int) (word uint64) {
				for place := range 64 {
					x := 64*(1+step/64+i) + place
					word |= (bit(x-step) | bit(x) | bit(x+step)) << place
				}
				return word ^ flip
			})
		}
	})
}

func TestSquaresMatchesItsDefinition(t *testing.T) {
	const top = 2048
	onEveryPath(t, func(t *testing.T, random *rand.Rand, n int) {
		points := make([]int16, (n+1)/2*16)
		for i := range points {
			points[i] = int16(random.Uint32()) >> random.IntN(6)
		}
		at := func(down int) func(x int) uint8 {
			return func(x int) uint8 { return level(math.Floor((top - float64(points[x/2*16+2*down+x%2])) / 16)) }
		}
		upper, lower, both := make([]uint8, n), make([]uint8, n), make([]uint8, n)
		Squares(upper, lower, points, top)
		Squares(both, both, points, top)
		expect(t, "the upper row", upper, at(0))
		expect(t, "the lower row", lower, at(1))
		expect(t, "a single row", both, at(0))
	})
}

func TestTruncateMatchesItsDefinition(t *testing.T) {
	onEveryPath(t, func(t *testing.T, random *rand.Rand, n int) {
		levels, values := make([]uint8, n), make([]float32, n)
		for x := range values {
			values[x] = (random.Float32()*400 - 70) * []float32{1, 1, 1, 1e9}[random.IntN(4)]
		}
		Truncate(levels, values)
		expect(t, "Truncate", levels, func(x int) uint8 { return level(math.Floor(float64(values[x]))) })
	})
}
