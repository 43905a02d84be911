package filter

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

// pages holds awkward sizes, each as harsh noise and as gentle grain.
func pages() []*raster.Gray {
	var all []*raster.Gray
	for seed, size := range [][2]int{{1, 1}, {1, 40}, {40, 1}, {3, 2}, {64, 9}, {65, 33}, {131, 20}, {9, 700}} {
		harsh := corpus.Noise(uint64(seed), size[0], size[1])
		gentle := harsh.Clone()
		for i, level := range gentle.Pix {
			gentle.Pix[i] = level/8 + 224*uint8(i/5%2)
		}
		all = append(all, harsh, gentle)
	}
	return all
}

func at(g *raster.Gray, x, y int) float64 {
	return float64(nearestRow(g, y)[min(max(x, 0), g.W-1)])
}

func square(g *raster.Gray, left, top, side int) []float64 {
	levels := make([]float64, side*side)
	for i := range levels {
		levels[i] = at(g, left+i%side, top+i/side)
	}
	return levels
}

func apply(tb testing.TB, g *raster.Gray, values setting.Values) *raster.Gray {
	tb.Helper()
	out, err := Apply(tb.Context(), g, values)
	if err != nil {
		tb.Fatal(err)
	}
	return out
}

func expect(t *testing.T, g *raster.Gray, values setting.Values, tolerance float64, definition func(x, y int) float64) {
	t.Helper()
	for i, got := range apply(t, g, values).Pix {
		if want := definition(i%g.W, i/g.W); math.Abs(float64(got)-want) > tolerance {
			t.Fatalf("%v on %d×%d: (%d, %d) is %d, want %.2f", values, g.W, g.H, i%g.W, i/g.W, got, want)
		}
	}
}

func TestGaussianFollowsItsDefinition(t *testing.T) {
	for _, sigma := range []float64{0.1, 0.3, 0.8, 2, 4.5} {
		radius := int(math.Ceil(3 * sigma))
		side := 2*radius + 1
		for _, g := range pages() {
			expect(t, g, setting.Values{Sigma.Key: sigma}, 0.65, func(x, y int) float64 {
				var sum, total float64
				for i, level := range square(g, x-radius, y-radius, side) {
					dx, dy := i%side-radius, i/side-radius
					weight := math.Exp(-float64(dx*dx+dy*dy) / (2 * sigma * sigma))
					sum, total = sum+weight*level, total+weight
				}
				return sum / total
			})
		}
	}
}

func TestMedianFollowsItsDefinition(t *testing.T) {
	for _, size := range []int{3, 5, 7, largestMedian} {
		for _, g := range pages() {
			expect(t, g, setting.Values{Median.Key: float64(size)}, 0, func(x, y int) float64 {
				levels := square(g, x-size/2, y-size/2, size)
				slices.Sort(levels)
				return levels[len(levels)/2]
			})
		}
	}
}

// A network of comparisons that is right for all black-and-white windows is right
// for all windows, and only the count of white in each column matters to it.
func TestMedianOfEveryTwoLevelWindow(t *testing.T) {
	const windows = 6 * 6 * 6 * 6 * 6
	g := raster.NewGray(5*windows, 5)
	for window := range windows {
		for column, rest := 0, window; column < 5; column, rest = column+1, rest/6 {
			for y := range rest % 6 {
				g.Row((y + window) % 5)[5*window+column] = 1
			}
		}
	}
	got := apply(t, g, setting.Values{Median.Key: 5})
	for x := 2; x < g.W; x += 5 {
		if levels := slices.Sorted(slices.Values(square(g, x-2, 0, 5))); float64(got.At(x, 2)) != levels[12] {
			t.Fatalf("window %d gives %d", x/5, got.At(x, 2))
		}
	}
}

func TestKuwaharaFollowsItsDefinition(t *testing.T) {
	for _, size := range []int{3, 5, 15} {
		radius := size / 2
		for _, g := range pages() {
			expect(t, g, setting.Values{kuwaharaSize.Key: float64(size)}, 0, func(x, y int) float64 {
				least, mean := math.Inf(1), 0.0
				for corner := range 4 {
					levels := square(g, x-corner%2*radius, y-corner/2*radius, radius+1)
					var sum, squares float64
					for _, level := range levels {
						sum, squares = sum+level, squares+level*level
					}
					n := float64(len(levels))
					if spread := n*squares - sum*sum; spread < least || spread == least && sum/n < mean {
						least, mean = spread, sum/n
					}
				}
				return math.Round(mean)
			})
		}
	}
}

