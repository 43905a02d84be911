package tune

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/raster"
)

// page is the example's page, laid out and with its decisions taken.
type page struct {
	Example
	laidOut *chain.Result   // by the quickest method
	source  *raster.Image   // what parts are cut from
	taught  []marks.Example // what Base's examples taught, which a part follows in their place
}

func newPage(ctx context.Context, example Example) (*page, error) {
	base := example.Base
	if !base.Raw && base.Values.On(cleanup.Blank) {
		return nil, errors.New("the page is marked as a blank leaf: turn that off, and then teach it")
	}
	quickest, err := processing.Find("otsu")
	if err != nil {
		return nil, err
	}
	p, once := &page{Example: example}, chain.With(example.Master, chain.Options{})
	plain := p.start(quickest).Reset(cleanup.Settings...)
	plain.Zones, plain.Strokes = nil, nil
	if p.laidOut, err = once.Run(ctx, plain); err != nil {
		return nil, err
	}
	if bounds := p.laidOut.Region; !example.Area.In(bounds) {
		return nil, fmt.Errorf("the example reaches outside the %d×%d page: mark it again inside, or use the truth made for this page", bounds.Dx(), bounds.Dy())
	}
	p.source = p.laidOut.Original
	if slices.ContainsFunc(cleanup.Decisions, p.laidOut.Estimates.On) {
		p.source = raster.NewImage(p.laidOut.Gray) // a part would decide otherwise
	}
	if p.laidOut.Blank {
		p.Base = base.Set(cleanup.Blank, 0) // the example shows that it holds ink
	}
	if len(base.Examples) > 0 {
		present, err := once.Run(ctx, p.Base)
		if err != nil {
			return nil, err
		}
		p.taught = present.Taught().Examples
	}
	return p, nil
}

// start returns the page's recipe with a method at its defaults, and with no filter,
// patch or examples.
func (p *page) start(m *method.Method) recipe.Recipe {
	r := p.Base.WithMethod(m).Reset(slices.Concat(m.Settings, filter.Settings)...)
	r.Patch, r.Training, r.Examples = image.Rectangle{}, nil, nil
	return r
}

// baselines returns the recipes that a match has to beat: the default and the present one.
func (p *page) baselines() []recipe.Recipe {
	var recipes []recipe.Recipe
	for _, r := range []recipe.Recipe{p.start(processing.Default()), p.Base} {
		if (len(p.Methods) == 0 || slices.Contains(p.Methods, r.Method)) && !slices.ContainsFunc(recipes, r.Equal) {
			recipes = append(recipes, r)
		}
	}
	return recipes
}

// part returns a test image made of pixels of the laid-out page.
func (p *page) part(picture *raster.Image, area image.Rectangle) *testImage {
	return &testImage{page: p, picture: picture, area: area, truth: p.Truth}
}

// around returns the test image of a rectangle that holds the example's area.
func (p *page) around(r image.Rectangle) *testImage {
	if r = r.Intersect(p.laidOut.Region); r == p.laidOut.Region {
		return p.whole()
	}
	s := p.part(p.source.Crop(r), p.Area.Sub(r.Min))
	s.origin = r.Min
	return s
}

func (p *page) whole() *testImage {
	return &testImage{page: p, picture: p.Master, area: p.Area, truth: p.Truth, whole: true}
}

const (
	nearPixels  = 2_000_000  // of the second round
	wholePixels = 40_000_000 // past this, a last round would take too long
)

func pixels(r image.Rectangle) int { return r.Dx() * r.Dy() }

func (p *page) fitsLastRound() bool { return pixels(p.laidOut.Region) <= wholePixels }

// surroundings returns the test image of the second round. It is the whole page
// when that is not much larger, which spares a third.
func (p *page) surroundings() *testImage {
	bounds, r := p.laidOut.Region, p.Area.Inset(-margin)
	for pixels(r.Intersect(bounds)) < min(nearPixels, pixels(bounds)) {
		r = r.Inset(-margin)
	}
	if 2*pixels(r.Intersect(bounds)) >= pixels(bounds) {
		return p.whole()
	}
	return p.around(r)
}
