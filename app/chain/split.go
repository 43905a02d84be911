package chain

import (
	"context"

	"inklift/app/recipe"
	"inklift/internal/guard"
	"inklift/processing/geometry"
	"inklift/processing/note"
	"inklift/processing/raster"
	"inklift/processing/spread"
)

// FindGutter looks for the fold of a spread on the master as r turns and crops
// it. The gutter that it returns is on the master.
func FindGutter(ctx context.Context, master *raster.Image, r recipe.Recipe) (found spread.Finding, err error) {
	defer guard.Catch(&err)
	r.Side, r.Curve = geometry.Whole, nil
	p, err := With(master, Options{}).place(r, 0)
	if err != nil {
		return found, err
	}
	upright, err := layoutInput{master, p}.luma(ctx)
	if err != nil {
		return found, err
	}
	found, err = spread.Find(ctx, upright)
	found.Gutter = found.Gutter.Map(p.ToMaster)
	return found, err
}

// Division is what the split settings make of a master.
type Division struct {
	Gutter geometry.Gutter // zero if the master stays one page
	Doubt  note.Kind       // why the user should look, if Inklift is unsure
}

// Divide follows r's split settings. A gutter that r holds overrules the search.
func Divide(ctx context.Context, master *raster.Image, r recipe.Recipe) (Division, error) {
	mode := r.Values.Int(geometry.Split)
	switch {
	case mode == geometry.SplitOff:
		return Division{}, nil
	case r.Gutter.Known():
		return Division{Gutter: r.Gutter}, nil
	}
	found, err := FindGutter(ctx, master, r)
	switch {
	case err != nil:
		return Division{}, err
	case found.Kind == spread.Spread:
		return Division{Gutter: found.Gutter}, nil
	case mode == geometry.SplitOn:
		return Division{found.Gutter, note.UnsureCut}, nil
	case found.Kind == spread.Unsure:
		return Division{Doubt: note.MayBeSpread}, nil
	}
	return Division{}, nil
}

// Pages returns the recipe of each page, in reading order.
func (d Division) Pages(r recipe.Recipe) []recipe.Recipe {
	if !d.Gutter.Known() {
		return []recipe.Recipe{r}
	}
	var pages []recipe.Recipe
	for _, side := range geometry.ReadingOrder(r.Values) {
		r.Side, r.Gutter = side, d.Gutter
		pages = append(pages, r)
	}
	return pages
}
