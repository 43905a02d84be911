package main

import (
	"context"
	"fmt"
	"slices"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/method"
	"inklift/processing/metric"
	"inklift/scripts/internal/markdown"
	"inklift/testkit/corpus"
)

// winners holds the F-measure of each contest's winner.
var winners = map[string]float64{"2009": 91.2, "2010": 91.5, "2011": 80.9, "2012": 89.5, "2014": 96.9, "2016": 87.6, "2017": 91.0}

// leftOutAims holds the F-measure to reach on each set that the network did not train on.
var leftOutAims = map[string]float64{"2011": 94, "2017": 92, "monk-cuper": 88}

// lostMarksAim is the most that may be lost, in percent, as the mean over the sets.
const lostMarksAim = 0.8

func usesNetwork(m *method.Method) bool { return m.Name == "combined" || m.Name == "neural" }

func isLeftOut(page corpus.Page) bool { return leftOutAims[page.Set] > 0 }

func (r *report) methods(ctx context.Context) error {
	counts, won := []string{"*pages*"}, []string{"*contest winner*"}
	for _, set := range corpus.Sets {
		counts = append(counts, fmt.Sprint(len(r.where(func(page corpus.Page) bool { return page.Set == set }))))
		won = append(won, "")
		if figure, held := winners[set]; held {
			won[len(won)-1] = tenths(figure)
		}
	}
	head := slices.Concat([]string{"Method"}, corpus.Sets, []string{"All", "Worst page", "Lost marks"})
	rows := [][]string{head, append(counts, fmt.Sprint(len(r.pages)), "", "")}
	for _, m := range processing.Methods() {
		row, err := r.methodRow(ctx, m)
		if err != nil {
			return err
		}
		rows = append(rows, row)
	}
	r.body.Block("Each method runs with its default settings and the automatic decisions, as when a page is first opened. " +
		"Scores in brackets are on pages that the network trained on, and say nothing about others. " +
		"Lost marks are the truth's 8-connected marks of 20 pixels or more that keep under a fifth of their pixels, as the mean over the sets.")
	r.body.Table(append(rows, append(won, "", "", "")))
	r.body.Block("The winners' figures are as tabled by the authors of DP-LinkNet. The winners had not seen the pages.")
	return nil
}

func (r *report) methodRow(ctx context.Context, m *method.Method) ([]string, error) {
	pairs, err := each(ctx, r.pages, func(page corpus.Page) (pair [2]float64, err error) {
		result, err := chain.Once(ctx, page.Image, recipe.Recipe{Method: m})
		if err != nil {
			return pair, err
		}
		lost, err := metric.LostMarks(ctx, result.Ink, page.Truth)
		return [2]float64{metric.FMeasure(result.Ink, page.Truth), lost}, err
	})
	if err != nil {
		return nil, err
	}
	var figures, lost, lostBySet []float64
	for _, pair := range pairs {
		figures, lost = append(figures, pair[0]), append(lost, pair[1])
	}
	cell := func(figure float64, trainedOn bool) string {
		if usesNetwork(m) && trainedOn {
			return "(" + tenths(figure) + ")"
		}
		return tenths(figure)
	}
	name := markdown.Code(m.Name)
	row := []string{name}
	for _, set := range corpus.Sets {
		got, aim := mean(r.ofSet(set, figures)), leftOutAims[set]
		row, lostBySet = append(row, cell(got, aim == 0)), append(lostBySet, mean(r.ofSet(set, lost)))
		if usesNetwork(m) {
			r.reach(name+" on "+set, got, "our aim", aim)
		}
	}
	if usesNetwork(m) && mean(lostBySet) > lostMarksAim {
		r.fallShort("%s loses %.2f%% of the marks, and our aim is %v%%.", name, mean(lostBySet), lostMarksAim)
	}
	return append(row, cell(mean(figures), true), tenths(slices.Min(figures)), fmt.Sprintf("%.2f%%", mean(lostBySet))), nil
}
