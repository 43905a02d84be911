package metric

import (
	"context"
	"encoding/json"
	"errors"
	"image"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"inklift/processing/internal/morph"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func score(tb testing.TB, result, truth *raster.Bitmap, source *raster.Gray) Scores {
	tb.Helper()
	scores, err := NewTruth(truth).Score(tb.Context(), result, source)
	if err != nil {
		tb.Fatal(err)
	}
	return scores
}

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g", name, got, want)
	}
}

func TestOfficialScores(t *testing.T) {
	table, err := os.ReadFile(corpus.Path(t, "official-scores", "scores.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(table)), "\n")
	if len(lines) != 11 {
		t.Fatalf("the table has %d lines, want a heading and ten pages", len(lines))
	}
	for _, line := range lines[1:] {
		fields := strings.Fields(line)
		result := corpus.PNG(t, "official-scores", fields[0]+".png").Luma().Threshold(127)
		s := score(t, result, corpus.One(t, "2009", fields[0]).Truth, nil)
		for i, got := range []float64{s.FM, s.PSNR, s.DRD, s.Recall, s.Precision} {
			want, err := strconv.ParseFloat(fields[i+1], 64)
			if err != nil {
				t.Fatal(err)
			}
			near(t, fields[0]+" "+strings.Fields(lines[0])[i+1], got, want, 0.005)
		}
	}
}

// Shi, Ray and Zhang print 0.1186 and 0.103 for their Otsu, which is one level lower.
func TestOtsuOnH04(t *testing.T) {
	page := corpus.One(t, "2009", "H04")
	s := score(t, page.Gray.Threshold(152), page.Truth, nil)
	near(t, "FM", s.FM, 40.56, 0.005)
	near(t, "MPM", s.MPM, 0.106, 0.0005)
	near(t, "NRM", score(t, page.Gray.Threshold(151), page.Truth, nil).NRM, 0.1186, 0.0005)
}

func TestWorkedExample(t *testing.T) {
	truth, result, source := raster.NewBitmap(20, 10), raster.NewBitmap(20, 10), raster.NewGray(20, 10)
	truth.Fill(image.Rect(2, 2, 12, 5), true)  // a bar three pixels thick
	result.Fill(image.Rect(2, 3, 12, 4), true) // its centre line
	result.Fill(image.Rect(0, 9, 10, 10), true)
	for x := range source.W {
		source.Row(9)[x] = 100
	}
	s := score(t, result, truth, source)

	// 10 found, 10 added, 20 lost and 160 paper. χ² follows Shi's Eq. 5.
	const tpr, fpr, q = 10.0 / 30, 10.0 / 170, 20.0 / 200
	const nu = 20 * 2500.0 / (200 * 900)
	for name, pair := range map[string][2]float64{
		"FM": {s.FM, 40}, "FMeasure": {FMeasure(result, truth), 40}, "precision": {s.Precision, 50}, "recall": {s.Recall, 100 * tpr},
		"pseudo-FM": {s.PseudoFM, 200.0 / 3}, "accuracy": {s.Accuracy, 85}, "PSNR": {s.PSNR, 10 * math.Log10(200.0/30)},
		"NRM": {s.NRM, (1 - tpr + fpr) / 2}, "χ²": {s.ChiSquare, (tpr - q) * (q - fpr) / (q * (1 - q))}, "RAE": {s.RAE, 1.0 / 3},
		"NU": {*s.NU, nu}, "AV": {*s.AV, (0.4 + 0.85 + 2.0/3 + 1 - nu) / 4}, "quick AV": {AV(result, truth, source), *s.AV},
	} {
		near(t, name, pair[0], pair[1], 1e-9)
	}
}

func pixels(r image.Rectangle) []image.Point {
	var all []image.Point
	for i := range r.Dx() * r.Dy() {
		all = append(all, r.Min.Add(image.Pt(i%r.Dx(), i/r.Dx())))
	}
	return all
}

func plainDRD(result, truth *raster.Bitmap) float64 {
	var sum, weights, blocks float64
	for _, d := range pixels(image.Rect(-2, -2, 3, 3)) {
		if d == (image.Point{}) {
			continue
		}
		weight := 1 / math.Hypot(float64(d.X), float64(d.Y))
		weights += weight
		for _, p := range pixels(truth.Bounds()) {
			if n, got := p.Add(d), result.At(p.X, p.Y); got != truth.At(p.X, p.Y) && n.In(truth.Bounds()) && got != truth.At(n.X, n.Y) {
				sum += weight
			}
		}
	}
	for _, p := range pixels(image.Rect(0, 0, truth.W/8, truth.H/8)) {
		if truth.Crop(image.Rect(0, 0, 8, 8).Add(p.Mul(8))).Count()%64 != 0 {
			blocks++
		}
	}
	return sum / weights / max(blocks, 1)
}

func plainMPM(result, truth *raster.Bitmap) float64 {
	outline := morph.Outline(truth)
	contour := slices.DeleteFunc(pixels(truth.Bounds()), func(p image.Point) bool { return !outline.At(p.X, p.Y) })
	var wrong, all float64
	for _, p := range pixels(truth.Bounds()) {
		nearest := 1e6
		for _, c := range contour {
			nearest = min(nearest, math.Hypot(float64(p.X-c.X), float64(p.Y-c.Y)))
		}
		if all += nearest; result.At(p.X, p.Y) != truth.At(p.X, p.Y) {
			wrong += nearest
		}
	}
	return ratio(wrong, 2*all)
}

func TestDRDAndMPMFollowTheirDefinitions(t *testing.T) {
	for seed, size := range [][2]int{{1, 1}, {1, 300}, {600, 2}, {64, 16}, {65, 17}, {129, 21}} {
		for _, level := range []int{-1, 0, 8, 128, 252} {
			truth := corpus.Noise(uint64(seed), size[0], size[1]).Threshold(level)
			result := corpus.Noise(99, size[0], size[1]).Threshold(70)
			s := score(t, result, truth, nil)
			near(t, "DRD", s.DRD, plainDRD(result, truth), 1e-6)
			near(t, "MPM", s.MPM, plainMPM(result, truth), 1e-6)
		}
	}
}

func TestBlankAndBlackPagesEncode(t *testing.T) {
	keys := strings.Fields("accuracy chi_square drd fm lost_marks mpm nrm precision pseudo_fm psnr rae recall")
	for _, side := range []int{1, 9} {
		blank := raster.NewBitmap(side, side)
		pages := []*raster.Bitmap{blank, blank.Invert()}
		for i := range 8 {
			result, truth, source := pages[i&1], pages[i>>1&1], []*raster.Gray{nil, blank.Gray()}[i>>2]
			s := score(t, result, truth, source)
			text, err := json.Marshal(s)
			var decoded map[string]float64
			if err := errors.Join(err, json.Unmarshal(text, &decoded)); err != nil {
				t.Fatal(err)
			}
			want := keys
			if source != nil {
				want = slices.Sorted(slices.Values(append([]string{"av", "nu"}, keys...)))
			}
			if got := slices.Sorted(maps.Keys(decoded)); !slices.Equal(got, want) {
				t.Errorf("the keys are %v, want %v", got, want)
			}
			if result == truth {
				near(t, "perfect FM and pseudo-FM", s.FM+s.PseudoFM, 200, 0)
				near(t, "perfect PSNR", s.PSNR, 10*math.Log10(float64(2*side*side)), 1e-9)
			} else {
				near(t, "worst FM and pseudo-FM", s.FM+s.PseudoFM, 0, 0)
			}
		}
	}
}

func TestOtherSizesAreNamed(t *testing.T) {
	right, wrong := raster.NewBitmap(30, 20), raster.NewBitmap(20, 30)
	_, ofResult := NewTruth(right).Score(t.Context(), wrong, nil)
	_, ofSource := NewTruth(right).Score(t.Context(), right, wrong.Gray())
	for role, err := range map[string]error{"result": ofResult, "source": ofSource} {
		if err == nil || !strings.Contains(err.Error(), role+" is 20×30 pixels but the truth is 30×20: use") {
			t.Errorf("%s: got %v", role, err)
		}
	}
}

func TestTruthSurvivesCancellingAndSharing(t *testing.T) {
	page := corpus.Noise(1, 200, 100)
	truth, result := NewTruth(page.Threshold(40)), page.Threshold(60)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := truth.Score(ctx, result, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	want := score(t, result, page.Threshold(40), nil)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if got, err := truth.Score(t.Context(), result, nil); err != nil || got != want {
				t.Errorf("got %v, %v, want %v", got, err, want)
			}
		})
	}
	group.Wait()
}

func BenchmarkScore(b *testing.B) {
	page := corpus.A4(b)
	result, truth := page.Threshold(110), page.Threshold(90)
	b.Run("first", func(b *testing.B) {
		for b.Loop() {
			score(b, result, truth, page)
		}
	})
	b.Run("live", func(b *testing.B) {
		kept := NewTruth(truth)
		for b.Loop() {
			if _, err := kept.Score(b.Context(), result, page); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("FMeasure", func(b *testing.B) {
		for b.Loop() {
			FMeasure(result, truth)
		}
	})
}
