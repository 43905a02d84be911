package chain

import (
	"context"
	"image"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/internal/guard"
	"inklift/processing/dewarp"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// Curved reports whether dewarp=auto would flatten a master as r lays it out, or
// either of its pages if it is a spread. It resamples nothing.
func Curved(ctx context.Context, master *raster.Image, r recipe.Recipe) (curved bool, err error) {
	defer guard.Catch(&err)
	c, pages := With(raster.NewImage(master.Luma()), Options{}), []recipe.Recipe{r}
	if r.Side == geometry.Whole {
		division, err := Divide(ctx, c.master, r.Set(geometry.Split, geometry.SplitAuto))
		if err != nil {
			return false, err
		}
		pages = division.Pages(r)
	}
	for _, page := range pages {
		if found, err := c.findCurve(ctx, page); found.Curve != nil || err != nil {
			return err == nil, err
		}
	}
	return false, nil
}

// FlatCurve returns a curve over the page that moves nothing, for the user to shape.
func (p Placement) FlatCurve() *geometry.Curve {
	area := p.outlineOnMaster().Bounds().Intersect(image.Rectangle{Max: p.Size})
	columns, rows := 7, 4
	if p.Turns%2 == 1 {
		columns, rows = rows, columns
	}
	return geometry.NewCurve(area.Inset(min(area.Dx(), area.Dy())/12), columns, rows)
}

func findsCurve(r recipe.Recipe) bool {
	return r.Curve == nil && r.Values.Int(geometry.Dewarp) == geometry.DewarpAuto
}

// ownCurveStage makes equal curves one pointer, so that placements can be compared.
var ownCurveStage = cache.NewStage(func(_ context.Context, in cache.Frozen[*geometry.Curve]) (*geometry.Curve, error) {
	curve := in.Get()
	return curve, curve.Check()
})

var curveStage = cache.NewStage(func(ctx context.Context, in layoutInput) (found dewarp.Finding, err error) {
	page, err := in.luma(ctx)
	if err == nil {
		found, err = dewarp.Find(ctx, page)
	}
	if found.Curve != nil {
		found.Curve = found.Curve.Before(in.placement.Transform)
	}
	return found, err
})

// curve returns the curve in force: the recipe's own, or else the one found.
func (c *Chain) curve(ctx context.Context, r recipe.Recipe) (curve *geometry.Curve, unsure bool, err error) {
	switch {
	case findsCurve(r):
		found, err := c.findCurve(ctx, r)
		return found.Curve, found.Unsure, err
	case r.Curve != nil:
		curve, err = ownCurveStage.Run(ctx, c.cache, cache.Freeze(r.Curve))
	}
	return curve, false, err
}

// placeDraft lays a draft out with the curve that was found for last, if there was a search.
func (c *Chain) placeDraft(ctx context.Context, r recipe.Recipe, angle float64, last *Result) (p Placement, err error) {
	var unsure bool
	if last != nil && findsCurve(r) && findsCurve(last.Recipe) && last.Recipe.Side == r.Side {
		r.Curve, unsure = last.Placement.Curve, last.Placement.UnsureCurve
	} else if r.Curve, unsure, err = c.curve(ctx, r); err != nil {
		return p, err
	}
	p, err = c.place(r, angle)
	p.UnsureCurve = unsure
	return p, err
}

// findCurve looks at the page's own lines. A crop may hold too little of a line
// to show its curve, so then the rest of the leaf is asked.
func (c *Chain) findCurve(ctx context.Context, r recipe.Recipe) (dewarp.Finding, error) {
	r.Curve = nil
	own, err := search(ctx, c, curveStage, r)
	if own.Curve != nil || r.Crop.Empty() || err != nil {
		return own, err
	}
	r.Crop = image.Rectangle{}
	leaf, err := search(ctx, c, curveStage, r)
	leaf.Unsure = leaf.Unsure && own.Unsure
	return leaf, err
}
