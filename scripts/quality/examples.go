package main

import (
	"context"
	"fmt"
	"image"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/marks"
	"inklift/processing/metric"
	"inklift/processing/raster"
	"inklift/scripts/internal/markdown"
	"inklift/testkit/corpus"
)

// The aims for Keep and Drop, in points of F-measure.
const (
	poorPage   = 85.0
	wantedGain = 4.0
	leastAfter = 65.0
	mostLoss   = 0.5
)

// The size of a scripted example: a word or two.
const exampleWidth, exampleHeight = 160, 100

// corrected is a page's score outside its two examples, without and with them.
type corrected struct{ before, after float64 }

func (r *report) examples(ctx context.Context) error {
	rows := [][]string{{"Method", "Under 85", "Their gain", "Gaining 4", "Lowest after", "Others", "Their gain", "Losing over 0.5", "Largest loss"}}
	for _, name := range []string{processing.Default().Name, "stroke-width"} {
		m, err := processing.Find(name)
		if err != nil {
			return err
		}
		figures, err := each(ctx, r.pages, func(page corpus.Page) (corrected, error) { return correct(ctx, page, recipe.Recipe{Method: m}) })
		if err != nil {
			return err
		}
		rows = append(rows, r.exampleRow(markdown.Code(name), figures))
	}
	r.body.Block("A script puts one Keep box of %d×%d pixels where most ink is missing, and one Drop box where most is wrong. Each page is scored "+
		"outside the two boxes. All of these pages guided the design.", exampleWidth, exampleHeight)
	r.body.Table(rows)
	return nil
}

func correct(ctx context.Context, page corpus.Page, r recipe.Recipe) (corrected, error) {
	c := chain.New(page.Image)
	before, err := c.Run(ctx, r)
	if err != nil {
		return corrected{}, err
	}
	keep, drop := fullest(page.Truth.AndNot(before.Ink)), fullest(before.Ink.AndNot(page.Truth))
	after, err := c.Run(ctx, r.WithExample(marks.Example{Keep: true, Box: keep}).WithExample(marks.Example{Box: drop}))
	if err != nil {
		return corrected{}, err
	}
	boxes := raster.NewBitmap(page.Truth.W, page.Truth.H)
	boxes.Fill(keep, true)
	boxes.Fill(drop, true)
	truth := page.Truth.AndNot(boxes)
	return corrected{metric.FMeasure(before.Ink.AndNot(boxes), truth), metric.FMeasure(after.Ink.AndNot(boxes), truth)}, nil
}

// fullest returns the example's box that holds the most faults.
func fullest(faults *raster.Bitmap) (box image.Rectangle) {
	most := -1
	for y := 0; y+exampleHeight <= faults.H; y += exampleHeight / 4 {
		for x := 0; x+exampleWidth <= faults.W; x += exampleWidth / 4 {
			place := image.Rect(x, y, x+exampleWidth, y+exampleHeight)
			if count := faults.Crop(place).Count(); count > most {
				most, box = count, place
			}
		}
	}
	return box
}

func (r *report) exampleRow(name string, pages []corrected) []string {
	var poor, good []float64
	gaining, losing, lowest, loss := 0, 0, 100.0, 0.0
	for _, page := range pages {
		gain := page.after - page.before
		lowest, loss = min(lowest, page.after), max(loss, -gain)
		if page.before < poorPage {
			if poor = append(poor, gain); gain >= wantedGain {
				gaining++
			}
		} else if good = append(good, gain); gain < -mostLoss {
			losing++
		}
	}
	what := "Keep and Drop with " + name
	if len(poor) > 0 {
		r.reach(what+", gain of those under 85", mean(poor), "the aim", wantedGain)
	}
	r.reach(what+", lowest score", lowest, "the aim", leastAfter)
	if losing > 0 {
		r.fallShort("%s: %d of %d good pages lose more than %.1f.", what, losing, len(good), mostLoss)
	}
	gain := func(gains []float64) string {
		if len(gains) == 0 {
			return "–"
		}
		return fmt.Sprintf("%+.1f", mean(gains))
	}
	return []string{
		name, fmt.Sprint(len(poor)), gain(poor), fmt.Sprint(gaining), tenths(lowest),
		fmt.Sprint(len(good)), gain(good), fmt.Sprint(losing), tenths(loss),
	}
}
