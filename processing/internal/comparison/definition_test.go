package comparison

import (
	"bytes"
	"context"
	"errors"
	"image"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"inklift/internal/cache"
	"inklift/processing/internal/job/jobtest"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// around returns the levels in a pixel's window, with their mean and deviation.
func around(g *raster.Gray, x, y, size int) (levels []uint8, mean, deviation float64) {
	levels = g.Crop(image.Rect(x, y, x+1, y+1).Inset(-(size / 2))).Pix
	var sum, squares float64
	for _, v := range levels {
		sum, squares = sum+float64(v), squares+float64(v)*float64(v)
	}
	mean = sum / float64(len(levels))
	return levels, mean, math.Sqrt(squares/float64(len(levels)) - mean*mean)
}

func TestHoweFindsTheLeastEnergyOfAllLabellings(t *testing.T) {
	const w, h, penalty = 4, 3, 60
	for seed := range uint64(30) {
		g, edges := corpus.Noise(seed, w, h), corpus.Noise(seed+100, w, h).Threshold(90)
		e := &energy{page: g, bright: corpus.Noise(seed+200, w, h).Threshold(30)}
		cost := func(ink func(i int) bool) (total int) {
			for i := range w * h {
				p := image.Pt(i%w, i/w)
				if ink(i) && e.bright.At(p.X, p.Y) {
					total += brightCost
				}
				for _, q := range []image.Point{{p.X + 1, p.Y}, {p.X - 1, p.Y}, {p.X, p.Y + 1}, {p.X, p.Y - 1}} {
					if !q.In(g.Bounds()) || !ink(i) {
						continue
					}
					j := q.Y*w + q.X
					total -= int(g.Pix[j]) - int(g.Pix[i])
					darker := q
					if g.Pix[i] < g.Pix[j] || g.Pix[i] == g.Pix[j] && i > j {
						darker = p
					}
					if !ink(j) && !edges.At(darker.X, darker.Y) {
						total += penalty
					}
				}
			}
			return total
		}
		least := 0
		for labels := range 1 << (w * h) {
			least = min(least, cost(func(i int) bool { return labels>>i&1 != 0 }))
		}
		ink := must(e.minimize(t.Context(), edges, penalty, cutTile))
		if got := cost(func(i int) bool { return ink.At(i%w, i/w) }); got != least {
			t.Errorf("seed %d: energy %d, want %d", seed, got, least)
		}
	}
}

func TestTuningTakesTheValleyBetweenTwoPeaksAndNotTheQuietEnd(t *testing.T) {
	if got := deepestValley([]int{900, 500, 90, 40, 20, 40, 300, 700, 200, 0, 0, 0}); got != 4 {
		t.Errorf("got step %d", got)
	}
}

func TestHoweTunesOnABoundedSampleOfTheWriting(t *testing.T) {
	page := &raster.Gray{W: 1920, H: 1920, Pix: bytes.Repeat([]uint8{200}, 1920*1920)}
	writing := corpus.Tile(jobtest.Dashes(), 1920, 384)
	copy(page.Pix[960*page.W:], writing.Pix)
	sample := must(newEnergy(t.Context(), page)).sample()
	if len(sample) != sampleTiles || slices.ContainsFunc(sample, func(r image.Rectangle) bool { return !r.Overlaps(image.Rect(0, 960, 1920, 1344)) }) {
		t.Errorf("got %v", sample)
	}
}

func TestLogicalLevel(t *testing.T) {
	const reach, size, alpha = 4, 9, 0.2
	g := jobtest.Dashes()
	ink := jobtest.Run(t, allt, g, setting.Values{"alpha": alpha, "window": size}).Ink
	points := []image.Point{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}
	for i, level := range g.Pix {
		x, y := i%g.W, i/g.W
		levels, mean, _ := around(g, x, y, size)
		low, high, mean := float64(slices.Min(levels)), float64(slices.Max(levels)), math.Round(mean)
		margin := alpha * mean
		if high-mean > mean-low {
			margin = alpha * (2*low + mean) / 3
		} else if high-mean < mean-low {
			margin = alpha * (low + 2*mean) / 3
		}
		lighter := func(k int) bool {
			p := points[k%8].Mul(reach)
			_, mean, _ := around(g, min(max(x+p.X, 0), g.W-1), min(max(y+p.Y, 0), g.H-1), size)
			return math.Round(mean)-float64(level) > margin
		}
		want := slices.ContainsFunc([]int{0, 1, 2, 3}, func(k int) bool { return lighter(k) && lighter(k+4) && lighter(k+1) && lighter(k+5) })
		if ink.At(x, y) != want {
			t.Fatalf("pixel %d, %d: want ink %v", x, y, want)
		}
	}
	if ink.Count() == 0 {
		t.Error("no ink to compare")
	}
}

func TestMultistage(t *testing.T) {
	const k = -0.3
	g := jobtest.Dashes()
	ink := jobtest.Run(t, mat, g, setting.Values{"k": k, "window": 3}).Ink
	sureInk, surePaper, enough := matBounds(g.Histogram())
	decidedBy := map[int]int{}
	for i, level := range g.Pix {
		x, y := i%g.W, i/g.W
		want, doubtful := int(level) < sureInk, false
		for _, size := range []int{3, 7, 13} {
			if _, m, s := around(g, x, y, size); int(level) >= sureInk && int(level) < surePaper && s >= float64(enough) {
				want, doubtful = float64(level) <= m+k*s, math.Abs(m+k*s-float64(level)) < 1e-3
				decidedBy[size]++
				break
			}
		}
		if ink.At(x, y) != want && !doubtful {
			t.Fatalf("pixel %d, %d: want ink %v", x, y, want)
		}
	}
	if len(decidedBy) != matWindows {
		t.Errorf("the windows decided %v", decidedBy)
	}
}

func TestRunLengthLeavesAStainThatOtsuTakes(t *testing.T) {
	g, strokes := raster.NewGray(300, 200), raster.NewBitmap(300, 200)
	for i := range g.Pix {
		switch x, y := i%g.W, i/g.W; {
		case x%20 < 3 && y%30 < 15:
			g.Pix[i] = 40
			strokes.Set(x, y, true)
		case x < 140:
			g.Pix[i] = 110
		default:
			g.Pix[i] = 220
		}
	}
	if got := jobtest.Run(t, runLength, g, nil); !got.Ink.Equal(strokes) {
		t.Errorf("it chose %v", got.Estimates)
	}
	if runs := must(measureTexture(t.Context(), g, 40)).runs; runs[3] != 15*7*15 || runs[15] != 15*7*3 {
		t.Errorf("%d runs across the strokes and %d along", runs[3], runs[15])
	}
}

func TestThePolynomialFollowsThePaperUnderTheInk(t *testing.T) {
	paper, samples := make([]float64, 160), make([]float64, 160)
	for i := range paper {
		paper[i] = 180 + 40*math.Sin(float64(i)/25)
		if samples[i] = paper[i]; i%17 >= 5 && i%17 < 9 {
			samples[i] -= 90
		}
	}
	for i, level := range smoothLine(samples) {
		if math.Abs(level-paper[i]) > 0.5 {
			t.Fatalf("sample %d: %.1f, want %.1f", i, level, paper[i])
		}
	}
}

func TestSmoothOutline(t *testing.T) {
	want := raster.NewBitmap(130, 30)
	want.Fill(image.Rect(50, 5, 64, 15), true)
	want.Fill(image.Rect(20, 20, 130, 21), true) // a hairline keeps its ends
	rough := want.Clone()
	for _, p := range []image.Point{{55, 10}, {63, 7}, {58, 5}, {50, 9}, {64, 11}, {53, 4}, {49, 12}, {57, 15}} {
		rough.Set(p.X, p.Y, !want.At(p.X, p.Y))
	}
	if got := smoothOutline(rough); !got.Equal(want) {
		t.Errorf("%d pixels too many, %d too few", got.AndNot(want).Count(), want.AndNot(got).Count())
	}
}

// countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingMidwayStopsTheRunAndSpoilsNoLaterOne(t *testing.T) {
	g := jobtest.Dashes()
	for _, m := range Methods {
		whole := &countdown{Context: t.Context()}
		whole.left.Store(math.MaxInt32)
		want := must(m.Run(whole, &method.Input{Gray: g})).Ink
		asked := math.MaxInt32 - whole.left.Load()
		for tenths := range int64(10) {
			ctx, in := &countdown{Context: t.Context()}, &method.Input{Gray: g, Shown: true, Cache: new(cache.Store)}
			ctx.left.Store(asked * tenths / 10)
			if _, err := m.Run(ctx, in); !errors.Is(err, context.Canceled) {
				t.Errorf("%s, cancelled after %d tenths: error %v", m.Name, tenths, err)
			}
			if !jobtest.RunInput(t, m, in).Ink.Equal(want) {
				t.Errorf("%s, cancelled after %d tenths: the next run differs", m.Name, tenths)
			}
		}
	}
}
