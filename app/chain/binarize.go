package chain

import (
	"context"
	"image"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/internal/weights"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/note"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
	"inklift/processing/reason"
)

// Binarized is what the method, Keep and Drop and the clean-up made of a page. It is
// zero if a blank leaf spared them the work.
type Binarized struct {
	Filtered *raster.Gray // what the method saw

	// As in method.Result. Patch is on the pictures.
	Likelihood *raster.Gray
	Doubt      float64
	Hint       note.Kind
	Patch      image.Rectangle
	Training   *method.Training

	// Examples is what Keep and Drop did, before the clean-up, with a finding for each
	// of the recipe's examples. It is nil without examples, and in a draft.
	Examples *marks.Outcome

	found     *method.Result
	segmented segmented
	ink       *raster.Bitmap
	reasons   reason.Record
}

type filterInput struct {
	gray   *raster.Gray
	values values
}

var filterStage = cache.NewStage(func(ctx context.Context, in filterInput) (*raster.Gray, error) {
	return filter.Apply(ctx, in.gray, in.values.Get())
})

// filter smooths the page. It returns the chain for what follows, and the method's input.
func (c *Chain) filter(ctx context.Context, r recipe.Recipe, p Placement, page Prepared) (*Chain, methodInput, error) {
	smoothing := filterInput{page.Gray, valuesOf(r, filter.Settings...)}
	c = after(c, smoothing)
	gray, err := filterStage.Run(ctx, c.cache, smoothing)
	color := page.Color
	if r.Values.Real(filter.Grey) != filter.Grey.Default { // it was chosen in order to ignore some colour
		color = nil
	}
	in := methodInput{page: c.methodPage(gray, color, page.Map), method: r.Method, values: valuesOf(r, r.Method.Settings...), raw: r.Raw, shown: c.options.KeepStages}
	if r.Method.Trains {
		in.patch, in.training = p.RectToPage(r.Patch), cache.Freeze(r.Training)
	}
	return c, in, err
}

// methodPage is the part of a method's input that no setting of the method changes.
type methodPage struct {
	gray    *raster.Gray
	color   *raster.Image
	pageMap *pagemap.Map
	weights *weights.Set
	draft   bool
}

func (c *Chain) methodPage(gray *raster.Gray, color *raster.Image, pageMap *pagemap.Map) methodPage {
	return methodPage{gray, color, pageMap, c.options.Weights, c.draft}
}

func (p methodPage) input() *method.Input {
	return &method.Input{Gray: p.gray, Color: p.color, Map: p.pageMap, Weights: p.weights, Draft: p.draft}
}

type methodInput struct {
	page       methodPage
	method     *method.Method
	values     values
	raw, shown bool
	patch      image.Rectangle
	training   cache.Frozen[*method.Training]
	cache      *cache.Store // for the method's own stages
}

var methodStage = cache.NewStage(func(ctx context.Context, in methodInput) (*method.Result, error) {
	own := in.page.input()
	own.Values, own.Raw, own.Patch, own.Training = in.values.Get(), in.raw, in.patch, in.training.Get()
	own.Shown, own.Cache = in.shown, in.cache
	found, err := in.method.Run(ctx, own)
	if err == nil && !in.shown {
		found.Views = nil // they would keep every intermediate picture alive
	}
	return found, err
})

func (c *Chain) runMethod(ctx context.Context, in methodInput) (*method.Result, error) {
	in.cache = after(c, methodInput{page: in.page, method: in.method}).cache
	return methodStage.Run(ctx, in.cache, in)
}

// The clean-up is two stages, since the margins take longest and come before each of its sliders.
type (
	marginsInput struct {
		ink, bed *raster.Bitmap
		values   values
		spared   cache.Frozen[[]image.Rectangle]
		pageMap  *pagemap.Map
	}
	finishInput struct {
		ink     *raster.Bitmap
		values  values
		pageMap *pagemap.Map
	}
)

var (
	marginsStage = cache.NewStage(func(ctx context.Context, in marginsInput) (cleanup.Cleaned, error) {
		return cleanup.ClearMargins(ctx, in.ink, in.bed, in.values.Get(), in.spared.Get(), in.pageMap)
	})
	finishStage = cache.NewStage(func(ctx context.Context, in finishInput) (cleanup.Cleaned, error) {
		return cleanup.Finish(ctx, in.ink, in.values.Get(), in.pageMap)
	})
)

func (c *Chain) cleanUp(ctx context.Context, r recipe.Recipe, p Placement, ink *raster.Bitmap, page Prepared) (cleanup.Cleaned, error) {
	if r.Raw {
		return cleanup.Cleaned{Ink: ink}, nil
	}
	var kept []image.Rectangle
	for _, example := range r.Examples {
		if example.Keep {
			kept = append(kept, p.RectToPage(example.Box))
		}
	}
	cleared, err := marginsStage.Run(ctx, c.cache, marginsInput{ink, page.bed, valuesOf(r, cleanup.Margins), cache.Freeze(kept), page.Map})
	if err != nil {
		return cleared, err
	}
	done, err := finishStage.Run(ctx, c.cache, finishInput{cleared.Ink, valuesOf(r, cleanup.Settings...), page.Map})
	return cleanup.Cleaned{Ink: done.Ink, Reasons: slices.Concat(cleared.Reasons, done.Reasons)}, err
}
