package chain

import (
	"context"
	"errors"
	"fmt"
	"image"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// Layout is the master as a page.
type Layout struct {
	Placement Placement
	Original  *raster.Image // the master, resampled once through Placement
}

type layoutInput struct {
	master    *raster.Image
	placement Placement
}

var layoutStage = cache.NewStage(func(ctx context.Context, in layoutInput) (*raster.Image, error) {
	return in.placement.Apply(ctx, in.master)
})

// layOut composes the recipe's geometry, and resamples the master through it. It
// returns the chain for what follows.
func (c *Chain) layOut(ctx context.Context, r recipe.Recipe) (_ *Chain, layout Layout, err error) {
	if err := r.CheckLimits(); err != nil {
		return nil, layout, err
	}
	var unsure bool
	if r.Curve, unsure, err = c.curve(ctx, r); err != nil {
		return nil, layout, err
	}
	var skew float64
	if findsAngle(r) {
		if skew, err = c.skew(ctx, r); err != nil {
			return nil, layout, err
		}
	}
	p, err := c.place(r, angleOf(r, skew))
	if err != nil {
		return nil, layout, err
	}
	in := layoutInput{c.master, p}
	c, p.UnsureCurve = after(c, in), unsure
	original, err := layoutStage.Run(ctx, c.cache, in)
	return c, Layout{p, original}, err
}

func findsAngle(r recipe.Recipe) bool {
	return r.Values.On(geometry.Deskew) && !r.Values.Has(geometry.Angle)
}

func angleOf(r recipe.Recipe, skew float64) float64 {
	if !r.Values.On(geometry.Deskew) {
		return 0
	}
	return r.Values.Or(geometry.Angle, skew)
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

// luma returns the page in grey.
func (in layoutInput) luma(ctx context.Context) (*raster.Gray, error) {
	page, err := in.placement.Apply(ctx, raster.NewImage(in.master.Luma()))
	if err != nil {
		return nil, err
	}
	return page.Planes[0], nil
}

// cropped keeps what was found on a crop apart from what was found on its leaf.
type cropped bool

// search runs a stage on the master as r lays it out, before it is straightened.
func search[Out any](ctx context.Context, c *Chain, stage *cache.Stage[layoutInput, Out], r recipe.Recipe) (found Out, err error) {
	p, err := c.place(r, 0)
	if err != nil {
		return found, err
	}
	return stage.Run(ctx, cache.For(c.cache, cropped(!r.Crop.Empty())), layoutInput{c.master, p})
}

type skew struct {
	angle float64
	found bool
}

var skewStage = cache.NewStage(func(ctx context.Context, in layoutInput) (s skew, err error) {
	page, err := in.luma(ctx)
	if err == nil {
		s.angle, s.found, err = geometry.FindSkew(ctx, page)
	}
	return s, err
})

// skew estimates the angle from the page's own lines. If a crop holds too few, the
// rest of its leaf decides.
func (c *Chain) skew(ctx context.Context, r recipe.Recipe) (float64, error) {
	if r = r.Reset(geometry.Turns); r.Values.Int(geometry.AngleFrom) == geometry.FromScan {
		r.Side = geometry.Whole
	} else if !r.Crop.Empty() {
		if own, err := search(ctx, c, skewStage, r); own.found || err != nil {
			return own.angle, err
		}
	}
	r.Crop = image.Rectangle{}
	leaf, err := search(ctx, c, skewStage, r)
	return leaf.angle, err
}
