package cleanup

import (
	"context"
	"image"

	"inklift/processing/note"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Decision is one that was taken automatically.
type Decision struct {
	Setting *setting.Setting // overrides it
	Note    note.Note
}

// Prepared is a page that any method can take: dark ink on light paper.
type Prepared struct {
	Gray  *raster.Gray
	Color *raster.Image  // nil if none was given
	Bed   *raster.Bitmap // all that is not the leaf, for ClearMargins; nil if there is none
	Blank bool           // the result is a white page, and no method need run

	// Outline is the polygon around the leaf, or around both pages of a spread, whose
	// gutter is in Bed too. Its points are corners of pixels. It is nil if Bed is.
	Outline []image.Point
	// Unsure holds strips along the sides that may be surround, but were left alone
	// because they may hold writing or a picture.
	Unsure []image.Rectangle

	Decided   []Decision
	Estimates setting.Values // 0 or 1 for each of Decisions, as applied
}

// Known is what the caller knows of a page already. Both parts may be nil.
type Known struct {
	// Map keeps the decisions from removing writing that reads forwards.
	Map *pagemap.Map
	// Outline is taken for the leaf's if it has three points or more, unless Bed is off. It may reach past the page.
	Outline []image.Point
}

// Prepare takes each of Decisions that values leaves open, and applies those that
// are on. The colour page may be nil. When none is on, the result shares the inputs.
func Prepare(ctx context.Context, gray *raster.Gray, color *raster.Image, values setting.Values, known Known) (*Prepared, error) {
	if len(known.Outline) < 3 {
		known.Outline = nil
	}
	p := &preparation{Prepared: Prepared{Gray: gray, Color: color}, values: values, known: known, applied: map[*setting.Setting]bool{}}
	for _, step := range []func(context.Context) error{p.findLeaf, p.checkBlank, p.liftShadow, p.dropHighlighter, p.evenSparse, p.restoreFaded} {
		if p.Blank {
			break
		}
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	p.Estimates = setting.Values{}
	for _, s := range Decisions {
		p.Estimates[s.Key] = 0
		if p.applied[s] {
			p.Estimates[s.Key] = 1
			if !values.Has(s) && (s != Bed || known.Outline == nil) {
				p.Decided = append(p.Decided, Decision{s, note.Note{Kind: notes[s]}})
			}
		}
	}
	prepared := p.Prepared // a pointer into p would keep its pyramid alive
	return &prepared, ctx.Err()
}

var notes = map[*setting.Setting]note.Kind{
	Negative: note.Negative, Bed: note.Bed, Blank: note.Blank, Shadow: note.Shadow,
	Highlighter: note.Highlighter, Sparse: note.Sparse, Faded: note.Faded,
}

// preparation is a page on its way through the decisions.
type preparation struct {
	Prepared
	values  setting.Values
	known   Known
	applied map[*setting.Setting]bool
	halved  *pyramid
}

// pyramid returns the halvings of the grey page as it is now.
func (p *preparation) pyramid() *pyramid {
	if p.halved == nil || p.halved.full() != p.Gray {
		p.halved = newPyramid(p.Gray, p.Bed)
	}
	return p.halved
}

// eachPyramid yields the pyramid of the grey page and then of each colour, since
// yellow or pale blue writing hardly shows in grey.
func (p *preparation) eachPyramid(yield func(*pyramid) bool) {
	if !yield(p.pyramid()) || p.Color == nil {
		return
	}
	for _, plane := range p.Color.Planes {
		if plane != p.Gray && !yield(newPyramid(plane, p.Bed)) {
			return
		}
	}
}

// refused reports whether the user turned a decision off.
func (p *preparation) refused(s *setting.Setting) bool { return p.values.Has(s) && !p.values.On(s) }

// change applies a decision to the grey page and to each colour alike.
func (p *preparation) change(s *setting.Setting, apply func(*raster.Gray) *raster.Gray) {
	p.applied[s] = true
	before := p.Gray
	p.Gray = apply(before)
	if p.Color != nil {
		p.Color = p.Color.EachPlane(func(plane *raster.Gray) *raster.Gray {
			if plane == before {
				return p.Gray
			}
			return apply(plane)
		})
	}
}
