package main

import (
	"context"
	"image"
	"strings"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/testkit/sample"
)

// trouble is a kind of bad page, with what the manual advises for it.
type trouble struct {
	variant  sample.Variant
	settings string // as --set takes them
	shown    image.Rectangle
}

var troubles = []trouble{
	{variant: sample.Faint, shown: detail(110, 540)},
	{variant: sample.BleedThrough, shown: detail(110, 195)},
	{variant: sample.Stained, shown: detail(560, 425)},
	{variant: sample.Shadow},
	{variant: sample.Negative, shown: detail(110, 195)},
	{variant: sample.BlackBed},
	{variant: sample.Stamped, settings: "grey=blue", shown: detail(620, 425)},
	{variant: sample.Specks, settings: "filter.median=5 despeckle=20", shown: detail(110, 195)},
	{variant: sample.Skewed, settings: "deskew=on"},
}

// detail is four lines of writing, large enough to read.
func detail(x, y int) image.Rectangle { return image.Rect(x, y, x+720, y+470) }

// file is the picture's place under docs.
func (t trouble) file() string { return "images/trouble-" + string(t.variant) + ".jpg" }

// advised returns the defaults with settings as --set takes them.
func advised(settings string) (r recipe.Recipe, err error) {
	r = recipe.Default()
	for pair := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(pair, "=")
		if r, err = r.SetText(key, value); err != nil {
			break
		}
	}
	return r, err
}

func (t trouble) clean(ctx context.Context) (page sample.Page, result *chain.Result, err error) {
	r, err := advised(t.settings)
	if err != nil {
		return page, nil, err
	}
	page = sample.Draw(t.variant, 1)
	result, err = chain.Once(ctx, page.Image, r)
	return page, result, err
}
