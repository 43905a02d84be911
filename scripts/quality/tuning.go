package main

import (
	"context"
	"errors"
	"image"
	"maps"
	"math/rand/v2"
	"slices"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/app/tune"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

const patchWidth, patchHeight = 300, 200

func (r *report) tuning(ctx context.Context) error {
	pages := r.where(isLeftOut)
	pairs, err := each(ctx, pages, func(page corpus.Page) ([2]float64, error) { return teach(ctx, page) })
	if err != nil {
		return err
	}
	var all contest
	for _, pair := range pairs {
		all.defaults, all.challenger = append(all.defaults, pair[0]), append(all.challenger, pair[1])
	}
	rows := [][]string{append([]string{"Set", "Defaults", "Taught"}, contestHead...)}
	for _, set := range slices.Sorted(maps.Keys(leftOutAims)) {
		var c contest
		for i, page := range pages {
			if page.Set == set {
				c.defaults, c.challenger = append(c.defaults, pairs[i][0]), append(c.challenger, pairs[i][1])
			}
		}
		rows = append(rows, append([]string{set}, c.cells()...))
		r.reach("Teach by example on "+set, mean(c.challenger), "the defaults", mean(c.defaults))
	}
	r.reach("Teach by example on all pages", mean(all.challenger), "the defaults", mean(all.defaults))
	r.body.Block("Each page that the network never saw is taught from one %d×%d patch of its truth, at a random place that holds at least the page's share of ink. "+
		"The first match is then scored on the rest of the page, which the search had no truth for. "+
		"The search's guard against fitting only the patch was designed on half of these pages, with other patches.", patchWidth, patchHeight)
	r.body.Table(append(rows, append([]string{"All"}, all.cells()...)))
	return nil
}

// teach returns the scores outside the patch of the defaults and of the best match.
func teach(ctx context.Context, page corpus.Page) (figures [2]float64, err error) {
	area, err := randomPatch(page.Truth)
	if err != nil {
		return figures, err
	}
	example := tune.Example{Master: page.Image, Base: recipe.Default(), Area: area, Truth: page.Truth.Crop(area)}
	matches, err := tune.Search(ctx, example, nil)
	if err != nil {
		return figures, err
	}
	rest := raster.NewBitmap(page.Truth.W, page.Truth.H).Invert()
	rest.Fill(area, false)
	for i, trial := range []recipe.Recipe{example.Base, matches[0].Recipe} {
		result, err := chain.Once(ctx, page.Image, trial)
		if err != nil {
			return figures, err
		}
		figures[i] = metric.FMeasure(result.Ink.And(rest), page.Truth.And(rest))
	}
	return figures, nil
}

// randomPatch stands for a user, who marks writing and not an empty margin.
func randomPatch(truth *raster.Bitmap) (image.Rectangle, error) {
	const tries = 1000
	random := rand.New(rand.NewPCG(1, uint64(truth.W*truth.H)))
	w, h := min(patchWidth, truth.W), min(patchHeight, truth.H)
	places := make([]image.Rectangle, tries)
	for i := range places {
		places[i] = image.Rect(0, 0, w, h).Add(image.Pt(random.IntN(truth.W-w+1), random.IntN(truth.H-h+1)))
	}
	ink := truth.Count()
	i := slices.IndexFunc(places, func(place image.Rectangle) bool { return truth.Crop(place).Count()*truth.W*truth.H >= ink*w*h })
	if i < 0 {
		return image.Rectangle{}, errors.New("no patch holds the page's share of ink")
	}
	return places[i], nil
}
