package chain

import (
	"context"
	"image"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/cache"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/note"
	"inklift/processing/raster"
	"inklift/processing/reason"
)

// followed is the method's ink after Keep and Drop.
type followed struct {
	ink     *raster.Bitmap
	outcome *marks.Outcome // nil without examples
	on      segmented
}

func (f followed) reasons() reason.Record {
	if f.outcome == nil {
		return nil
	}
	return reason.Record{reason.For(reason.Drop, nil, f.outcome.Dropped), reason.For(reason.Keep, nil, f.outcome.Kept)}
}

// segmented is a page that is ready for any examples.
type segmented struct {
	pieces *marks.Segmentation
	ink    *raster.Bitmap // the method's
	cache  *cache.Store
}

type segmentInput struct {
	gray, odds *raster.Gray
	color      *raster.Image
}

var segmentStage = cache.NewStage(func(ctx context.Context, in segmentInput) (*marks.Segmentation, error) {
	return marks.Segment(ctx, in.gray, in.color, in.odds)
})

type examplesInput struct {
	segmented
	examples cache.Frozen[[]marks.Example] // on the page
}

var examplesStage = cache.NewStage(func(ctx context.Context, in examplesInput) (followed, error) {
	outcome, err := in.pieces.Follow(ctx, in.ink, in.examples.Get())
	if err != nil {
		return followed{}, err
	}
	return followed{outcome.Apply(in.ink), outcome, in.segmented}, nil
})

func (c *Chain) followExamples(ctx context.Context, r recipe.Recipe, p Placement, page methodPage, found *method.Result) (done followed, err error) {
	if c.fromPage != nil {
		return followed{ink: c.fromPage.layOver(found.Ink, p)}, nil
	}
	if len(r.Examples) == 0 {
		return followed{ink: found.Ink}, nil
	}
	// The odds are the same whatever the method, and so the segmentation outlasts a change of it.
	odds := found.Likelihood
	if odds != nil {
		odds = oddsStage.Offer(c.cache, page, odds)
	} else if odds, err = oddsStage.Run(ctx, c.cache, page); err != nil {
		return done, err
	}
	pieces, err := segmentStage.Run(ctx, c.cache, segmentInput{page.gray, odds, page.color})
	if err != nil {
		return done, err
	}
	if done, err = (segmented{pieces, found.Ink, c.cache}).follow(ctx, r.Examples, p); !c.options.KeepStages {
		done.on = segmented{} // only drafts need it, and it is large
	}
	return done, err
}

func (s segmented) follow(ctx context.Context, examples []marks.Example, p Placement) (followed, error) {
	onPage := slices.Clone(examples)
	for i := range onPage {
		onPage[i].Box = p.RectToPage(onPage[i].Box)
	}
	return examplesStage.Run(ctx, s.cache, examplesInput{s, cache.Freeze(onPage)})
}

// Segment does the slow part of Keep and Drop ahead of a page's first example, so
// that this is answered as quickly as the next.
func (c *Chain) Segment(ctx context.Context, r recipe.Recipe) error {
	_, err := c.Run(ctx, r.WithExample(marks.Example{}))
	return err
}

// withExamplesOf returns a draft's chain that takes the outcome of the examples from the
// whole page, as of the last exact result. On its own it would classify shrunk marks,
// and miss the examples out of view. It returns c if last cannot tell.
func (c *Chain) withExamplesOf(ctx context.Context, last *Result, r recipe.Recipe, placement Placement, level int) (*Chain, error) {
	if len(r.Examples) == 0 || last == nil || last.segmented.pieces == nil || last.Placement != placement {
		return c, nil
	}
	done, err := last.segmented.follow(ctx, r.Examples, placement)
	with := *c
	with.fromPage = &pageExamples{done.outcome, placement, level}
	return &with, err
}

// pageExamples is the outcome of the examples on the whole page, for a draft of a part.
type pageExamples struct {
	*marks.Outcome
	page  Placement
	level int
}

func (e *pageExamples) layOver(ink *raster.Bitmap, draft Placement) *raster.Bitmap {
	out, middle := ink.Clone(), e.page.covered(draft, e.level).Min.Add(image.Pt(1<<e.level/2, 1<<e.level/2))
	for y := range ink.H {
		for x := range ink.W {
			if at := middle.Add(image.Pt(x<<e.level, y<<e.level)); at.In(e.Kept.Bounds()) {
				if kept := e.Kept.At(at.X, at.Y); kept || e.Dropped.At(at.X, at.Y) {
					out.Set(x, y, kept)
				}
			}
		}
	}
	return out
}

var troubles = map[marks.Trouble]note.Kind{
	marks.NoMarks: note.NothingToDrop, marks.LikeWriting: note.ExampleLikeWriting,
	marks.MostlyKept: note.ExampleMostlyKept, marks.Contradicted: note.ExampleContradicted,
}

// ExampleNotes says which examples did less than they asked for.
func (r *Result) ExampleNotes() (notes []note.Note) {
	if r.Examples == nil {
		return nil
	}
	for i, finding := range r.Examples.Findings {
		e, kind := r.Recipe.Examples[i], troubles[finding.Trouble]
		switch {
		case finding.Trouble == marks.NoTrouble:
			continue
		case !finding.Area.Overlaps(r.Region):
			kind = note.ExampleOutside
		case finding.Trouble == marks.NoMarks && e.Keep:
			kind = note.NothingToKeep
		}
		notes = append(notes, note.Note{Kind: kind, Place: e.Box, Keep: e.Keep})
	}
	return notes
}

// Taught returns the recipe of an exact result, with what its examples taught in
// place of their boxes.
func (r *Result) Taught() recipe.Recipe {
	taught := r.Recipe
	if r.Examples != nil {
		taught.Examples = nil
		for i, finding := range r.Examples.Findings {
			if finding.Learned != nil {
				taught = taught.WithExample(marks.Example{Keep: r.Recipe.Examples[i].Keep, Learned: finding.Learned})
			}
		}
	}
	return taught
}

// Portable returns the recipe of an exact result, fit for other pages: what the
// patch and the examples taught takes their place.
func (r *Result) Portable() recipe.Recipe {
	taught := r.Taught()
	if !r.Recipe.Patch.Empty() && !r.Patch.Empty() { // else there was no word to learn from
		taught.Training = r.Training
	}
	return taught.Portable()
}
