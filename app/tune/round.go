package tune

import (
	"context"
	"image"
	"slices"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Costs are in points of F-measure.
const (
	changeCost = 0.1 // of a filter, or of a step away from a recipe that is known to work
	switchCost = 0.3 // a step such as keeping dots matters more than its few pixels show

	// These are for marks that come or go outside the example, beyond what it
	// shows, if they amount to all of the ink. New marks are mostly stains that the
	// example lacks. Those that go are mostly stains too, but can be faint writing.
	newMarksCost  = 50
	lostMarksCost = 15
)

// lostMarksRatio is how many times as often as in the example marks may go elsewhere,
// since a patch is a small sample.
const lostMarksRatio = 2

// complexity is what a recipe must gain on the example to be preferred to a plainer one.
func (p *page) complexity(r recipe.Recipe) float64 {
	cost := 0.0
	for _, s := range filter.Settings {
		if r.Values.Real(s) != s.Default {
			cost += changeCost
		}
	}
	for _, s := range r.Method.Settings {
		if s.Kind == setting.Switch && r.Value(s) != r.Reset(s).Value(s) {
			cost += switchCost
		}
	}
	return p.penalty(cost)
}

// penalty returns cost, or 0 if the example covers the whole page and so cannot be overfitted.
func (p *page) penalty(cost float64) float64 {
	if p.Area == p.laidOut.Region {
		return 0
	}
	return cost
}

// round ranks recipes on a test image that reaches well past the example.
type round struct {
	test  *testImage
	chain *chain.Chain

	baseline     candidate // the better of the default and the present recipe, if either is searched
	nearBaseline *raster.Bitmap
	candidates   []candidate
}

// runRound tries the baselines and then the candidates on a test image.
func (p *page) runRound(ctx context.Context, s *testImage, candidates []candidate, steps *counter) (*round, error) {
	rd := &round{test: s, chain: s.newChain()}
	for _, r := range p.baselines() {
		if err := rd.add(ctx, r); err != nil {
			return nil, err
		}
	}
	if len(rd.candidates) > 0 {
		var err error
		rd.baseline = ranked(rd.candidates)[0]
		if rd.nearBaseline, err = widened(ctx, rd.baseline.ink); err != nil {
			return nil, err
		}
	}
	for _, c := range candidates {
		if err := rd.add(ctx, c.Recipe); err != nil {
			return nil, err
		}
		steps.advance(1)
	}
	return rd, nil
}

func (rd *round) add(ctx context.Context, r recipe.Recipe) error {
	if slices.ContainsFunc(rd.candidates, func(c candidate) bool { return c.Recipe.Equal(r) }) {
		return nil
	}
	c, err := rd.try(ctx, r)
	rd.candidates = append(rd.candidates, c)
	return err
}

// try lowers a recipe's fitness as far as it departs from the baseline more
// outside the example's area than inside. Bolder or finer strokes do not count.
func (rd *round) try(ctx context.Context, r recipe.Recipe) (candidate, error) {
	c, err := rd.test.try(ctx, rd.chain, r)
	if err != nil || rd.nearBaseline == nil {
		return c, err
	}
	near, err := widened(ctx, c.ink)
	if err != nil {
		return c, err
	}
	known, area := rd.baseline.ink, rd.test.area
	growth := max(float64(known.Count())/float64(max(known.Crop(area).Count(), 1)), 1) // from the area to the test image
	cost := float64(newMarksCost*excessChange(c.ink.AndNot(rd.nearBaseline), area, growth)) +
		float64(lostMarksCost*excessChange(known.AndNot(near), area, lostMarksRatio*growth))
	c.fitness -= cost / float64(max(known.Count(), c.ink.Count(), 1))
	return c, nil
}

// excessChange counts the changed pixels beyond so many times those in the area.
func excessChange(change *raster.Bitmap, area image.Rectangle, times float64) float64 {
	return max(0, float64(change.Count())-float64(times*float64(change.Crop(area).Count())))
}

func widened(ctx context.Context, ink *raster.Bitmap) (*raster.Bitmap, error) {
	wider, err := cleanup.Finish(ctx, ink, setting.Values{cleanup.Weight.Key: 2}, nil)
	return wider.Ink, err
}

// refineBaseline adds the baseline with every change of one setting that raises its
// fitness. A sample misleads about a method that weighs the whole page, so the main
// sliders are searched again here. The rest take longer, and are tried only where the
// sample's best recipes, the hints, have them.
func (rd *round) refineBaseline(ctx context.Context, hints []candidate) error {
	best := rd.baseline
	if best.ink == nil {
		return nil
	}
	m := best.Recipe.Method
	main := slices.DeleteFunc(slices.Clone(m.Settings), func(s *setting.Setting) bool { return s.Advanced })
	hinted := func(s *setting.Setting, _ float64) []float64 {
		var values []float64
		for _, hint := range hints {
			if hint.Recipe.Method == m && (!s.Auto || hint.Recipe.Values.Has(s)) {
				values = append(values, hint.Recipe.Value(s))
			}
		}
		return slices.Compact(values)
	}
	for _, pass := range []struct {
		settings []*setting.Setting
		values   func(*setting.Setting, float64) []float64
	}{{main, gridValues}, {main, between(2)}, {slices.Concat(m.Settings, filter.Settings), hinted}} {
		for _, varied := range pass.settings {
			from, needed := best, best.fitness+rd.test.page.penalty(changeCost)
			for _, v := range pass.values(varied, from.value(varied)) {
				if v == from.value(varied) {
					continue
				}
				c, err := rd.try(ctx, from.Recipe.Set(varied, v))
				if err != nil {
					return err
				}
				if c.fitness > needed {
					best, needed = c, c.fitness
				}
			}
		}
	}
	rd.candidates = append(rd.candidates, best)
	return nil
}
