package main

import (
	"context"
	"fmt"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/app/review"
	"inklift/processing"
	"inklift/processing/metric"
	"inklift/scripts/internal/markdown"
	"inklift/testkit/corpus"
)

// A page is poor below the first F-measure and good above the second. The aims
// are percentages of each kind that get a doubt.
const (
	poor, good       = 80, 92
	poorAim, goodAim = 70, 15
)

// reviewed is a page's measures, and the score that they cannot see.
type reviewed struct {
	review.Measures
	score float64
}

func (r *report) review(ctx context.Context) error {
	rows := [][]string{{"Pages made with", fmt.Sprint("Under ", poor), fmt.Sprintf("From %d to %d", poor, good), fmt.Sprint("Over ", good)}}
	for _, name := range []string{"combined", "neural", "stroke-width", "sauvola"} {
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
	}
	r.body.Block("The pages that get a doubt, which sees no truth, by their F-measure. The aim is at least %d%% of the poor pages "+
		"and at most %d%% of the good ones. The limits for doubts were chosen on these pages.", poorAim, goodAim)
	r.body.Table(rows)
	return nil
}

// flags returns the row that tells how many poor, middling and good pages get a doubt.
func (r *report) flags(title string, pages []reviewed) []string {
	var flagged, all [3]int
	for _, page := range pages {
		kind := 1
		if page.score < poor {
			kind = 0
		} else if page.score > good {
			kind = 2
		}
		all[kind]++
		flagged[kind] += min(len(review.Doubts([]*review.Measures{&page.Measures})[0]), 1)
	}
	if 100*flagged[0] < poorAim*all[0] {
		r.fallShort("Only %d of the %d poor pages of %s get a doubt.", flagged[0], all[0], title)
	}
	if 100*flagged[2] > goodAim*all[2] {
		r.fallShort("%d of the %d good pages of %s get a doubt.", flagged[2], all[2], title)
	}
	row := []string{title}
	for kind := range all {
		row = append(row, fmt.Sprintf("%d of %d", flagged[kind], all[kind]))
	}
	return row
}
