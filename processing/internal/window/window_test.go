package window

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"runtime"
	"slices"
	"testing"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// eachPath runs check without vector code and with each kind of it, on one core and on several.
func eachPath(t *testing.T, check func(t *testing.T)) {
	vectors, wide, cores := useVectors, useWide, runtime.GOMAXPROCS(0)
	defer func() {
		useVectors, useWide = vectors, wide
		runtime.GOMAXPROCS(cores)
	}()
	for _, path := range slices.Compact([][2]bool{{false, false}, {vectors, false}, {vectors, wide}}) {
		useVectors, useWide = path[0], path[1]
		for _, n := range []int{1, 5} {
			runtime.GOMAXPROCS(n)
			t.Run(fmt.Sprintf("vectors=%v,wide=%v,cores=%d", useVectors, useWide, n), check)
		}
	}
}

// eachShape calls check with noise in awkward shapes, part of it flat.
func eachShape(check func(g *raster.Gray, size int)) {
	for i, c := range [][3]int{
		{1, 1, 3}, {1, 40, 5}, {40, 1, 5}, {8, 8, 1}, {71, 90, 3}, {64, 35, 9}, {45, 67, 15}, {33, 34, 4},
		{20, 18, 101}, {130, 3, 63}, {700, 2, 255}, {700, 2, 257}, {1100, 2, 513}, {1500, 1, 1023}, {2, 600, 301},
	} {
		g := corpus.Noise(uint64(i), c[0], c[1])
		for p := range len(g.Pix) / 3 {
			g.Pix[p] = 77
		}
		if g.W > 500 { // a long window over noise always holds both black and white
			for p := range g.Pix {
				g.Pix[p] = g.Pix[p]/16 + uint8(p%g.W*230/g.W)
			}
		}
		check(g, c[2])
	}
}

func around(g *raster.Gray, x, y, size int) image.Rectangle {
	return image.Rect(x, y, x+1, y+1).Inset(-(size / 2)).Intersect(g.Bounds())
}

