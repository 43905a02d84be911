package tune

import (
	"context"
	"fmt"
	"math"
	"slices"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/filter"
	"inklift/processing/setting"
)

// thorough names the methods of Adamski and Pryzmont. They are quick enough to
// try every filter with every setting; the others get filters for their best settings.
var thorough = []string{"kapur", "otsu", "ridler", "bradley", "niblack", "sauvola", "white-rohrer"}

// largestGrid is the most combinations of settings that are all tried.
const largestGrid = 64

// gridSearch looks for the best recipes of one method.
type gridSearch struct {
	test  *testImage
	chain *chain.Chain
	tried map[string]candidate
}

func newGridSearch(sample *testImage) *gridSearch {
	return &gridSearch{test: sample, chain: sample.newChain(), tried: map[string]candidate{}}
}

// keyOf tells apart the recipes of one search.
func keyOf(r recipe.Recipe) string { return fmt.Sprint(r.Values) }

// run returns the best recipe of start's method without a filter, and the
// best with one if that is better.
func (s *gridSearch) run(ctx context.Context, start recipe.Recipe) ([]candidate, error) {
	first, err := s.best(ctx, start)
	if err != nil {
		return nil, err
	}
	grid := combinations(first.Recipe)
	plain, err := s.best(ctx, grid...)
	if err != nil {
		return nil, err
	}
	if plain, err = s.refine(ctx, plain); err != nil {
		return nil, err
	}

	shortlist := []recipe.Recipe{plain.Recipe}
	if slices.Contains(thorough, start.Method.Name) {
		shortlist = slices.Concat(shortlist, grid, []recipe.Recipe{start}) // a filter moves start's estimates
	}
	var filtered []recipe.Recipe
	for _, f := range filter.Settings {
		for _, strength := range f.Grid {
			for _, r := range shortlist {
				filtered = append(filtered, r.Set(f, strength))
			}
		}
	}
	smoothed, err := s.best(ctx, filtered...)
	if err != nil {
		return nil, err
	}
	if smoothed, err = s.refine(ctx, smoothed); err != nil || smoothed.fitness <= plain.fitness {
		return []candidate{plain}, err
	}
	return []candidate{smoothed, plain}, nil
}

// best tries the recipes in order, which lets the chain reuse what they share.
// The first wins a tie.
func (s *gridSearch) best(ctx context.Context, recipes ...recipe.Recipe) (candidate, error) {
	best := candidate{fitness: math.Inf(-1)}
	for _, r := range recipes {
		key := keyOf(r)
		c, known := s.tried[key]
		if !known {
			var err error
			if c, err = s.test.try(ctx, s.chain, r); err != nil {
				return c, err
			}
			c.ink = nil
			s.tried[key] = c
		}
		if c.fitness > best.fitness {
			best = c
		}
	}
	return best, nil
}

// refine moves one setting at a time: over its grid, and then between its points.
func (s *gridSearch) refine(ctx context.Context, c candidate) (candidate, error) {
	for _, values := range []func(*setting.Setting, float64) []float64{gridValues, between(2), between(4)} {
		for _, varied := range c.Recipe.Method.Settings {
			recipes := []recipe.Recipe{c.Recipe}
			for _, v := range values(varied, c.value(varied)) {
				recipes = append(recipes, c.Recipe.Set(varied, v))
			}
			var err error
			if c, err = s.best(ctx, recipes...); err != nil {
				return c, err
			}
		}
	}
	return c, nil
}

func gridValues(s *setting.Setting, v float64) []float64 {
	if s.Kind == setting.Switch {
		return []float64{1 - v}
	}
	return s.Grid
}

// between gives the values on either side of v, by a part of the grid's step there.
func between(parts float64) func(*setting.Setting, float64) []float64 {
	return func(s *setting.Setting, v float64) []float64 {
		if len(s.Grid) < 2 || s.Kind == setting.Switch || s.Kind == setting.Choice {
			return nil
		}
		grid := slices.Sorted(slices.Values(s.Grid))
		i, _ := slices.BinarySearch(grid, v)
		i = min(max(i, 1), len(grid)-1)
		step := (grid[i] - grid[i-1]) / parts
		tidy := func(v float64) float64 { return math.Round(1000*v) / 1000 }
		return []float64{tidy(v - step), tidy(v + step)}
	}
}

// combinations returns r itself and r with its method's grids crossed, as far
// as largestGrid allows.
func combinations(r recipe.Recipe) []recipe.Recipe {
	crossed := []recipe.Recipe{r}
	for _, s := range r.Method.Settings {
		if len(s.Grid) == 0 || len(crossed)*len(s.Grid) > largestGrid {
			continue
		}
		var wider []recipe.Recipe
		for _, partial := range crossed {
			for _, v := range s.Grid {
				wider = append(wider, partial.Set(s, v))
			}
		}
		crossed = wider
	}
	return append([]recipe.Recipe{r}, crossed...)
}
