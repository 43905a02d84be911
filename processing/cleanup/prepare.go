package cleanup

import (
	"context"
	"image"

	"inklift/processing/raster"
	"inklift/processing/setting"
)

// Decision is one that was taken automatically.
type Decision struct {
	Setting *setting.Setting // overrides it
	Note    string           // what was done, in a short plain phrase
}

// Prepared is a page that any method can take: dark ink on light paper.
type Prepared struct {
	Gray  *raster.Gray
	Color *raster.Image  // nil if none was given
	Bed   *raster.Bitmap // for Finish; nil if there is none
	Blank bool           // the result is a white page, and no method need run

	Decided   []Decision
	Estimates setting.Values // 0 or 1 for each of Decisions, as applied
}

// Prepare takes each of Decisions that values leaves open, and applies those that
// are on. The colour page may be nil. When none is on, the result shares the inputs.
func Prepare(ctx context.Context, gray *raster.Gray, color *raster.Image, values setting.Values) (*Prepared, error) {
	p := &preparation{Prepared: Prepared{Gray: gray, Color: color}, values: values, applied: map[*setting.Setting]bool{}}
	for _, step := range []func(context.Context) error{p.findLeaf, p.checkBlank, p.restore} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	p.Estimates = setting.Values{}
	for _, s := range Decisions {
		p.Estimates[s.Key] = 0
		if p.applied[s] {
			p.Estimates[s.Key] = 1
			if !values.Has(s) {
				p.Decided = append(p.Decided, Decision{s, notes[s]})
			}
		}
	}
	return &p.Prepared, ctx.Err()
}

var notes = map[*setting.Setting]string{
	Negative:    "Turned a negative",
	Bed:         "Removed the scanner bed",
	Blank:       "Left a blank leaf white",
	Shadow:      "Lifted the shadow of the binding",
	Highlighter: "Dropped highlighter",
	Sparse:      "Evened out a nearly empty leaf",
	Faded:       "Restored faded ink",
}

// preparation is a page on its way through the decisions.
type preparation struct {
	Prepared
	values  setting.Values
	applied map[*setting.Setting]bool
	halved  *sheet
}

// sheet returns the halvings of the page as it is now.
func (p *preparation) sheet() *sheet {
	if p.halved == nil || p.halved.full() != p.Gray {
		p.halved = newSheet(p.Gray, p.Bed)
	}
	return p.halved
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

// findLeaf settles the polarity and the bed, which depend on each other: a dark
// area is a bed or the paper of a negative, and a negative can lie on a black bed,
// in clear film, or both.
func (p *preparation) findLeaf(ctx context.Context) error {
	negative := p.values.On(Negative)
	if !p.values.Has(Negative) {
		negative = p.sheet().polarity().negative()
	}
	if err := p.removeBed(ctx, negative); err != nil {
		return err
	}
	if p.Bed != nil && !p.values.Has(Negative) {
		negative = p.sheet().polarity().negative() // dust on the bed has no say
	}
	if !negative {
		return nil
	}
	p.change(Negative, (*raster.Gray).Invert)
	return p.removeBed(ctx, false)
}

// removeBed covers a dark surround. On what may be a negative, the dark area in
// the middle is the leaf itself.
func (p *preparation) removeBed(ctx context.Context, negative bool) error {
	if p.refused(Bed) {
		return nil
	}
	proof := sharpEdge
	if negative {
		proof = plainEdge
	} else if p.values.On(Bed) && p.Bed == nil {
		proof = anyDarkRim
	}
	bed, err := p.sheet().findBed(ctx, proof)
	if bed == nil || err != nil {
		return err
	}
	if middle := bed.Crop(image.Rect(bed.W/3, bed.H/3, 2*bed.W/3, 2*bed.H/3)); negative && 2*middle.Count() > middle.W*middle.H {
		return nil
	}
	if p.Bed != nil {
		bed = bed.Or(p.Bed)
	}
	p.Bed = bed
	p.change(Bed, func(g *raster.Gray) *raster.Gray { return cover(g, bed) })
	return nil
}

func (p *preparation) checkBlank(ctx context.Context) error {
	if p.values.Has(Blank) {
		p.Blank, p.applied[Blank] = p.values.On(Blank), p.values.On(Blank)
		return nil
	}
	written, err := p.sheet().hasWriting(ctx)
	if written || err != nil {
		return err
	}
	// One faint mark may be too little to have shown that a dark leaf is a negative.
	if !p.applied[Negative] && p.sheet().small().Histogram().Quantile(0.5) < 128 {
		if written, err = newSheet(p.Gray.Invert(), p.Bed).hasWriting(ctx); err != nil {
			return err
		}
		if written && !p.refused(Negative) {
			p.change(Negative, (*raster.Gray).Invert)
		}
	}
	p.Blank, p.applied[Blank] = !written, !written
	return nil
}

// restore evens out what would make a simple method lose ink.
func (p *preparation) restore(ctx context.Context) error {
	if p.Blank {
		return nil
	}
	if !p.refused(Shadow) {
		if shadow := p.sheet().findShadow(p.values.On(Shadow)); shadow != nil {
			p.change(Shadow, shadow.lift)
		}
	}
	if !p.refused(Highlighter) {
		plain, err := withoutHighlighter(ctx, p.Gray, p.Color, p.values.On(Highlighter))
		if err != nil {
			return err
		}
		if plain != nil {
			p.Gray, p.applied[Highlighter] = plain, true
		}
	}
	if p.values.On(Sparse) || !p.refused(Sparse) && p.sheet().isSparse() {
		marks, err := p.sheet().everyMark(ctx)
		if err != nil {
			return err
		}
		p.change(Sparse, func(g *raster.Gray) *raster.Gray { return onPlainPaper(g, marks) })
	}
	if !p.refused(Faded) {
		if table := p.sheet().fadedTable(p.values.On(Faded)); table != nil {
			p.change(Faded, func(g *raster.Gray) *raster.Gray { return g.Map(table) })
		}
	}
	return nil
}
