package toggle

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/testkit/corpus"
)

func binarize(tb testing.TB, page *raster.Gray, slope float64, n int) *method.Result {
	tb.Helper()
	values := setting.Values{sigma.Key: 1 / slope, iterations.Key: float64(n)}
	result, err := Method.Run(tb.Context(), &method.Input{Gray: page, Values: values})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// iterate transcribes the paper: n steps of a 3×3 dilation and erosion.
func iterate(page *raster.Gray, slope float64, n int) (dilation, erosion []float64) {
	for _, level := range page.Pix {
		dilation, erosion = append(dilation, float64(level)), append(erosion, float64(level))
	}
	for range n {
		d, e := slices.Clone(dilation), slices.Clone(erosion)
		for i := range page.Pix {
			for y := max(i/page.W-1, 0); y < min(i/page.W+2, page.H); y++ {
				for x := max(i%page.W-1, 0); x < min(i%page.W+2, page.W); x++ {
					dilation[i], erosion[i] = max(dilation[i], d[y*page.W+x]-slope), min(erosion[i], e[y*page.W+x]+slope)
				}
			}
		}
	}
	return dilation, erosion
}

func checkAgainstPaper(t *testing.T, page *raster.Gray, slope float64, n int) {
	t.Helper()
	ink, stages := raster.NewBitmap(page.W, page.H), map[string][]uint8{}
	dilation, erosion := iterate(page, slope, n)
	for i, level := range page.Pix {
		f, d, e := float64(level), dilation[i], erosion[i]
		operator := f
		if d-f < f-e {
			operator = d
		} else if d-f > f-e {
			operator = e
			ink.Set(i%page.W, i/page.W, true)
		}
		for name, value := range map[string]float64{"dilation": d, "erosion": e, "operator": operator} {
			stages[name] = append(stages[name], uint8(math.Round(value)))
		}
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	defer func(chosen kernels) { fastest = chosen }(fastest)
	for cores, path := range map[int]kernels{1: portable, 5: fastest} {
		runtime.GOMAXPROCS(cores)
		fastest = path
		result := binarize(t, page, slope, n)
		if !result.Ink.Equal(ink) {
			t.Errorf("%d×%d, slope %g, %d iterations, %d cores: the ink differs", page.W, page.H, slope, n, cores)
		}
		for _, stage := range Method.Stages {
			view, err := result.Views[stage.Name](t.Context())
			if err != nil || !slices.Equal(view.Picture.(*raster.Gray).Pix, stages[stage.Name]) {
				t.Errorf("%d×%d, slope %g, %d iterations, %d cores: %s differs (%v)", page.W, page.H, slope, n, cores, stage.Name, err)
			}
		}
	}
}

func TestFollowsThePaperOnEveryPath(t *testing.T) {
	for seed, size := range [][2]int{{1, 1}, {1, 30}, {30, 1}, {64, 5}, {131, 67}, {7, 1200}} {
		noise := corpus.Noise(uint64(seed), size[0], size[1])
		specks := noise.Clone() // lone extremes show the pyramid's whole shape
		for i, level := range specks.Pix {
			if level != 0 && level != 255 || i%5 != 0 {
				specks.Pix[i] = 128
			}
		}
		for _, c := range []struct {
			slope float64
			n     int
		}{{1, 1}, {1, 3}, {2.5, 10}, {15, 10}, {1.25, 47}, {50, 8}} {
			checkAgainstPaper(t, noise, c.slope, c.n)
			checkAgainstPaper(t, specks, c.slope, c.n)
		}
	}
}

func TestFiguresOn2009(t *testing.T) {
	pages := corpus.Set(t, "2009")
	for slope, want := range map[float64]float64{1: 45.3, 10: 75.8, 15: 80.5} {
		mean := 0.0
		for _, page := range pages {
			mean += metric.FMeasure(binarize(t, page.Gray, slope, 10).Ink, page.Truth) / float64(len(pages))
		}
		if math.Abs(mean-want) > 0.06 {
			t.Errorf("1/σ = %g: the mean F-measure is %.2f, want %.1f", slope, mean, want)
		}
	}
}

func TestEstimateFollowsThePage(t *testing.T) {
	run := func(page *raster.Gray, values setting.Values) *method.Result {
		result, err := Method.Run(t.Context(), &method.Input{Gray: page, Values: values})
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	var fade [256]uint8
	for level := range fade {
		fade[level] = uint8(150 + level/3)
	}
	pages := corpus.Set(t, "2009")
	var mean, faded float64
	for _, page := range pages {
		result := run(page.Gray, nil)
		if !run(page.Gray, result.Estimates).Ink.Equal(result.Ink) {
			t.Errorf("%s: choosing the estimate %v changes the result", page.Name, result.Estimates)
		}
		mean += metric.FMeasure(result.Ink, page.Truth) / float64(len(pages))
		faded += metric.FMeasure(run(page.Gray.Map(&fade), nil).Ink, page.Truth) / float64(len(pages))
	}
	t.Logf("mean %.2f, faded %.2f", mean, faded)
	if mean < 83 || faded < 82 {
		t.Errorf("the mean F-measure is %.1f, and %.1f at a third of the contrast", mean, faded)
	}
	blank := corpus.PNG(t, "inputs", "hard", "blank.png").Luma()
	if ink := run(blank, nil).Ink.Count(); ink > len(blank.Pix)/200 {
		t.Errorf("a blank leaf has %d pixels of ink", ink)
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Method.Run(ctx, &method.Input{Gray: corpus.Noise(1, 9, 9)}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkRun(b *testing.B) {
	page := corpus.A4(b)
	for _, n := range []int{10, 100} {
		b.Run(fmt.Sprintf("iterations=%d", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				binarize(b, page, 2, n)
			}
		})
	}
}

func BenchmarkRunWithStages(b *testing.B) {
	page := corpus.A4(b)
	for b.Loop() {
		for _, view := range binarize(b, page, 15, 10).Views {
			if _, err := view(b.Context()); err != nil {
				b.Fatal(err)
			}
		}
	}
}
