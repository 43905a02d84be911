package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"inklift/app/chain"
	"inklift/processing/metric"
	"inklift/scripts/internal/markdown"
	"inklift/testkit/corpus"
)

// The grid of Adamski and Pryzmont's section 4.2, and their Table 1.
var (
	adamskiFilters = []struct {
		name     string
		settings []string
	}{
		{"No filter", []string{"filter.median=0"}},
		{"Median", []string{"filter.median=3", "filter.median=5"}},
		{"Gaussian", []string{"filter.sigma=0.8", "filter.sigma=1.1"}},
		{"Kuwahara", []string{"filter.kuwahara=3", "filter.kuwahara=5"}},
		{"Perona–Malik", []string{"filter.iterations=5", "filter.iterations=10"}},
	}
	adamskiWindows = []int{9, 15, 25, 45}
	adamskiMethods = []struct {
		name  string
		ks    []float64
		paper []float64 // by filter
	}{
		{"kapur", nil, []float64{0.8580, 0.8669, 0.8599, 0.8424, 0.8669}},
		{"otsu", nil, []float64{0.9002, 0.9015, 0.9057, 0.8856, 0.8993}},
		{"ridler", nil, []float64{0.9021, 0.9028, 0.9063, 0.8860, 0.8995}},
		{"bradley", []float64{7, 10, 15, 20}, []float64{0.9115, 0.9149, 0.9172, 0.8976, 0.9180}},
		{"niblack", []float64{-0.25, -0.5, -1, -1.5}, []float64{0.8644, 0.8647, 0.8622, 0.8702, 0.8735}},
		{"sauvola", []float64{0.15, 0.3, 0.5, 0.7}, []float64{0.9136, 0.9121, 0.9129, 0.9008, 0.9143}},
		{"white-rohrer", []float64{1.2, 1.5, 2, 2.3}, []float64{0.8981, 0.8956, 0.8966, 0.8896, 0.8979}},
	}
)

func (r *report) adamski(ctx context.Context) error {
	pages := r.where(func(page corpus.Page) bool { return (page.Set == "2009" || page.Set == "2010") && !page.Printed() })
	best, err := each(ctx, pages, func(page corpus.Page) ([][]float64, error) { return bestAverages(ctx, page) })
	if err != nil {
		return err
	}
	rows := [][]string{{"Method"}}
	ours, theirs := make([]float64, len(adamskiFilters)), make([]float64, len(adamskiFilters))
	cell := func(got, paper float64) string { return fmt.Sprintf("%.3f (%.3f)", got, paper) }
	var below []string
	for m, method := range adamskiMethods {
		row, gap := []string{markdown.Code(method.name)}, 0.0
		for f, paper := range method.paper {
			got := 0.0
			for _, page := range best {
				got += page[m][f] / float64(len(pages))
			}
			row, gap = append(row, cell(got, paper)), gap+(got-paper)/float64(len(adamskiFilters))
			ours[f] += got / float64(len(adamskiMethods))
			theirs[f] += paper / float64(len(adamskiMethods))
		}
		if rows = append(rows, row); gap <= -0.0005 {
			below = append(below, fmt.Sprintf("`%s` (%.3f)", method.name, gap))
		}
	}
	last := []string{"Mean"}
	for f, filter := range adamskiFilters {
		rows[0], last = append(rows[0], filter.name), append(last, cell(ours[f], theirs[f]))
	}
	if below != nil {
		r.fallShort("On our pages, which are not theirs, AV is below Adamski's table for %s.", strings.Join(below, ", "))
	}
	r.body.Block("Each cell is AV, the mean of F-measure, accuracy, 1 − RAE and 1 − NU, from 0 to 1. As in Table 1 of Adamski and Pryzmont, "+
		"each page gets the best settings of their grid. Their figures are in brackets. They do not name their eight pages, "+
		"so we use the %d handwritten ones of 2009 and 2010: compare the order, more than the figures. "+
		"Their Gaussian masks of 3×3 and 5×5 are σ 0.8 and 1.1 here.", len(pages))
	r.body.Table(append(rows, last))
	column := func(means []float64, pick func([]float64) float64) string {
		return adamskiFilters[slices.Index(means, pick(means))].name
	}
	r.body.Block("The best column is %s here and %s in the paper; the worst is %s here and %s in the paper.",
		column(ours, slices.Max), column(theirs, slices.Max), column(ours, slices.Min), column(theirs, slices.Min))
	return nil
}

// bestAverages returns a page's best AV by method and filter.
func bestAverages(ctx context.Context, page corpus.Page) ([][]float64, error) {
	on := chain.New(page.Image)
	best := make([][]float64, len(adamskiMethods))
	for m := range best {
		best[m] = make([]float64, len(adamskiFilters))
	}
	for f, filter := range adamskiFilters {
		for _, strength := range filter.settings {
			for m, method := range adamskiMethods {
				for _, settings := range adamskiGrid(method.ks) {
					trial, err := raw(method.name, append(settings, strength)...)
					if err != nil {
						return nil, err
					}
					result, err := on.Run(ctx, trial)
					if err != nil {
						return nil, err
					}
					best[m][f] = max(best[m][f], metric.AV(result.Ink, page.Truth, page.Gray))
				}
			}
		}
	}
	return best, nil
}

func adamskiGrid(ks []float64) [][]string {
	if ks == nil {
		return [][]string{nil}
	}
	var grid [][]string
	for _, window := range adamskiWindows {
		for _, k := range ks {
			grid = append(grid, []string{fmt.Sprint("window=", window), fmt.Sprint("k=", k)})
		}
	}
	return grid
}
