package main

import (
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"inklift/app/chain"
	"inklift/processing/metric"
	"inklift/scripts/internal/markdown"
	"inklift/testkit/corpus"
)

func (r *report) combined(ctx context.Context) error {
	published, err := raw("combined")
	if err != nil {
		return err
	}
	rows := [][]string{{"Handwritten pages", "`--raw`", "Aim", "Paper"}}
	for _, year := range []struct {
		set        string
		aim, paper float64
	}{{"2009", 90.0, 92.64}, {"2010", 89.5, 94.34}, {"2011", 88.0, 94.05}} {
		pages := r.where(func(page corpus.Page) bool { return page.Set == year.set && !page.Printed() })
		alone, err := scores(ctx, pages, published)
		if err != nil {
			return err
		}
		r.reach("`combined --raw` on the handwritten pages of "+year.set, mean(alone), "our aim", year.aim)
		rows = append(rows, []string{year.set, tenths(mean(alone)), tenths(year.aim), fmt.Sprint(year.paper)})
	}
	r.body.Block("`--raw` is the method as Ntirogiannis, Gatos and Pratikakis describe it, without the network. " +
		"The aims are the least that the project accepts. The last column is the paper's Table 1. " +
		"The code follows the paper's equations, and meets its stroke widths and contrasts. It differs in thinning (Guo and Hall, not Lee and Chen) " +
		"and in a first window of 61 for 60. The gap is mostly recall along the edges of strokes. Neither a window two or four times as wide, " +
		"nor a higher k, nor leaving out the height rule closes it: each costs more precision than it gains recall.")
	r.body.Table(rows)
	return nil
}

// shi holds Table 1 of Shi, Ray and Zhang.
var shi = map[string]struct{ proposed, mat, runLength float64 }{
	"H01": {90.12, 59.68, 8.58}, "H02": {87.67, 27.76, 65.89}, "H03": {85.60, 73.71, 53.34}, "H04": {78.65, 54.07, 29.62}, "H05": {59.80, 30.45, 35.83},
	"P01": {90.75, 80.26, 34.46}, "P02": {95.39, 70.03, 39.95}, "P03": {90.72, 69.76, 41.84}, "P04": {90.39, 68.60, 39.63}, "P05": {85.47, 73.13, 30.10},
}

// byPage returns a table with a row for each page, and one for the means.
func byPage(pages []corpus.Page, titles []string, columns [][]float64) [][]string {
	rows := [][]string{append([]string{"Page of " + pages[0].Set}, titles...)}
	for _, page := range pages {
		rows = append(rows, []string{page.Name})
	}
	rows = append(rows, []string{"Mean"})
	for _, column := range columns {
		for i, figure := range append(column, mean(column)) {
			rows[i+1] = append(rows[i+1], tenths(figure))
		}
	}
	return rows
}

func (r *report) comparisons(ctx context.Context) error {
	pages := r.where(func(page corpus.Page) bool { return page.Set == "2009" })
	papers := map[string][]float64{}
	for _, page := range pages {
		papers["mat"], papers["run-length"] = append(papers["mat"], shi[page.Name].mat), append(papers["run-length"], shi[page.Name].runLength)
	}
	var titles []string
	var columns [][]float64
	for _, m := range []struct {
		name string
		aim  float64
	}{{"mat", 60.7}, {"run-length", 37.9}, {"allt", 75}, {"lu", 89}, {"howe", 91}} {
		alone, err := raw(m.name)
		if err != nil {
			return err
		}
		figures, err := scores(ctx, pages, alone)
		if err != nil {
			return err
		}
		r.reach(markdown.Code(m.name+" --raw")+" on 2009", mean(figures), "our aim", m.aim)
		titles, columns = append(titles, markdown.Code(m.name)), append(columns, figures)
		if paper := papers[m.name]; paper != nil {
			titles, columns = append(titles, "Shi's table"), append(columns, paper)
		}
	}
	r.body.Block("These run with `--raw`. Shi, Ray and Zhang (Table 1) give no settings for `mat` and `run-length`, and ours are a reading of " +
		"those methods, so the pages differ widely. Lu's method won the contest of 2009 with 91.2.")
	r.body.Table(byPage(pages, titles, columns))
	return nil
}

