package main

import (
	"context"
	"fmt"
	"slices"

	"inklift/app/recipe"
	"inklift/processing"
	"inklift/scripts/internal/markdown"
	"inklift/testkit/corpus"
)

// winners holds the F-measure of each contest's winner.
var winners = map[string]float64{"2009": 91.2, "2010": 91.5, "2011": 80.9, "2012": 89.5, "2014": 96.9, "2016": 87.6, "2017": 91.0}

func (r *report) methods(ctx context.Context) error {
	counts, won := []string{"*pages*"}, []string{"*contest winner*"}
	for _, set := range corpus.Sets {
		counts = append(counts, fmt.Sprint(len(r.where(func(page corpus.Page) bool { return page.Set == set }))))
		won = append(won, "")
		if figure, held := winners[set]; held {
			won[len(won)-1] = tenths(figure)
		}
	}
	rows := [][]string{slices.Concat([]string{"Method"}, corpus.Sets, []string{"All", "Worst page"}), append(counts, fmt.Sprint(len(r.pages)), "")}
	for _, m := range untrained() {
		figures, err := scores(ctx, r.pages, recipe.Recipe{Method: m})
		if err != nil {
			return err
		}
		row := []string{markdown.Code(m.Name)}
		for _, set := range corpus.Sets {
			got := mean(r.ofSet(set, figures))
			if row = append(row, tenths(got)); m == processing.Default() {
				r.reach(fmt.Sprintf("The default, `%s`, on %s", m.Name, set), got, "the contest's winner", winners[set])
			}
		}
		rows = append(rows, append(row, tenths(mean(figures)), tenths(slices.Min(figures))))
	}
	r.body.Block("Each method runs with its default settings and the automatic decisions, as when a page is first opened. "+
		"`%s` has no scores here, and is left out of the search in Teach by example below, because it was trained on these pages. "+
		"Its [model card](model-card.md) gives scores on sets that were left out of training.", trained)
	r.body.Table(append(rows, append(won, "", "")))
	r.body.Block("The winners' figures are as tabled by the authors of DP-LinkNet. The winners had not seen the pages.")
	return nil
}
