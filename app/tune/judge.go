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

// leeway is how many times as often as in the example marks may go elsewhere,
// since a patch is a small sample.
const leeway = 2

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
	return p.caution(cost)
}

// caution waives a cost when there is no rest of the page to spoil.
func (p *page) caution(cost float64) float64 {
	if p.Area == p.laidOut.Region {
		return 0
	}
	return cost
}

// hearing ranks recipes on a scene that reaches well past the example.
type hearing struct {
	scene *scene
	chain *chain.Chain

	known     candidate // the better incumbent, if there is one
	nearKnown *raster.Bitmap
	field     []candidate
}

// hear runs the incumbents and then the field on a scene.
func (p *page) hear(ctx context.Context, s *scene, field []candidate, steps *counter) (*hearing, error) {
	h := &hearing{scene: s, chain: chain.New(s.picture)}
	for _, r := range p.incumbents() {
		if err := h.enter(ctx, r); err != nil {
			return nil, err
		}
	}
	if len(h.field) > 0 {
		var err error
		h.known = ranked(h.field)[0]
		if h.nearKnown, err = widened(ctx, h.known.ink); err != nil {
			return nil, err
		}
	}
	for _, c := range field {
		if err := h.enter(ctx, c.Recipe); err != nil {
			return nil, err
		}
		steps.advance(1)
	}
	return h, nil
}

func (h *hearing) enter(ctx context.Context, r recipe.Recipe) error {
	if slices.ContainsFunc(h.field, func(c candidate) bool { return c.Recipe.Equal(r) }) {
		return nil
	}
	c, err := h.try(ctx, r)
	h.field = append(h.field, c)
	return err
}

// try lowers a recipe's merit as far as it departs from the known result more
// outside the example's area than inside. Bolder or finer strokes do not count.
func (h *hearing) try(ctx context.Context, r recipe.Recipe) (candidate, error) {
	c, err := h.scene.try(ctx, h.chain, r)
	if err != nil || h.nearKnown == nil {
		return c, err
	}
	near, err := widened(ctx, c.ink)
	if err != nil {
		return c, err
	}
	known, area := h.known.ink, h.scene.area
	growth := max(float64(known.Count())/float64(max(known.Crop(area).Count(), 1)), 1) // from the area to the scene
	cost := float64(newMarksCost*unfounded(c.ink.AndNot(h.nearKnown), area, growth)) +
		float64(lostMarksCost*unfounded(known.AndNot(near), area, leeway*growth))
	c.merit -= cost / float64(max(known.Count(), c.ink.Count(), 1))
	return c, nil
}

// unfounded counts the changed pixels beyond so many times those in the area.
func unfounded(change *raster.Bitmap, area image.Rectangle, times float64) float64 {
	return max(0, float64(change.Count())-float64(times*float64(change.Crop(area).Count())))
}

func widened(ctx context.Context, ink *raster.Bitmap) (*raster.Bitmap, error) {
	wider, _, err := cleanup.Finish(ctx, ink, nil, setting.Values{cleanup.Weight.Key: 2})
	return wider, err
}

// polish enters what the known recipe becomes when it takes each change that
// pays. A sample misleads about a method that weighs the whole page, so the main
// sliders are searched again here. The rest are dearer, and tried only where the
// sample's best recipes, the hints, have them.
func (h *hearing) polish(ctx context.Context, hints []candidate) error {
	best := h.known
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
		knobs  []*setting.Setting
		values func(*setting.Setting, float64) []float64
	}{{main, marks}, {main, between(2)}, {slices.Concat(m.Settings, filter.Settings), hinted}} {
		for _, knob := range pass.knobs {
			from, needed := best, best.merit+h.scene.page.caution(changeCost)
			for _, v := range pass.values(knob, from.value(knob)) {
				if v == from.value(knob) {
					continue
				}
				c, err := h.try(ctx, from.Recipe.Set(knob, v))
				if err != nil {
					return err
				}
				if c.merit > needed {
					best, needed = c, c.merit
				}
			}
		}
	}
	h.field = append(h.field, best)
	return nil
}
