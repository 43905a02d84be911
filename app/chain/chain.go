// Package chain turns a master into a page: layout, grey, automatic decisions,
// filters, method, Keep and Drop, clean-up and the user's corrections, in that
// order. The window and the export both run it, so the preview is the export.
package chain

import (
	"context"
	"fmt"
	"image"
	"maps"
	"slices"
	"strings"

	"inklift/app/recipe"
	"inklift/internal/guard"
	"inklift/internal/memory"
	"inklift/processing/cleanup"
	"inklift/processing/filter"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Chain runs recipes on one master and keeps the latest result of each stage,
// so that a change recomputes only what follows it. It is safe for concurrent use.
type Chain struct {
	master *raster.Image
	memo   *method.Memo // nil keeps nothing
	draft  bool
	lent   *loan // takes the place of the recipe's examples in a draft
}

// New returns a chain for a master that will be run more than once.
func New(master *raster.Image) *Chain { return &Chain{master: master, memo: &method.Memo{}} }

// Once runs a recipe in as little memory as it can. The result has no Stages.
func Once(ctx context.Context, master *raster.Image, r recipe.Recipe) (*Result, error) {
	return (&Chain{master: master}).Run(ctx, r)
}

// Master returns the scan that the chain works on.
func (c *Chain) Master() *raster.Image { return c.master }

// Run returns the exact page. It fails only when ctx ends, when the crop, the
// gutter or the curve does not fit the master, or with a fault of Inklift's own.
// It does not split: see Divide.
func (c *Chain) Run(ctx context.Context, r recipe.Recipe) (result *Result, err error) {
	defer guard.Catch(&err)
	result = &Result{Recipe: r, Estimates: setting.Values{}, found: &method.Result{}}
	if c, err = c.layOut(ctx, result); err != nil {
		return nil, err
	}
	leaf := c.drawnLeaf(result)
	d, err := c.decide(ctx, result.Original, r, leaf)
	if err != nil {
		return nil, err
	}
	page := d.page
	result.Gray, result.Color, result.Decided, result.Blank = page.Gray, page.Color, page.Decided, page.Blank
	maps.Copy(result.Estimates, page.Estimates)
	result.negative = page.Estimates.On(cleanup.Negative)
	result.Leaf = result.leafOnMaster(page.Outline)
	for _, area := range d.pictures.Areas {
		result.FoundPictures = append(result.FoundPictures, result.OnMaster(area))
	}
	result.UnsurePictures = d.pictures.Unsure

	// The window shows a blank leaf's stages too, so that the user can disagree.
	if !page.Blank || c.memo != nil {
		if err := c.binarize(ctx, page, result); err != nil {
			return nil, err
		}
	}
	if err := c.measureStroke(ctx, result); err != nil {
		return nil, err
	}
	if page.Blank {
		result.Ink, result.Removed = raster.NewBitmap(page.Gray.W, page.Gray.H), nil
	}
	if err := c.correct(ctx, page, result); err != nil {
		return nil, err
	}
	result.Surround, result.UnsureSurround = page.Bed, page.Unsure
	result.fitPictures(leaf != nil && !c.draft)
	if facing := result.Placement.Facing(); facing != nil {
		result.clear(facing)
	}
	return result, nil
}

// from returns the chain that keeps a stage and all that follow it. A new key lets
// go of them at once, so that they are not held while their successors are made.
func (c *Chain) from(stage string, key any) *Chain {
	if c.memo == nil {
		return c
	}
	rest, fresh := *c, &method.Memo{}
	rest.memo, _ = method.Remember(c.memo, "from "+stage, key, func() (*method.Memo, error) { return fresh, nil }) // it cannot fail
	if rest.memo == fresh && !c.draft {
		memory.Release(c.master.Bounds())
	}
	return &rest
}

// stageKey identifies a stage's inputs: the pictures and the settings that it reads.
type stageKey struct {
	first, second any
	values        string
}

func valuesKey(values setting.Values, settings ...*setting.Setting) string {
	var key strings.Builder
	for _, s := range settings {
		if v, chosen := values[s.Key]; chosen && (s.Auto || s.Addition || v != s.Default) {
			fmt.Fprintf(&key, "%s=%v ", s.Key, v)
		}
	}
	return key.String()
}

func (c *Chain) prepare(ctx context.Context, original *raster.Image, r recipe.Recipe, leaf []image.Point) (*cleanup.Prepared, error) {
	gray, err := method.Remember(c.memo, "grey", stageKey{first: original, values: valuesKey(r.Values, filter.Grey)},
		func() (*raster.Gray, error) { return filter.ToGray(original, r.Values), nil })
	if err != nil {
		return nil, err
	}
	color := original
	if len(original.Planes) == 1 {
		color = nil
	}
	if r.Raw {
		return &cleanup.Prepared{Gray: gray, Color: color}, nil
	}
	if !r.Values.Has(cleanup.Blank) && slices.ContainsFunc(r.Examples, func(e marks.Example) bool { return e.Keep && !e.Box.Empty() }) {
		r = r.Set(cleanup.Blank, 0) // the user sees marks on it
	}
	return method.Remember(c.memo, "decisions", stageKey{gray, fmt.Sprint(leaf), valuesKey(r.Values, cleanup.Decisions...)},
		func() (*cleanup.Prepared, error) { return cleanup.PrepareWithin(ctx, gray, color, r.Values, leaf) })
}

// binarize runs the filters, the method, the examples and the clean-up.
func (c *Chain) binarize(ctx context.Context, page *cleanup.Prepared, result *Result) (err error) {
	r := result.Recipe
	c = c.from("filter", stageKey{first: page.Gray, values: valuesKey(r.Values, filter.Settings...)})
	result.Filtered, err = method.Remember(c.memo, "filter", true, func() (*raster.Gray, error) { return filter.Apply(ctx, page.Gray, r.Values) })
	if err != nil {
		return err
	}

	in := &method.Input{Gray: result.Filtered, Values: r.Values, Raw: r.Raw, Draft: c.draft}
	if r.Values.Real(filter.Grey) == filter.Grey.Default {
		in.Color = page.Color // any other grey was chosen in order to ignore some colour
	}
	if r.Method.Trains {
		in.Patch, in.Training = result.Placement.RectToPage(r.Patch), r.Training
	}
	if result.found, err = c.runMethod(ctx, r.Method, in); err != nil {
		return err
	}
	found := result.found
	maps.Copy(result.Estimates, found.Estimates)
	result.Facts, result.Hint, result.Doubt, result.Likelihood = found.Facts, found.Hint, found.Doubt, found.Likelihood
	result.Patch, result.Training = found.Patch, found.Training
	ink, err := c.followExamples(ctx, in, result)
	if result.Ink = ink; err != nil || r.Raw {
		return err
	}

	return c.cleanUp(ctx, page.Bed, result)
}

// cleanUp runs in two stages, since the margins take longest and come before every slider of the clean-up.
func (c *Chain) cleanUp(ctx context.Context, bed *raster.Bitmap, result *Result) error {
	type finished struct{ ink, removed *raster.Bitmap }
	values, kept := result.Recipe.Values, result.keptBoxes()
	margins := setting.Values{cleanup.Margins.Key: values.Real(cleanup.Margins)}
	cleared, err := method.Remember(c.memo, "margins", stageKey{result.Ink, bed, fmt.Sprint(margins, kept)},
		func() (done finished, err error) {
			done.ink, done.removed, err = cleanup.FinishSparing(ctx, result.Ink, bed, margins, kept)
			return done, err
		})
	if err != nil {
		return err
	}
	done, err := method.Remember(c.memo, "clean-up", stageKey{first: cleared, values: valuesKey(values, cleanup.Settings...)},
		func() (done finished, err error) {
			done.ink, done.removed, err = cleanup.Finish(ctx, cleared.ink, nil, values)
			if done.removed == nil {
				done.removed = cleared.removed
			} else if cleared.removed != nil {
				done.removed = done.removed.Or(cleared.removed)
			}
			return done, err
		})
	result.Ink, result.Removed = done.ink, done.removed
	return err
}

// measureStroke puts the page's own stroke width among the facts, in place of the
// method's, since each method measures in its own way. A single run is spared the
// work if its method reports none.
func (c *Chain) measureStroke(ctx context.Context, result *Result) error {
	const name = "stroke"
	others := slices.DeleteFunc(slices.Clone(result.Facts), func(fact method.Fact) bool { return fact.Name == name })
	if c.draft || c.memo == nil && len(others) == len(result.Facts) {
		return nil
	}
	width, err := method.Remember(c.memo, "stroke width", result.Gray, func() (float64, error) { return marks.StrokeWidth(ctx, result.Gray) })
	if result.Facts = others; width > 0 {
		result.Facts = slices.Insert(others, 0, method.Fact{Name: name, Value: width, Unit: "px"})
	}
	return err
}

func (c *Chain) runMethod(ctx context.Context, m *method.Method, in *method.Input) (*method.Result, error) {
	if c.memo == nil {
		found, err := m.Run(ctx, in)
		if err == nil {
			found.Views = nil // they would keep every intermediate picture alive
		}
		return found, err
	}
	in.Memo = c.from("method", stageKey{in.Gray, in.Color, m.Name}).memo
	type request struct {
		raw      bool
		patch    image.Rectangle
		training string
	}
	key := stageKey{first: request{in.Raw, in.Patch, fmt.Sprint(in.Training)}, values: valuesKey(in.Values, m.Settings...)}
	return method.Remember(in.Memo, "method", key, func() (*method.Result, error) { return m.Run(ctx, in) })
}
