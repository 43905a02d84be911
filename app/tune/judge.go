package tune

import (
	"context"
	"image"
	"slices"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/filter"
	"inklift/processing/raster"
)

// In points of F-measure.
const filterCost = 0.1

// distrust is the share of unfounded changes that is taken to be wrong, less the share that is right.
const distrust = 0.5

// complexity is what a recipe must gain on the example to be preferred to a plainer one.
func (p *page) complexity(r recipe.Recipe) float64 {
	cost := 0.0
	for _, s := range filter.Settings {
		if r.Values.Has(s) {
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
		known := ranked(judged[:incumbents])[0]
		for i, c := range judged {
			judged[i].merit -= distrust * unfounded(c.ink, known.ink, s.area)
		}
	}
	return ranked(judged), nil
}

func unfounded(ink, known *raster.Bitmap, area image.Rectangle) float64 {
	inside := float64(known.Crop(area).Count())
	outside := float64(known.Count()) - inside
	total := 0.0
	for _, change := range []*raster.Bitmap{ink.AndNot(known), known.AndNot(ink)} {
		seen := float64(change.Crop(area).Count())
		total += max(0, float64(change.Count())-seen-seen*outside/max(inside, 1))
	}
	return 50 * total / max(inside+outside, 1)
}
