// Package chain turns a master into a page. The window and the export both run it,
// so the preview is the export.
//
// Each costly step is a cache.Stage: a function of one comparable input, which is
// also its key. Run and binarize list the steps in order.
package chain

import (
	"context"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/internal/guard"
	"inklift/internal/memory"
	"inklift/internal/weights"
	"inklift/processing/filter"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Options say how a chain runs.
type Options struct {
	// KeepStages holds the latest output of each stage, so that a change recomputes only
	// what follows it, and a result has its Stages. Otherwise a run holds as little as it can.
	KeepStages bool
	Weights    *weights.Set // nil stands for weights.Shipped
}

// Chain runs recipes on one master. It is safe for concurrent use.
type Chain struct {
	master  *raster.Image
	options Options
	cache   *cache.Store

	draft    bool
	fromPage *pageExamples // takes the place of the recipe's examples in a draft
}

// With returns a chain for a master.
func With(master *raster.Image, options Options) *Chain {
	if options.KeepStages {
		return &Chain{master: master, options: options, cache: new(cache.Store)}
	}
	return &Chain{master: master, options: options, cache: cache.None}
}

// New returns a chain that keeps its stages.
func New(master *raster.Image) *Chain { return With(master, Options{KeepStages: true}) }

// Once runs a recipe on a chain that keeps none.
func Once(ctx context.Context, master *raster.Image, r recipe.Recipe) (*Result, error) {
	return With(master, Options{}).Run(ctx, r)
}

// Master returns the scan that the chain works on.
func (c *Chain) Master() *raster.Image { return c.master }

// Run returns the exact page. It fails only when ctx ends, when the crop, the
// gutter or the curve does not fit the master, or with a fault of Inklift's own.
// It does not split: see Divide.
func (c *Chain) Run(ctx context.Context, r recipe.Recipe) (_ *Result, err error) {
	defer guard.Catch(&err)
	c, layout, err := c.layOut(ctx, r)
	if err != nil {
		return nil, err
	}
	gray, err := greyStage.Run(ctx, c.cache, greyInput{layout.Original, r.Values.Real(filter.Grey)})
	if err != nil {
		return nil, err
	}
	pageMap, err := c.mapPage(ctx, r, gray)
	if err != nil {
		return nil, err
	}
	page, err := c.prepare(ctx, r, layout, gray, pageMap)
	if err != nil {
		return nil, err
	}
	var binarized Binarized
	if !page.Blank || c.options.KeepStages { // a blank leaf's stages are shown, so that the user can disagree
		if binarized, err = c.binarize(ctx, r, layout.Placement, page); err != nil {
			return nil, err
		}
	}
	final, err := c.correct(ctx, r, layout.Placement, page, binarized.ink)
	if err != nil {
		return nil, err
	}
	return c.result(ctx, r, layout, page, binarized, final)
}

// binarize runs the filters, the method, Keep and Drop, and the clean-up.
func (c *Chain) binarize(ctx context.Context, r recipe.Recipe, p Placement, page Prepared) (b Binarized, err error) {
	c, in, err := c.filter(ctx, r, p, page)
	if err != nil {
		return b, err
	}
	found, err := c.runMethod(ctx, in)
	if err != nil {
		return b, err
	}
	examples, err := c.followExamples(ctx, r, p, in.page, found)
	if err != nil {
		return b, err
	}
	cleaned, err := c.cleanUp(ctx, r, p, examples.ink, page)
	if err != nil {
		return b, err
	}
	return Binarized{
		Filtered: in.page.gray, Likelihood: found.Likelihood, Doubt: found.Doubt, Hint: found.Hint, Patch: found.Patch, Training: found.Training,
		Examples: examples.outcome, found: found, segmented: examples.on, ink: cleaned.Ink,
		reasons: slices.Concat(methodReasons(r.Method, found), examples.reasons(), cleaned.Reasons),
	}, nil
}

// after returns the chain for the stages that follow from an input. Another input lets go of them all.
func after[In comparable](c *Chain, in In) *Chain {
	rest, emptied := *c, false
	if rest.cache, emptied = cache.After(c.cache, in); emptied && !c.draft {
		memory.Release(c.master.Bounds())
	}
	return &rest
}

// values are the values of the settings that a stage reads.
type values = cache.Frozen[setting.Values]

func valuesOf(r recipe.Recipe, settings ...*setting.Setting) values {
	return cache.Freeze(r.Values.Only(settings...))
}
