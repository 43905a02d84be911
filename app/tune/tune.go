// Package tune teaches by example: given the truth for a part of a page, it
// finds the methods and settings that come nearest to it.
//
// A search has three rounds. Thousands of recipes are tried on a small sample,
// the best of each method on its surroundings, and the best of those on the
// page. The later rounds also look at what a recipe does outside the example,
// and penalize changes there that are larger than those inside it.
package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"maps"
	"slices"
	"sync"

	"inklift/app/recipe"
	"inklift/internal/guard"
	"inklift/internal/parallel"
	"inklift/processing"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

const (
	finalists = 12 // recipes that go on to the second round
	offered   = 5
)

// searched leaves out the methods for comparison, which are slow to try by the hundred.
var searched = []method.Group{method.Recommended, method.Stained, method.Faint, method.Clean}

// Example is a part of a page as it ought to look.
type Example struct {
	Master *raster.Image
	Base   recipe.Recipe   // the page's present recipe; only its method, settings and filters change
	Area   image.Rectangle // on the page, that is after layout
	Truth  *raster.Bitmap  // the size of Area

	Methods []*method.Method // those to search; nil stands for all but those for comparison
}

// Match is a recipe for the whole page.
type Match struct {
	Recipe recipe.Recipe

	// Score is the F-measure, in percent, of the page that Recipe gives, on the
	// example's Area. Past 40 megapixels it is measured on the area's surroundings,
	// which can differ a little from the page for methods that weigh all of it.
	Score float64
}

// Search returns the best few matches, each of another method, best first. It
// calls progress, which may be nil, from one goroutine at a time.
func Search(ctx context.Context, example Example, progress func(done, total int)) (matches []Match, err error) {
	defer guard.Catch(&err)
	if err := example.check(); err != nil {
		return nil, err
	}
	methods := example.Methods
	if len(methods) == 0 {
		methods = slices.DeleteFunc(processing.Methods(), func(m *method.Method) bool { return !slices.Contains(searched, m.Group) })
	}
	steps := &counter{total: len(methods) + finalists + offered + 2, report: progress}
	steps.advance(0)
	page, err := newPage(ctx, example)
	if err != nil {
		return nil, err
	}
	steps.advance(1)

	sample := page.sample()
	found, faults := make([][]candidate, len(methods)), make([]error, len(methods))
	err = parallel.Each(ctx, len(methods), func(i int) {
		found[i], faults[i] = newGridSearch(sample).run(ctx, page.start(methods[i]))
		steps.advance(1)
	})
	if err := cmp.Or(err, cmp.Or(faults...)); err != nil {
		return nil, err
	}

	candidates, err := page.laterRounds(ctx, slices.CompactFunc(ranked(slices.Concat(found...)), equivalent), steps)
	if err != nil {
		return nil, err
	}
	steps.advance(steps.total)
	for _, c := range candidates {
		matches = append(matches, c.Match)
	}
	slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Compare(b.Score, a.Score) })
	return matches, nil
}

// laterRounds takes ranked candidates through the later rounds.
func (p *page) laterRounds(ctx context.Context, candidates []candidate, steps *counter) ([]candidate, error) {
	rd, err := p.runRound(ctx, p.surroundings(), candidates[:min(len(candidates), finalists)], steps)
	if err != nil {
		return nil, err
	}
	if err := rd.refineBaseline(ctx, candidates); err != nil {
		return nil, err
	}
	steps.advance(1)
	if !rd.test.whole && p.fitsLastRound() {
		if rd, err = p.runRound(ctx, p.whole(), distinctBest(rd.candidates), steps); err != nil {
			return nil, err
		}
	}
	return distinctBest(rd.candidates), nil
}

func (e Example) check() error {
	switch {
	case e.Master == nil || e.Truth == nil || e.Area.Empty():
		return errors.New("there is no example yet: mark a part of the page that holds some writing")
	case e.Truth.Bounds().Size() != e.Area.Size():
		return fmt.Errorf("the truth is %d×%d pixels but must be %d×%d: use the truth made for this page, and do not crop, turn or resize either",
			e.Truth.W, e.Truth.H, e.Area.Dx(), e.Area.Dy())
	case e.Truth.Count() == 0:
		return errors.New("the example holds no ink: mark a part with some writing, or paint the writing in with the ink brush")
	case e.Truth.Count() == e.Truth.W*e.Truth.H:
		return errors.New("the example holds no paper: mark a larger part, or clear the paper with the erase brush")
	}
	return nil
}

// candidate is a match and how well it is expected to do on the whole page.
type candidate struct {
	Match
	fitness   float64
	ink       *raster.Bitmap // on the test image of its last round
	estimates setting.Values
}

// value returns a setting's value in force, be it chosen or estimated.
func (c candidate) value(s *setting.Setting) float64 {
	if c.estimates.Has(s) {
		return c.Recipe.Values.Or(s, c.estimates[s.Key])
	}
	return c.Recipe.Value(s)
}

func ranked(candidates []candidate) []candidate {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.fitness, a.fitness) })
	return candidates
}

// equivalent reports whether two methods do the same, as global ones do at one threshold.
func equivalent(a, b candidate) bool {
	return a.Score == b.Score && maps.Equal(a.Recipe.Values, b.Recipe.Values)
}

// distinctBest picks the few to offer. One that scores higher on the
// example than the winner, and yet ranks below it, is overfitted and left out.
func distinctBest(candidates []candidate) []candidate {
	var few []candidate
	for _, c := range ranked(candidates) {
		alike := func(other candidate) bool { return other.Recipe.Method == c.Recipe.Method || other.ink.Equal(c.ink) }
		if len(few) < offered && c.Score <= candidates[0].Score && !slices.ContainsFunc(few, alike) {
			few = append(few, c)
		}
	}
	return few
}

// counter reports progress that never goes back or past its total.
type counter struct {
	lock        sync.Mutex
	done, total int
	report      func(done, total int)
}

func (c *counter) advance(steps int) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.done = min(c.done+steps, c.total); c.report != nil {
		c.report(c.done, c.total)
	}
}
