package chain

import (
	"context"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/internal/guard"
	"inklift/processing/cleanup"
	"inklift/processing/geometry"
	"inklift/processing/picture"
	"inklift/processing/raster"
)

// HasPictures reports whether picture.Setting would keep any tones of a master.
// It runs no method.
func HasPictures(ctx context.Context, master *raster.Image) (has bool, err error) {
	defer guard.Catch(&err)
	r := recipe.Default().Set(picture.Setting, 1)
	for _, s := range cleanup.Decisions {
		if s != cleanup.Negative && s != cleanup.Bed {
			r = r.Set(s, 0)
		}
	}
	page, err := With(master, Options{}).prepare(ctx, r, Layout{Placement{Transform: geometry.Transform{Size: master.Bounds().Size()}}, master}, master.Luma(), nil)
	return len(page.FoundPictures) > 0, err
}

func searchesPictures(r recipe.Recipe) bool { return r.Values.On(picture.Setting) && !r.OwnPictures }

// decided is a page after its automatic decisions, and its pictures.
type decided struct {
	page     *cleanup.Prepared
	pictures picture.Finding
}

type picturesInput struct {
	decisionsInput
	page *cleanup.Prepared // what that gave
}

var picturesStage = cache.NewStage(withPictures)

// withPictures finds the pictures, and takes back the decisions that they misled: a
// dark one makes a page look like a negative, and a soft one like a blank leaf.
func withPictures(ctx context.Context, in picturesInput) (d decided, err error) {
	original, page := in.original, in.page
	tones, negative := original, page.Estimates.On(cleanup.Negative)
	if negative {
		tones = original.EachPlane((*raster.Gray).Invert)
	}
	d.page = page
	if d.pictures, err = picture.Find(ctx, tones, page.Bed); err != nil {
		return d, err
	}
	// A frame of film is a dark box too, but turned it is only writing on paper.
	if negative && !in.values.Get().Has(cleanup.Negative) && len(d.pictures.Areas)+len(d.pictures.Unsure) > 0 {
		if positive, better, err := asPositive(ctx, in.without(cleanup.Negative)); better || err != nil {
			return positive, err
		}
	}
	if page.Blank && len(d.pictures.Areas) > 0 {
		d.page, err = decide(ctx, in.without(cleanup.Blank))
	}
	return d, err
}

// asPositive decides again, and reports whether a picture explains why the page passed for a negative.
func asPositive(ctx context.Context, in decisionsInput) (d decided, better bool, err error) {
	if d.page, err = decide(ctx, in); err != nil {
		return d, false, err
	}
	if d, err = withPictures(ctx, picturesInput{in, d.page}); err != nil || len(d.pictures.Areas) == 0 {
		return d, false, err
	}
	rest, err := cleanup.Prepare(ctx, withoutPictures(in.original.Luma(), d), nil, nil, cleanup.Known{})
	return d, err == nil && !rest.Estimates.On(cleanup.Negative), err
}

// withoutPictures returns g with its pictures and its surround in the median tone of the rest.
func withoutPictures(g *raster.Gray, d decided) *raster.Gray {
	covered := raster.NewBitmap(g.W, g.H)
	if d.page.Bed != nil {
		covered = d.page.Bed.Clone()
	}
	for _, area := range d.pictures.Areas {
		area.Fill(covered, true)
	}
	var rest raster.Histogram
	for i, level := range g.Pix {
		if !covered.At(i%g.W, i/g.W) {
			rest[level]++
		}
	}
	g, tone := g.Clone(), uint8(255)
	if rest.Total() > 0 {
		tone = uint8(rest.Quantile(0.5))
	}
	for i := range g.Pix {
		if covered.At(i%g.W, i/g.W) {
			g.Pix[i] = tone
		}
	}
	return g
}

// AdoptPictures returns a recipe with the pictures that were found as its first
// zones, in their order, and with OwnPictures set. It gives the same page, and the
// user can then reshape or remove them like any zone.
func AdoptPictures(r recipe.Recipe, pictures []geometry.Polygon) recipe.Recipe {
	var zones []recipe.Zone
	for _, outline := range pictures {
		zones = append(zones, recipe.Zone{Kind: recipe.PictureZone}.WithOutline(outline))
	}
	r.Zones, r.OwnPictures = slices.Concat(zones, r.Zones), true
	return r
}
