package chain

import (
	"context"
	"errors"
	"fmt"
	"image"

	"inklift/app/recipe"
	"inklift/processing/geometry"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// layOut composes the recipe's geometry, and resamples the master through it. It
// returns the chain that keeps the stages of that page.
func (c *Chain) layOut(ctx context.Context, result *Result) (page *Chain, err error) {
	r := result.Recipe
	var unsure bool
	if r.Curve, unsure, err = c.curve(ctx, r); err != nil {
		return nil, err
	}
	if r.Values.On(geometry.Deskew) && !r.Values.Has(geometry.Angle) {
		if result.Estimates[geometry.Angle.Key], err = c.skew(ctx, r); err != nil {
			return nil, err
		}
	}
	if result.Placement, err = c.place(r, angleOf(r, result.Estimates)); err != nil {
		return nil, err
	}
	page, result.Region = c.from("layout", result.Placement), result.Placement.Bounds()
	result.Original, err = method.Remember(page.memo, "layout", true, func() (*raster.Image, error) {
		return result.Placement.Apply(ctx, c.master)
	})
	result.Placement.UnsureCurve = unsure
	return page, err
}

func angleOf(r recipe.Recipe, estimates setting.Values) float64 {
	if !r.Values.On(geometry.Deskew) {
		return 0
	}
	return r.Values.Or(geometry.Angle, estimates[geometry.Angle.Key])
}

// place lays a recipe out on the chain's master, or says why it does not fit.
func (c *Chain) place(r recipe.Recipe, angle float64) (Placement, error) {
	size := c.master.Bounds().Size()
	if r.Side != geometry.Whole && !r.Gutter.Known() {
		return Placement{}, errors.New("this page of a spread has no gutter; split the scan again")
	}
	p, ok := place(size, r, angle)
	switch {
	case ok:
		return p, nil
	case r.Crop.Empty():
		return p, fmt.Errorf("the gutter misses this %d×%d scan, and leaves no %s page; move the gutter", size.X, size.Y, r.Side)
	case r.Side != geometry.Whole:
		return p, fmt.Errorf("the crop lies outside the %s page of this spread; clear the crop or draw it again", r.Side)
	}
	return p, fmt.Errorf("the crop lies outside this %d×%d page; clear the crop or draw it again", size.X, size.Y)
}

// skew estimates the angle from the page's own lines. If a crop holds too few, the
// rest of its leaf decides.
func (c *Chain) skew(ctx context.Context, r recipe.Recipe) (float64, error) {
	type skew struct {
		angle float64
		found bool
	}
	measure := func(step string, r recipe.Recipe) (skew, error) {
		p, err := c.place(r.Reset(geometry.Turns), 0)
		if err != nil {
			return skew{}, err
		}
		return method.Remember(c.memo, step, p, func() (s skew, err error) {
			page, err := p.Apply(ctx, raster.NewImage(c.master.Luma()))
			if err == nil {
				s.angle, s.found, err = geometry.FindSkew(ctx, page.Planes[0])
			}
			return s, err
		})
	}
	if r.Values.Int(geometry.AngleFrom) == geometry.FromScan {
		r.Side = geometry.Whole
	} else if !r.Crop.Empty() {
		if own, err := measure("skew of the crop", r); own.found || err != nil {
			return own.angle, err
		}
	}
	r.Crop = image.Rectangle{}
	leaf, err := measure("skew", r)
	return leaf.angle, err
}
