package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/internal/parallel"
	"inklift/processing"
	"inklift/processing/metric"
	"inklift/testkit/corpus"
)

// each measures the pages on all cores, and returns the figures in their order.
func each[T any](ctx context.Context, pages []corpus.Page, measure func(corpus.Page) (T, error)) ([]T, error) {
	figures, faults := make([]T, len(pages)), make([]error, len(pages))
	err := parallel.Each(ctx, len(pages), func(i int) {
		if figures[i], faults[i] = measure(pages[i]); faults[i] != nil {
			faults[i] = fmt.Errorf("%s: %w", pages[i].Path, faults[i])
		}
	})
	return figures, cmp.Or(err, cmp.Or(faults...))
}

func score(ctx context.Context, page corpus.Page, r recipe.Recipe) (float64, error) {
	result, err := chain.Once(ctx, page.Image, r)
	if err != nil {
		return 0, err
	}
	return metric.FMeasure(result.Ink, page.Truth), nil
}

func scores(ctx context.Context, pages []corpus.Page, r recipe.Recipe) ([]float64, error) {
	return each(ctx, pages, func(page corpus.Page) (float64, error) { return score(ctx, page, r) })
}

// raw returns the recipe for a method alone, with settings as --set takes them.
func raw(name string, settings ...string) (recipe.Recipe, error) {
	m, err := processing.Find(name)
	r := recipe.Recipe{Method: m, Raw: true}
	for _, pair := range settings {
		if key, value, _ := strings.Cut(pair, "="); err == nil {
			r, err = r.SetText(key, value)
		}
	}
	return r, err
}

func id(page corpus.Page) string { return page.Set + "/" + page.Name }

func (r *report) where(wanted func(corpus.Page) bool) []corpus.Page {
	return slices.DeleteFunc(slices.Clone(r.pages), func(page corpus.Page) bool { return !wanted(page) })
}

// named returns the pages with the given ids.
func (r *report) named(ids ...string) ([]corpus.Page, error) {
	var pages []corpus.Page
	for _, wanted := range ids {
		i := slices.IndexFunc(r.pages, func(page corpus.Page) bool { return id(page) == wanted })
		if i < 0 {
			return nil, fmt.Errorf("the corpus has no page %s", wanted)
		}
		pages = append(pages, r.pages[i])
	}
	return pages, nil
}

// ofSet picks one set's figures from those of all pages.
func (r *report) ofSet(set string, figures []float64) []float64 {
	var picked []float64
	for i, page := range r.pages {
		if page.Set == set {
			picked = append(picked, figures[i])
		}
	}
	return picked
}

func mean(figures []float64) float64 { return stat.Mean(figures, nil) }

func tenths(v float64) string { return fmt.Sprintf("%.1f", v) }

// reach records a shortfall if a figure is below its mark, also by less than a table shows.
func (r *report) reach(what string, got float64, mark string, want float64) {
	if gap := math.Round(100*want) - math.Round(100*got); gap > 0 {
		r.fallShort("%s: %.2f, which is %.2f below %s (%.2f).", what, got, gap/100, mark, want)
	}
}

func (r *report) fallShort(format string, args ...any) {
	r.shortfalls = append(r.shortfalls, fmt.Sprintf(format, args...))
}

// contest compares a challenger's scores with the defaults' on the same pages.
type contest struct{ defaults, challenger []float64 }

var contestHead = []string{"Gain", "Pages better", "Pages worse", "Largest loss"}

// cells gives both means and then the columns of contestHead.
func (c contest) cells() []string {
	better, worse, loss := 0, 0, 0.0
	for i, before := range c.defaults {
		switch gain := c.challenger[i] - before; {
		case gain >= 0.05:
			better++
		case gain <= -0.05:
			worse, loss = worse+1, max(loss, -gain)
		}
	}
	return []string{
		tenths(mean(c.defaults)), tenths(mean(c.challenger)), fmt.Sprintf("%+.1f", mean(c.challenger)-mean(c.defaults)),
		fmt.Sprint(better), fmt.Sprint(worse), tenths(loss),
	}
}