func TestPeronaMalikFollowsItsDefinition(t *testing.T) {
	for _, c := range []struct{ iterations, k float64 }{{1, 1}, {2, 7.3}, {6, 15}, {3, 100}} {
		for _, g := range pages() {
			levels := make([]float64, len(g.Pix))
			for i, level := range g.Pix {
				levels[i] = float64(level)
			}
			for range int(c.iterations) {
				before := slices.Clone(levels)
				for i := range levels {
					for _, step := range [][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
						if x, y := i%g.W+step[0], i/g.W+step[1]; x >= 0 && y >= 0 && x < g.W && y < g.H {
							d := before[y*g.W+x] - before[i]
							levels[i] += 0.2 * d * math.Exp(-d*d/(c.k*c.k))
						}
					}
				}
			}
			// Diffusion sharpens edges, and with them the errors of rounding.
			expect(t, g, setting.Values{Iterations.Key: c.iterations, K.Key: c.k}, 1.5, func(x, y int) float64 { return levels[y*g.W+x] })
		}
	}
}

func TestFluxOnEveryDifference(t *testing.T) {
	const largest = 255 << fractionBits
	from, to := make([]int16, wholeBlocks(2*largest+1)), make([]int16, wholeBlocks(2*largest+1))
	for i := range 2*largest + 1 {
		to[i] = int16(i - largest)
	}
	for _, k := range []float64{K.Min, 1.7, K.Default, 64, K.Max} {
		law, got := newConduction(k), make([]int16, len(to))
		fastest.flow(got, from, to, law)
		for i, d := range to {
			want := 0.2 * float64(d) * math.Exp(-math.Pow(float64(d)/(k*(1<<fractionBits)), 2))
			if got[i] != law.flux(d) || math.Abs(float64(got[i])-want) > 0.51+0.2*0.002*math.Abs(float64(d)) {
				t.Fatalf("k %g, difference %d: got %d, portably %d, want %.2f", k, d, got[i], law.flux(d), want)
			}
		}
	}
}

// strongest turns each filter up fully, alone.
var strongest = []setting.Values{
	{Sigma.Key: Sigma.Max}, {Median.Key: Median.Max}, {kuwaharaSize.Key: kuwaharaSize.Max},
	{Iterations.Key: Iterations.Max, K.Key: K.Min}, {Iterations.Key: Iterations.Max, K.Key: K.Max},
}

func TestFlatPagesStayFlat(t *testing.T) {
	for level := range 256 {
		g := &raster.Gray{W: 3, H: 2, Pix: slices.Repeat([]uint8{uint8(level)}, 6)}
		for _, values := range strongest {
			expect(t, g, values, 0, func(int, int) float64 { return float64(level) })
		}
	}
}

func TestEveryPathAndCoreCountAgree(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	defer func(chosen kernels) { fastest = chosen }(fastest)
	chosen := fastest
	mild := []setting.Values{{Sigma.Key: 1.1}, {Median.Key: 3}, {Median.Key: 5}, {kuwaharaSize.Key: 3}, {Iterations.Key: 5}}
	for _, g := range append(pages(), corpus.Noise(9, 70, 2600)) {
		for _, values := range append(mild, strongest...) {
			fastest = chosen
			runtime.GOMAXPROCS(5)
			got := apply(t, g, values)
			fastest = portable
			runtime.GOMAXPROCS(1)
			if !slices.Equal(got.Pix, apply(t, g, values).Pix) {
				t.Errorf("%v on %d×%d: the results differ", values, g.W, g.H)
			}
		}
	}
}

func TestOffReturnsThePageItself(t *testing.T) {
	g := corpus.Noise(1, 8, 8)
	if apply(t, g, nil) != g || apply(t, g, setting.Values{K.Key: 40, Median.Key: 1, kuwaharaSize.Key: 1}) != g {
		t.Error("the page was copied")
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, values := range strongest {
		if _, err := Apply(ctx, corpus.Noise(1, 8, 8), values); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: got %v", values, err)
		}
	}
}

func TestToGray(t *testing.T) {
	plane := func(levels ...uint8) *raster.Gray { return &raster.Gray{W: len(levels), H: 1, Pix: levels} }
	colour, grey := raster.NewImage(plane(200, 10), plane(30, 250), plane(40, 90)), raster.NewImage(plane(7, 9))
	want := map[string][]uint8{
		"luma": {82, 160}, "red": {200, 10}, "green": {30, 250}, "blue": {40, 90}, "darkest": {30, 10}, "lightest": {200, 250},
	}
	for index, choice := range Grey.Choices {
		values := setting.Values{Grey.Key: float64(index)}
		if got := ToGray(colour, values).Pix; !slices.Equal(got, want[choice]) {
			t.Errorf("%s gives %v, want %v", choice, got, want[choice])
		}
		if ToGray(grey, values) != grey.Planes[0] {
			t.Errorf("%s changes a grey scan", choice)
		}
	}
}

func BenchmarkApply(b *testing.B) {
	page := corpus.A4(b)
	for _, c := range []struct {
		filter *setting.Setting
		value  float64
	}{{Sigma, 2}, {Sigma, 10}, {Iterations, 10}, {Median, 3}, {Median, 5}, {Median, 7}, {Median, 15}, {kuwaharaSize, 5}, {kuwaharaSize, 15}} {
		b.Run(fmt.Sprintf("%s=%g", c.filter.Key, c.value), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				apply(b, page, setting.Values{c.filter.Key: c.value})
			}
		})
	}
}
