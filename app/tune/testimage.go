package tune

import (
	"context"
	"image"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/cleanup"
	"inklift/processing/metric"
	"inklift/processing/raster"
)

// testImage is a picture to try recipes on: the master, or a part that stands in for it.
type testImage struct {
	page    *page
	picture *raster.Image
	whole   bool
	origin  image.Point // of a part, on the page

	area    image.Rectangle // where the truth lies on the test image's results
	truth   *raster.Bitmap
	counted *raster.Bitmap // the pixels of area that are scored; nil for all
}

func (s *testImage) newChain() *chain.Chain {
	return chain.New(s.picture)
}

// try runs a recipe on a chain of the test image's picture. What a method estimates
// or learns from a part is written into the candidate's recipe, so that the
// page is treated in the same way.
func (s *testImage) try(ctx context.Context, on *chain.Chain, r recipe.Recipe) (candidate, error) {
	result, err := on.Run(ctx, s.adapt(r))
	if err != nil {
		return candidate{}, err
	}
	if !s.whole {
		r = pinned(r, result)
	}
	ink := result.Ink.Crop(s.area)
	if s.counted != nil {
		ink = ink.And(s.counted)
	}
	score := metric.FMeasure(ink, s.truth)
	return candidate{Match: Match{r, score}, fitness: score - s.page.complexity(r), ink: result.Ink, estimates: result.Estimates}, nil
}

// adapt returns the recipe that does to the test image what r does to the page.
func (s *testImage) adapt(r recipe.Recipe) recipe.Recipe {
	if s.whole {
		return r
	}
	look := r.Only(recipe.Look)
	look.Patch = s.page.laidOut.Placement.RectToPage(r.Patch).Sub(s.origin).Intersect(s.picture.Bounds())
	if len(r.Examples) > 0 {
		look.Examples = s.page.taught
	}
	for _, decision := range cleanup.Decisions {
		look = look.Set(decision, 0) // the part is cut from a page that they were applied to
	}
	return look
}

func pinned(r recipe.Recipe, result *chain.Result) recipe.Recipe {
	for _, s := range r.Method.Settings {
		if result.Estimates.Has(s) && !r.Values.Has(s) {
			r = r.Set(s, result.Estimates[s.Key])
		}
	}
	if result.Training != nil {
		r.Patch, r.Training = image.Rectangle{}, result.Training
	}
	return r
}