func plainMoments(levels []uint8) (mean, deviation float64) {
	for _, level := range levels {
		mean += float64(level)
	}
	mean /= float64(len(levels))
	for _, level := range levels {
		deviation += (float64(level) - mean) * (float64(level) - mean)
	}
	return mean, math.Sqrt(deviation / float64(len(levels)))
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func TestScanMatchesDefinition(t *testing.T) {
	eachPath(t, func(t *testing.T) {
		eachShape(func(g *raster.Gray, size int) {
			visited := make([]bool, g.H)
			must(t, Scan(t.Context(), g, size, func(y int, mean, deviation []float32) {
				visited[y] = true
				for x := range g.W {
					m, s := plainMoments(g.Crop(around(g, x, y, size)).Pix)
					if math.Abs(float64(mean[x])-m) > 2e-5 || !(math.Abs(float64(deviation[x])-s) <= s*2e-7) {
						t.Errorf("%v, size %d, at %d,%d: got %v ± %v, want %v ± %v", g.Bounds(), size, x, y, mean[x], deviation[x], m, s)
						return
					}
				}
			}))
			if slices.Contains(visited, false) {
				t.Errorf("%v, size %d: a row was left out", g.Bounds(), size)
			}
		})
	})
}

func TestLargeWindowsStayExact(t *testing.T) {
	const side = 1501
	g := raster.NewGray(side, side).Invert()
	g.Pix[0] = 254
	eachPath(t, func(t *testing.T) {
		must(t, Scan(t.Context(), g, side, func(y int, mean, deviation []float32) {
			if y != side/2 {
				return
			}
			if got := deviation[side/2]; math.Abs(float64(got)*side-1) > 1e-4 {
				t.Errorf("one darker pixel gives a deviation of %v, want 1/%d", got, side)
			}
			if mean[side/2+1] != 255 || deviation[side/2+1] != 0 {
				t.Errorf("a white window gives %v ± %v", mean[side/2+1], deviation[side/2+1])
			}
		}))
	})
}

func TestEveryPathGivesTheSameBits(t *testing.T) {
	g := corpus.Noise(1, 203, 150)
	for _, formula := range []Formula{{0.8, -0.21, 0.0016, 0, 3.3}, {1, 0.1, 0.0001, -0.2, 0.7}} {
		var first []float32
		eachPath(t, func(t *testing.T) {
			levels := make([]float32, len(g.Pix))
			must(t, Scan(t.Context(), g, 11, func(y int, mean, deviation []float32) {
				formula.Thresholds(mean, deviation)
				copy(levels[y*g.W:], mean)
			}))
			if first == nil {
				first = levels
			}
			if !slices.Equal(levels, first) {
				t.Errorf("%+v: the thresholds differ from the first path's", formula)
			}
		})
	}
}

// unsketched hides that a rule is a Formula.
type unsketched struct{ Rule }

func TestSketchChangesNoPixel(t *testing.T) {
	wide := useWide
	defer func() { useWide = wide }()
	// Light paper with little grain loses most to rounding, and has most pixels
	// close to their thresholds. Black above it makes the pending change large.
	for _, grain := range []uint8{1, 2, 3, 9, 200} {
		g := corpus.Noise(uint64(grain), 523, 700)
		for p, level := range g.Pix {
			if g.Pix[p] = 255 - level%grain; p/g.W%500 < 90 && p%g.W < 300 {
				g.Pix[p] = level % grain
			}
		}
		for _, size := range []int{3, 15, 201, 1001} {
			for _, f := range []Formula{
				NiblackFormula(0), NiblackFormula(-0.2), NiblackFormula(-1.2), NiblackFormula(1),
				{Mean: 0.99, Product: 0.01 / 8}, {Mean: 1, Root: -0.004}, {Mean: 1, Constant: 0.5},
			} {
				want, err := Binarize(t.Context(), g, size, unsketched{f})
				must(t, err)
				for _, useWide = range slices.Compact([]bool{false, wide}) {
					got, err := Binarize(t.Context(), g, size, f)
					must(t, err)
					if !got.Equal(want) {
						t.Errorf("grain %d, size %d, %+v, wide %t: the sketch changes the ink", grain, size, f, useWide)
					}
				}
			}
		}
	}
}

func TestNiblackMatchesDefinition(t *testing.T) {
	eachPath(t, func(t *testing.T) {
		eachShape(func(g *raster.Gray, size int) {
			got, err := Niblack(t.Context(), g, size, -0.2)
			must(t, err)
			want := raster.NewBitmap(g.W, g.H)
			for i, level := range g.Pix {
				x, y := i%g.W, i/g.W
				m, s := plainMoments(g.Crop(around(g, x, y, size)).Pix)
				margin := m - 0.2*s - float64(level)
				want.Set(x, y, s > 0 && (margin > 1e-4 || margin > -1e-4 && got.At(x, y)))
			}
			if !got.Equal(want) {
				t.Errorf("%v, size %d: wrong ink", g.Bounds(), size)
			}
		})
	})
}

func TestExtremesMatchDefinition(t *testing.T) {
	eachPath(t, func(t *testing.T) {
		eachShape(func(g *raster.Gray, size int) {
			lowest, highest, err := Extremes(t.Context(), g, size)
			must(t, err)
			for i := range g.Pix {
				levels := g.Crop(around(g, i%g.W, i/g.W, size)).Pix
				if lowest.Pix[i] != slices.Min(levels) || highest.Pix[i] != slices.Max(levels) {
					t.Fatalf("%v, size %d: wrong at pixel %d", g.Bounds(), size, i)
				}
			}
		})
	})
}

func TestScanChosenMatchesDefinition(t *testing.T) {
	eachPath(t, func(t *testing.T) {
		eachShape(func(g *raster.Gray, size int) {
			chosen := corpus.Noise(99, g.W, g.H).Threshold(100)
			must(t, ScanChosen(t.Context(), g, chosen, size, func(y int, sums Sums) {
				for x := range g.W {
					var want [3]float64
					box := around(g, x, y, size)
					part := chosen.Crop(box)
					for i, level := range g.Crop(box).Pix {
						if v := float64(level); part.At(i%part.W, i/part.W) {
							want = [3]float64{want[0] + 1, want[1] + v, want[2] + v*v}
						}
					}
					if got := [3]float64{sums.Count[x], sums.Levels[x], sums.Squares[x]}; got != want {
						t.Errorf("%v, size %d, at %d,%d: got %v, want %v", g.Bounds(), size, x, y, got, want)
						return
					}
				}
			}))
		})
	})
}

func TestCancelledWorkGivesNoResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := corpus.Noise(1, 50, 50)
	if ink, err := Niblack(ctx, g, 5, 0); ink != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("Niblack gave error %v", err)
	}
	if lowest, _, err := Extremes(ctx, g, 5); lowest != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("Extremes gave error %v", err)
	}
}

func benchmarkSizes(b *testing.B, run func(g *raster.Gray, size int) error) {
	g := corpus.A4(b)
	for _, size := range []int{3, 51, 501, 1001} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				must(b, run(g, size))
			}
		})
	}
}

func BenchmarkNiblack(b *testing.B) {
	benchmarkSizes(b, func(g *raster.Gray, size int) error {
		_, err := Niblack(b.Context(), g, size, -0.2)
		return err
	})
}

func BenchmarkExtremes(b *testing.B) {
	benchmarkSizes(b, func(g *raster.Gray, size int) error {
		_, _, err := Extremes(b.Context(), g, size)
		return err
	})
}
