package job_test

import (
	"bytes"
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"inklift/internal/cache"
	"inklift/processing/internal/comparison"
	"inklift/processing/internal/job"
	"inklift/processing/internal/job/jobtest"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/processing/threshold"
	"inklift/testkit/corpus"
)

func eachMethod(t *testing.T, check func(t *testing.T, m *method.Method)) {
	for _, m := range slices.Concat(threshold.Methods, comparison.Methods) {
		t.Run(m.Name, func(t *testing.T) { check(t, m) })
	}
}

func TestDefaultsAndGridsAreValid(t *testing.T) {
	eachMethod(t, func(t *testing.T, m *method.Method) {
		for _, s := range m.Settings {
			for _, value := range append([]float64{s.Default}, s.Grid...) {
				if err := s.Check(value); err != nil {
					t.Error(err)
				}
			}
		}
	})
}

func TestFlatPagesArePaper(t *testing.T) {
	eachMethod(t, func(t *testing.T, m *method.Method) {
		for _, level := range []uint8{0, 1, 100, 255} {
			for _, side := range []int{1, 70} {
				g := &raster.Gray{W: side, H: side, Pix: bytes.Repeat([]uint8{level}, side*side)}
				if n := jobtest.Run(t, m, g, nil).Ink.Count(); n != 0 {
					t.Errorf("%d pixels of ink on a page of level %d", n, level)
				}
			}
		}
	})
}

func TestBlackAndWhitePagesAreKept(t *testing.T) {
	want := jobtest.Dashes().Threshold(150)
	eachMethod(t, func(t *testing.T, m *method.Method) {
		if got := jobtest.Run(t, m, want.Gray(), nil).Ink; got.AndNot(want).Count() > want.Count()/200 || got.Count() < want.Count()*99/100 { // lu fills notches
			t.Errorf("%d pixels of ink became %d", want.Count(), got.Count())
		}
	})
}

func TestEveryStageAtEveryLimit(t *testing.T) {
	eachMethod(t, func(t *testing.T, m *method.Method) {
		for _, g := range []*raster.Gray{raster.NewGray(1, 1), corpus.Noise(1, 1, 70), corpus.Noise(2, 70, 1), corpus.Noise(3, 65, 40)} {
			store := new(cache.Store)
			for _, s := range m.Settings {
				for _, value := range []float64{s.Min, s.Max} {
					result := jobtest.RunInput(t, m, &method.Input{Gray: g, Values: setting.Values{s.Key: value}, Shown: true, Cache: store})
					if result.Ink.Bounds() != g.Bounds() || len(result.Views) != len(m.Stages) {
						t.Fatalf("%s=%v: ink of %v and %d views", s.Key, value, result.Ink.Bounds(), len(result.Views))
					}
					for _, stage := range m.Stages {
						view, err := result.Views[stage.Name](t.Context())
						if err != nil || view.Chart == nil && view.Picture.Bounds() != g.Bounds() {
							t.Errorf("%s=%v: bad stage %s (error %v)", s.Key, value, stage.Name, err)
						}
					}
				}
			}
		}
	})
}

func TestHelpNamesTheRightDirection(t *testing.T) {
	g := jobtest.Dashes()
	more := []string{"Higher keeps", "Higher gives bolder", "Even areas darker"}
	eachMethod(t, func(t *testing.T, m *method.Method) {
		for _, s := range m.Settings {
			if s == job.Window || s.Kind == setting.Switch {
				continue
			}
			ink := func(share float64) int {
				return jobtest.Run(t, m, g, setting.Values{s.Key: s.Nearest(s.Min + share*(s.Max-s.Min))}).Ink.Count()
			}
			low, high := ink(0.05), ink(0.9)
			wantMore := slices.ContainsFunc(more, func(start string) bool { return strings.HasPrefix(s.Help, start) })
			if low == high || high > low != wantMore {
				t.Errorf("%s says %q, but raising it takes the ink from %d to %d", s.Key, s.Help, low, high)
			}
		}
	})
}

func TestEstimatesAreTheValuesUsed(t *testing.T) {
	g := jobtest.Dashes()
	eachMethod(t, func(t *testing.T, m *method.Method) {
		auto := jobtest.Run(t, m, g, nil)
		for _, s := range m.Settings {
			if auto.Estimates.Has(s) != s.Auto {
				t.Errorf("%s: Auto is %v, but the estimates are %v", s.Key, s.Auto, auto.Estimates)
			}
		}
		if !jobtest.Run(t, m, g, auto.Estimates).Ink.Equal(auto.Ink) {
			t.Errorf("choosing %v changes the result", auto.Estimates)
		}
	})
}

func TestMemoAndCoresChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	g, store := jobtest.Dashes(), new(cache.Store)
	eachMethod(t, func(t *testing.T, m *method.Method) {
		for _, s := range m.Settings {
			for _, value := range s.Grid {
				values := setting.Values{s.Key: value}
				runtime.GOMAXPROCS(1)
				want := jobtest.Run(t, m, g, values).Ink
				runtime.GOMAXPROCS(5)
				if !jobtest.RunInput(t, m, &method.Input{Gray: g, Values: values, Shown: true, Cache: store, Raw: true}).Ink.Equal(want) {
					t.Errorf("%v gives another result", values)
				}
			}
		}
	})
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	eachMethod(t, func(t *testing.T, m *method.Method) {
		if _, err := m.Run(ctx, &method.Input{Gray: jobtest.Dashes()}); !errors.Is(err, context.Canceled) {
			t.Errorf("got error %v", err)
		}
	})
}
