package chain

import (
	"context"
	"encoding/json"
	"fmt"
	"image"
	"slices"
	"strings"

	"inklift/app/recipe"
	"inklift/processing/marks"
	"inklift/processing/method"
	"inklift/processing/raster"
)

// followExamples returns the method's ink after the recipe's Keep and Drop.
func (c *Chain) followExamples(ctx context.Context, in *method.Input, result *Result) (*raster.Bitmap, error) {
	r, found := result.Recipe, result.found
	if c.lent != nil {
		return c.lent.layOver(found.Ink, result.Placement), nil
	}
	if len(r.Examples) == 0 {
		return found.Ink, nil
	}
	var err error
	result.segmentation, err = method.Remember(c.memo, "segmentation", stageKey{first: in.Gray, second: in.Color},
		func() (*marks.Segmentation, error) { return marks.Segment(ctx, in, found.Likelihood) })
	if err != nil {
		return nil, err
	}
	result.memo = c.memo
	done, err := result.follow(ctx, r.Examples)
	if err != nil {
		return nil, err
	}
	if c.memo == nil {
		result.segmentation = nil // only drafts need it, and it is large
	}
	result.Examples = done.outcome
	result.Hint = strings.Join(slices.DeleteFunc(append([]string{result.Hint}, result.ExampleNotes()...), func(s string) bool { return s == "" }), " ")
	return done.ink, nil
}

// Segment does the slow part of Keep and Drop ahead of a page's first example, so
// that this is answered as quickly as the next.
func (c *Chain) Segment(ctx context.Context, r recipe.Recipe) error {
	_, err := c.Run(ctx, r.WithExample(marks.Example{}))
	return err
}

type followed struct {
	outcome *marks.Outcome
	ink     *raster.Bitmap
}

// follow applies examples to the method's ink of a result that has a segmentation.
func (r *Result) follow(ctx context.Context, examples []marks.Example) (followed, error) {
	onPage := slices.Clone(examples)
	for i := range onPage {
		onPage[i].Box = r.Placement.RectToPage(onPage[i].Box)
	}
	key, err := json.Marshal(onPage)
	if err != nil {
		return followed{}, err
	}
	return method.Remember(r.memo, "examples", stageKey{r.segmentation, r.found.Ink, string(key)}, func() (followed, error) {
		outcome, err := r.segmentation.Follow(ctx, r.found.Ink, onPage)
		if err != nil {
			return followed{}, err
		}
		return followed{outcome, outcome.Apply(r.found.Ink)}, nil
	})
}

// lend returns a draft's chain that takes the outcome of the examples from the
// whole page, as of the last exact result. On its own it would classify shrunk marks,
// and miss the examples out of view. small is returned if last cannot tell.
func lend(ctx context.Context, small *Chain, r recipe.Recipe, last *Result, placement Placement, level int) (*Chain, error) {
	if len(r.Examples) == 0 || last == nil || last.segmentation == nil || last.Placement != placement {
		return small, nil
	}
	done, err := last.follow(ctx, r.Examples)
	if err != nil {
		return nil, err
	}
	lending := *small
	lending.lent = &loan{done.outcome, placement, level}
	return &lending, nil
}

// loan is the outcome of the examples on the whole page, for a draft of a part.
type loan struct {
	*marks.Outcome
	page  Placement
	level int
}

func (l *loan) layOver(ink *raster.Bitmap, draft Placement) *raster.Bitmap {
	out, middle := ink.Clone(), l.page.covered(draft, l.level).Min.Add(image.Pt(1<<l.level/2, 1<<l.level/2))
	for y := range ink.H {
		for x := range ink.W {
			if at := middle.Add(image.Pt(x<<l.level, y<<l.level)); at.In(l.Kept.Bounds()) {
				if kept := l.Kept.At(at.X, at.Y); kept || l.Dropped.At(at.X, at.Y) {
					out.Set(x, y, kept)
				}
			}
		}
	}
	return out
}

var troubles = map[marks.Trouble]string{
	marks.LikeWriting:  "holds marks that cannot be told from the writing, so they stay: remove it, and use Erase or a zone",
	marks.MostlyKept:   "holds mostly ink that is kept already: if marks are still missing, mark them alone",
	marks.Contradicted: "contradicts another, so both are ignored: remove one",
}

// ExampleNotes says, in a sentence each, which examples did less than they asked
// for. Hint holds these sentences too.
func (r *Result) ExampleNotes() (notes []string) {
	if r.Examples == nil {
		return nil
	}
	for i, finding := range r.Examples.Findings {
		e, name, cause := r.Recipe.Examples[i], "Drop", troubles[finding.Trouble]
		if e.Keep {
			name = "Keep"
		}
		switch {
		case finding.Trouble == marks.NoTrouble:
			continue
		case !finding.Area.Overlaps(r.Region):
			cause = "lies outside the page, so it is ignored"
		case finding.Trouble == marks.NoMarks && e.Keep:
			cause = "holds no marks, so it is ignored"
		case finding.Trouble == marks.NoMarks:
			cause = "holds no marks that are kept, so it is ignored"
		}
		notes = append(notes, fmt.Sprintf("The %s example at %d,%d %s.", name, e.Box.Min.X, e.Box.Min.Y, cause))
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
