package main

import (
	"context"
	"fmt"
	"image"
	"time"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/processing"
	"inklift/processing/combined"
	"inklift/processing/filter"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
	"inklift/scripts/internal/markdown"
)

// windows reaches from the smallest to the largest, after the estimated one.
var windows = []setting.Values{nil, {"window": 3}, {"window": 51}, {"window": 301}, {"window": 1001}}

func (b *bench) methods(ctx context.Context) error {
	for _, w := range []struct {
		name, detail string
		choices      []setting.Values
		divisor      float64
	}{
		{"sauvola", ", slowest window", windows, 25},
		{"niblack", ", slowest window", windows, 25},
		{"nick", ", slowest window", windows, 25},
		{"stroke-width", "", []setting.Values{nil}, 1},
		{"toggle", ", 10 iterations", []setting.Values{{"iterations": 10}}, 10},
		{"neural", "", []setting.Values{nil}, 1 / 1.6},
		{"lu", "", []setting.Values{nil}, 0.5},
		{"howe", ", with its tuning", []setting.Values{nil}, 1.0 / 20},
	} {
		var slowest time.Duration
		for _, values := range w.choices {
			took, err := b.timeMethod(ctx, w.name, values)
			if err != nil {
				return err
			}
			slowest = max(slowest, took)
		}
		b.againstP(markdown.Code(w.name)+w.detail, slowest, w.divisor)
	}
	if err := b.combined(ctx); err != nil {
		return err
	}
	return b.example(ctx)
}

// example times the whole page's answer to a Keep box, and to a move of k. The window
// segments the page while the user aims.
func (b *bench) example(ctx context.Context) error {
	c, r := chain.New(raster.NewImage(b.page)), recipe.Default()
	if err := c.Segment(ctx, r); err != nil {
		return err
	}
	answer := func(change func(round int) recipe.Recipe) (time.Duration, error) {
		round := 0
		return best(rounds, func() error {
			round++
			_, err := c.Run(ctx, change(round))
			return err
		})
	}
	keep, err := answer(func(round int) recipe.Recipe {
		return r.WithExample(marks.Example{Keep: true, Box: image.Rect(0, 0, 160, 100).Add(image.Pt(100, 100).Mul(round))})
	})
	if err != nil {
		return err
	}
	k := combined.Method.Settings[0]
	move, err := answer(func(round int) recipe.Recipe { return r.Set(k, -0.62+0.04*float64(round)) })
	b.against("A Keep example, against a move of k", duration(keep)+" against "+duration(move), float64(keep)/float64(move), 1)
	return err
}

func (b *bench) timeMethod(ctx context.Context, name string, values setting.Values) (time.Duration, error) {
	m, err := processing.Find(name)
	if err != nil {
		return 0, err
	}
	return best(rounds, func() error {
		_, err := m.Run(ctx, &method.Input{Gray: b.page, Values: values})
		return err
	})
}

func (b *bench) combined(ctx context.Context) error {
	var store *cache.Store
	allStages := func(values setting.Values) error {
		found, err := combined.Method.Run(ctx, &method.Input{Gray: b.page, Values: values, Shown: store != cache.None, Cache: store})
		for _, stage := range combined.Method.Stages {
			if err == nil && !stage.Extra {
				_, err = found.Views[stage.Name](ctx)
			}
		}
		return err
	}
	took, err := best(rounds, func() error {
		store = new(cache.Store)
		return allStages(nil)
	})
	if err != nil {
		return err
	}
	b.againstP("`combined`, all stages from the grey page", took, 1/2.8)

	master := raster.NewImage(b.page)
	took, err = best(rounds, func() error {
		_, err := chain.Once(ctx, master, recipe.Default())
		return err
	})
	if err != nil {
		return err
	}
	b.againstP("The default, with all its decisions", took, 1.0/2)

	took, err = best(rounds, func() error {
		_, err := chain.New(master).Draft(ctx, recipe.Default(), image.Rectangle{}, nil)
		return err
	})
	if err != nil {
		return err
	}
	b.againstP("`combined`, the first draft of a page", took, 4)

	for _, s := range []struct {
		key        string
		from, step float64
	}{{"k", -0.62, 0.04}, {"window", 15, 4}} {
		value := s.from
		took, err := best(rounds, func() error {
			value += s.step
			return allStages(setting.Values{s.key: value})
		})
		if err != nil {
			return err
		}
		b.againstP("`combined` after a change of "+s.key, took, 6)
	}
	return nil
}

func (b *bench) filters(ctx context.Context) error {
	smooth := func(s *setting.Setting, value float64) (time.Duration, error) {
		return best(rounds, func() error {
			_, err := filter.Apply(ctx, b.page, setting.Values{s.Key: value})
			return err
		})
	}
	for _, w := range []struct {
		work, operation string
		measure         func() (time.Duration, error)
	}{
		{"Otsu", "otsu", func() (time.Duration, error) { return b.timeMethod(ctx, "otsu", nil) }},
		{"Gaussian, σ = 2", "gaussian sigma=2", func() (time.Duration, error) { return smooth(filter.Sigma, 2) }},
		{"Median 5×5", "median 5x5", func() (time.Duration, error) { return smooth(filter.Median, 5) }},
	} {
		other, err := b.peers.find(w.operation)
		if err != nil {
			return err
		}
		took, err := w.measure()
		if err != nil {
			return err
		}
		b.against(w.work+", against "+other.library, fmt.Sprintf("%s against %s", duration(took), duration(other.took)), float64(took)/float64(other.took), 1.5)
	}
	took, err := smooth(filter.Iterations, 10)
	b.againstP("Perona–Malik, 10 iterations", took, 5)
	return err
}
