package main

import (
	"context"
	"fmt"
	"slices"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/app/review"
	"inklift/processing"
	"inklift/processing/metric"
	"inklift/scripts/internal/markdown"
	"inklift/testkit/corpus"
)

// reviewed is a page's measures, and the score that they cannot see.
type reviewed struct {
	review.Measures
	score float64
}

func (r *report) review(ctx context.Context) error {
	rows := [][]string{{"Pages made with", "Flagged", "Recall", "By chance", "Precision", "By chance"}}
	for _, name := range []string{processing.Default().Name, "stroke-width", "sauvola", trained} {
		m, err := processing.Find(name)
		if err != nil {
			return err
		}
		pages, err := each(ctx, r.pages, func(page corpus.Page) (reviewed, error) {
			result, err := chain.Once(ctx, page.Image, recipe.Recipe{Method: m})
			if err != nil {
				return reviewed{}, err
			}
			measures, err := review.Measure(ctx, result)
			return reviewed{measures, metric.FMeasure(result.Ink, page.Truth)}, err
		})
		if err != nil {
			return err
		}
		rows = append(rows, r.flags(markdown.Code(name), pages))
		if name == trained {
			for i := range pages {
				pages[i].Doubt = 0
			}
			rows = append(rows, r.flags(markdown.Code(name)+", without its own doubt", pages))
		}
	}
	r.body.Block("Each set is taken as one collection. The flags, which see no truth, should find the worst fifth of all pages by F-measure. " +
		"Recall is the share of those that is flagged, and precision the share of flagged pages that is among them. " +
		"Chance is what as many flags would give at random. The pages of a contest are unrelated, which blunts the comparison with neighbours.")
	r.body.Table(rows)
	r.body.Block("The rows for `%s` are optimistic: it trained on these pages, and its own doubt is measured on them too.", trained)
	return nil
}

// flags returns the row that tells how well the doubts find the worst pages.
func (r *report) flags(title string, pages []reviewed) []string {
	var doubts [][]string
	for _, set := range corpus.Sets {
		var collection []*review.Measures
		for i, page := range r.pages {
			if page.Set == set {
				collection = append(collection, &pages[i].Measures)
			}
		}
		doubts = append(doubts, review.Doubts(collection)...)
	}
	var figures []float64
	for _, page := range pages {
		figures = append(figures, page.score)
	}
	slices.Sort(figures)
	worst := len(pages) / 5
	flagged, found := 0, 0
	for i, page := range pages {
		if len(doubts[i]) > 0 {
			if flagged++; page.score < figures[worst] {
				found++
			}
		}
	}
	if 3*found < 2*worst {
		r.fallShort("Needs a look misses %d of the %d worst pages of %s.", worst-found, worst, title)
	}
	percent := func(part, whole int) string { return fmt.Sprintf("%.0f%%", 100*float64(part)/float64(max(whole, 1))) }
	return []string{
		title, fmt.Sprintf("%d of %d", flagged, len(pages)),
		percent(found, worst), percent(flagged, len(pages)), percent(found, flagged), percent(worst, len(pages)),
	}
}
