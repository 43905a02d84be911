package cleanup

import (
	"context"

	"inklift/processing/internal/leaf"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// findLeaf settles the polarity and the outline, which depend on each other:
// writing is told from the surround by its polarity, and the surround must have
// no say in that.
func (p *preparation) findLeaf(ctx context.Context) error {
	auto, whole := !p.values.Has(Negative), p.pyramid()
	votes := whole.polarity()
	light := votes.favoursLight(nil)
	negative := p.values.On(Negative) || auto && light
	found, bed, err := p.surround(ctx, negative, light)
	if err != nil {
		return err
	}
	if auto && negative && bed == nil {
		// The light specks may be dust on the bed around a nearly empty leaf.
		other, otherBed, err := p.surround(ctx, false, false)
		if err != nil {
			return err
		}
		if otherBed != nil && !votes.favoursLight(otherBed) {
			found, bed, negative = other, otherBed, false
		}
	}
	if light = votes.favoursLight(bed); auto && negative != (light && votes.isNegative(bed)) {
		negative = !negative
		if found, bed, err = p.surround(ctx, negative, light); err != nil {
			return err
		}
	}
	if negative {
		p.change(Negative, (*raster.Gray).Invert)
	}
	if p.Unsure = found.Unsure; bed != nil {
		p.Bed, p.Outline = bed, found.Outline
		sample := paperSample(p.Gray, bed)
		p.change(Bed, func(g *raster.Gray) *raster.Gray { return cover(g, bed, sample) })
	}
	return nil
}

// surround returns the leaf, and the mask of all else, which is nil if there is none.
func (p *preparation) surround(ctx context.Context, negative, lightStrokes bool) (leaf.Result, *raster.Bitmap, error) {
	if p.refused(Bed) {
		return leaf.Result{}, nil, nil
	}
	scan := p.Color
	if scan == nil {
		scan = raster.NewImage(p.Gray)
	}
	found, err := leaf.Find(ctx, scan, leaf.Options{Negative: negative, Reversed: lightStrokes && !negative, Insist: p.values.On(Bed), Map: p.known.Map})
	if p.known.Outline != nil {
		found.Outline, found.Unsure = p.known.Outline, nil
	}
	if found.Outline == nil || err != nil {
		return found, nil, err
	}
	bed := found.Surround(p.Gray.W, p.Gray.H)
	if !negative && p.known.Outline == nil {
		bed, err = withSlivers(ctx, p.Gray, bed)
	}
	return found, bed, err
}

// withSlivers adds the tips of the black wedges beside a crooked leaf, which are
// too thin to show on a reduced copy.
func withSlivers(ctx context.Context, g *raster.Gray, bed *raster.Bitmap) (*raster.Bitmap, error) {
	const (
		lightestBed = 70  // grey level
		sliverParts = 700 // a sliver is at most this part of the width and the height together
		blur        = 2   // pixels
	)
	rim := g.Threshold(lightestBed)
	rim.Fill(g.Bounds().Inset(max((g.W+g.H)/sliverParts, 1)), false)
	slivers, err := region.Touching(ctx, rim, bed)
	if err != nil {
		return nil, err
	}
	return bed.Or(dilate(slivers.AndNot(bed), blur)), nil
}
