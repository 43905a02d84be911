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
	filterCost = 0.1

	// These are for marks that come or go outside the example, beyond what it
	// shows, if they amount to all of the ink. New marks are mostly stains that the
	// example lacks. Those that go are mostly stains too, but can be faint writing.
	newMarksCost  = 50
	lostMarksCost = 5
)

// leeway is how many times as often as in the example marks may go elsewhere,
// since a patch is a small sample.
const leeway = 2

// complexity is what a recipe must gain on the example to be preferred to a plainer one.
func (p *page) complexity(r recipe.Recipe) float64 {
	if p.Area == p.laidOut.Region {
		return 0 // there is no rest of the page to spoil
	}
	cost := 0.0
	for _, s := range filter.Settings {
		if r.Values.Real(s) != s.Default {
			cost += filterCost
		}
	}
	return cost
}

// judge runs the incumbents and the field on a scene, and ranks them all.
func (p *page) judge(ctx context.Context, s *scene, field []candidate, steps *counter) ([]candidate, error) {
	recipes := p.incumbents()
	incumbents := len(recipes)
	for _, c := range field {
		if !slices.ContainsFunc(recipes, c.Recipe.Equal) {
			recipes = append(recipes, c.Recipe)
		}
	}
	on := chain.New(s.picture)
	judged := make([]candidate, len(recipes))
	for i, r := range recipes {
		var err error
		if judged[i], err = s.try(ctx, on, r); err != nil {
			return nil, err
		}
		if i >= incumbents {
			steps.advance(1)
		}
	}
	if incumbents > 0 {
		if err := discount(ctx, judged, ranked(judged[:incumbents])[0].ink, s.area); err != nil {
			return nil, err
		}
	}
	return ranked(judged), nil
}

// discount lowers the merit of candidates that depart from the known result more
// outside the example's area than inside. Bolder or finer strokes do not count.
func discount(ctx context.Context, field []candidate, known *raster.Bitmap, area image.Rectangle) error {
	nearKnown, err := widened(ctx, known)
	if err != nil {
		return err
	}
	inside := known.Crop(area).Count()
	growth := max(float64(known.Count())/float64(max(inside, 1)), 1) // from the area to the scene
	unfounded := func(change *raster.Bitmap, times float64) float64 {
		return max(0, float64(change.Count())-float64(times*float64(change.Crop(area).Count())))
	}
	for i, c := range field {
		near, err := widened(ctx, c.ink)
		if err != nil {
			return err
		}
		cost := float64(newMarksCost*unfounded(c.ink.AndNot(nearKnown), growth)) + float64(lostMarksCost*unfounded(known.AndNot(near), leeway*growth))
		field[i].merit -= cost / float64(max(known.Count(), c.ink.Count(), 1))
	}
	return nil
}

func widened(ctx context.Context, ink *raster.Bitmap) (*raster.Bitmap, error) {
	wider, _, err := cleanup.Finish(ctx, ink, nil, setting.Values{cleanup.Weight.Key: 2})
	return wider, err
}
