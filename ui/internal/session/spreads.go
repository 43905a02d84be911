package session

import (
	"context"
	"slices"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/processing/codec"
	"inklift/processing/geometry"
	"inklift/processing/spread"
)

// Spreads splits scans of two facing pages, and joins them again.
type Spreads struct {
	pages     *Pages
	exclusive func(Task) Task
}

// Gutters is what a search for gutters found.
type Gutters struct {
	Unreadable int // scans that could not be searched

	findings map[int]spread.Finding // by page ID
}

// Count returns how many scans are of that kind.
func (s Gutters) Count(kind spread.Kind) (count int) {
	for _, found := range s.findings {
		if found.Kind == kind {
			count++
		}
	}
	return count
}

// Whole returns the pages in scope that are not split.
func (s *Spreads) Whole(scope Scope) []int {
	pages := s.pages.Document().Pages
	return slices.DeleteFunc(s.pages.In(scope), func(i int) bool { return pages[i].Side != geometry.Whole })
}

// RightToLeft returns the reading order of the page in view if that is split, and
// else of the first that is.
func (s *Spreads) RightToLeft() bool {
	pages := append([]*project.Page{s.pages.Page()}, s.pages.Document().Pages...)
	i := slices.IndexFunc(pages, func(page *project.Page) bool { return page.Side != geometry.Whole })
	return i >= 0 && pages[i].RightToLeft
}

// Search returns the task that looks for a gutter on each whole page in scope. It
// changes nothing, and fails only if no page can be read.
func (s *Spreads) Search(scope Scope, done func(Gutters)) Task {
	d, indexes := s.pages.Document(), s.Whole(scope)
	return s.exclusive(func(ctx context.Context, progress Progress) (func(), error) {
		gutters := Gutters{findings: map[int]spread.Finding{}}
		for n, i := range indexes {
			progress(n, len(indexes), d.Pages[i].Name())
			found, err := findGutter(ctx, d, i)
			switch {
			case ctx.Err() != nil:
				return nil, ctx.Err()
			case err == nil:
				gutters.findings[d.Pages[i].ID] = found
			case gutters.Unreadable == len(indexes)-1:
				return nil, err
			default:
				gutters.Unreadable++
			}
		}
		return func() { done(gutters) }, nil
	})
}

func findGutter(ctx context.Context, d project.Document, i int) (spread.Finding, error) {
	page, err := codec.ReadPage(d.Pages[i].Master.Path, d.Pages[i].Master.Index)
	if err != nil {
		return spread.Finding{}, err
	}
	return chain.FindGutter(ctx, page.Image, d.Recipe(i))
}

// Split cuts the searched scans of the given kinds into two pages each, and returns
// how many it cut.
func (s *Spreads) Split(gutters Gutters, rightToLeft bool, kinds ...spread.Kind) int {
	chosen := map[int]geometry.Gutter{}
	for id, found := range gutters.findings {
		if slices.Contains(kinds, found.Kind) {
			chosen[id] = found.Gutter
		}
	}
	before := s.pages.Count()
	s.pages.reorder("Split spreads", s.pages.project.Split(chosen, rightToLeft))
	return s.pages.Count() - before
}

// Join makes the spreads in scope whole again.
func (s *Spreads) Join(scope Scope) {
	d, indexes := s.pages.Document(), s.pages.In(scope)
	if first := d.Facing(s.pages.Current()); first >= 0 && first < s.pages.Current() && slices.Contains(indexes, s.pages.Current()) {
		s.pages.GoTo(first) // the page that stays
	}
	s.pages.reorder("Join spreads", d.Join(indexes))
}

// SetOrder changes which page of each spread in scope is read first.
func (s *Spreads) SetOrder(scope Scope, rightToLeft bool) {
	s.pages.reorder("Reading order", s.pages.Document().WithOrder(s.pages.In(scope), rightToLeft))
}