func (r *report) strokeWidth(ctx context.Context) error {
	const meanAim, pageAim = 89, 80
	patches, err := readPatches(filepath.Join(r.root, "dibco", "2009", "patches.tsv"))
	if err != nil {
		return err
	}
	pages := r.where(func(page corpus.Page) bool { return page.Set == "2009" })
	var columns [][]float64
	for _, run := range []struct {
		patches   map[string]image.Rectangle
		published string
	}{{patches, "off"}, {nil, "off"}, {patches, "on"}} {
		figures, err := each(ctx, pages, func(page corpus.Page) (float64, error) {
			trial, err := raw("stroke-width", "published="+run.published)
			if err != nil {
				return 0, err
			}
			trial.Raw, trial.Patch = false, run.patches[page.Name]
			return score(ctx, page, trial)
		})
		if err != nil {
			return err
		}
		columns = append(columns, figures)
	}
	var paper []float64
	for i, page := range pages {
		paper = append(paper, shi[page.Name].proposed)
		r.reach("`stroke-width` on "+id(page), columns[0][i], "its paper", paper[i])
	}
	r.reach("`stroke-width` on 2009", mean(columns[0]), "our aim", meanAim)
	r.reach("`stroke-width` on its worst page of 2009", slices.Min(columns[0]), "our aim", pageAim)
	r.reach("`stroke-width` on 2009 with `published=on`", mean(columns[2]), "its paper", mean(paper))

	rows := byPage(pages, []string{"Given patch", "Its own patch", "Given patch, `published=on`", "Paper"}, append(columns, paper))
	r.body.Block("The given patches are the rectangles of the corpus's `patches.tsv`, which a script chose as clear words. "+
		"Shi, Ray and Zhang (Table 1) used patches of their own. The aim is a mean of %d with no page under %d.", meanAim, pageAim)
	r.body.Table(rows)
	return nil
}

func readPatches(path string) (map[string]image.Rectangle, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	patches := map[string]image.Rectangle{}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var name string
		var x, y, w, h int
		if _, err := fmt.Sscan(line, &name, &x, &y, &w, &h); err != nil {
			return nil, fmt.Errorf("%s: %q is not a page, x, y, width and height: %w", path, line, err)
		}
		patches[name] = image.Rect(x, y, x+w, y+h)
	}
	return patches, nil
}

// raniTable holds Table 1 of Rani, Kaur and Josan, with NRM in hundredths.
var raniTable = []struct {
	method, settings string
	fm, psnr, nrm    float64
}{
	{"otsu", "", 40.56, 6.73, 14.5},
	{"kapur", "", 0.6, 11.36, 49.8},
	{"kittler", "", 30.00, 4.66, 18.49},
	{"brink", "", 44.59, 7.5, 13.78},
	{"bernsen", "window=15 contrast=15", 35.3, 5.86, 15.64},
	{"niblack", "window=15 k=-0.2", 31.52, 5.4, 19.7},
	{"sauvola", "window=31 k=0.5 r=128", 83.79, 16.84, 13.6},
	{"wolf", "window=15 k=0.5", 24.36, 3.6, 25.3},
	{"rais", "window=15 k=-0.3", 30.21, 5.3, 19.9},
	{"nick", "window=15 k=-0.2", 84.28, 16.9, 12.8},
}

func (r *report) rani(ctx context.Context) error {
	const tolerance = 0.5
	pages, err := r.named("2009/H04")
	if err != nil {
		return err
	}
	truth := metric.NewTruth(pages[0].Truth)
	rows := [][]string{{"Method", "Settings", "F-measure", "Paper", "PSNR", "Paper", "NRM × 100", "Paper"}}
	var apart []string
	for _, paper := range raniTable {
		trial, err := raw(paper.method, strings.Fields(paper.settings)...)
		if err != nil {
			return err
		}
		result, err := chain.Once(ctx, pages[0].Image, trial)
		if err != nil {
			return err
		}
		got, err := truth.Score(ctx, result.Ink, nil)
		if err != nil {
			return err
		}
		row := []string{markdown.Code(paper.method), paper.settings}
		for _, figure := range []float64{got.FM, paper.fm, got.PSNR, paper.psnr, 100 * got.NRM, paper.nrm} {
			row = append(row, fmt.Sprintf("%.2f", figure))
		}
		rows = append(rows, row)
		if gap := got.FM - paper.fm; max(gap, -gap) > tolerance {
			apart = append(apart, fmt.Sprintf("`%s` (%+.1f)", paper.method, gap))
		}
	}
	if apart != nil {
		r.fallShort("Rani's table is not reproduced to %g for %s.", tolerance, strings.Join(apart, ", "))
	}
	r.body.Block("Table 1 of Rani, Kaur and Josan is the page 2009/H04, here run with `--raw`. The paper does not give every setting, " +
		"so some are our reading. Its Kapur result is a nearly blank page, which that method's definition does not give.")
	r.body.Table(rows)
	return nil
}
