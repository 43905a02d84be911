package cleanup

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
)

// evenSparse takes the grain off a leaf of even paper with very little on it. There a
// method that expects ink and paper in some proportion takes the grain for ink.
func (p *preparation) evenSparse(ctx context.Context) error {
	insist := p.values.On(Sparse)
	if p.refused(Sparse) || !insist && !p.pyramid().isSparse() {
		return nil
	}
	marks := raster.NewBitmap(p.Gray.W, p.Gray.H)
	if p.known.Map != nil {
		marks = p.known.Map.Pixels(p.known.Map.Cells(pagemap.Forwards))
	}
	for plane := range p.eachPyramid {
		if solid, err := plane.hasSolid(ctx); solid && !insist || err != nil {
			return err
		}
		found, err := plane.everyMark(ctx)
		if err != nil {
			return err
		}
		marks = marks.Or(found)
	}
	p.change(Sparse, func(g *raster.Gray) *raster.Gray { return onPlainPaper(g, marks) })
	return nil
}

func (p *pyramid) isSparse() bool {
	const (
		mostMarked   = 0.02 // share of the leaf: a few lines
		darkestPaper = 70   // percent of the lightest: anything darker is a picture or a stain
		leastDepth   = 6    // grey levels from which a pixel counts as marked
		grainDepth   = 4    // times the roughness, if that is more
	)
	level := p.coarsest()
	g := p.levels[level]
	paper := newPaperMap(g, nil)
	if tones := paper.cells.Histogram(); 100*tones.Quantile(0) < darkestPaper*tones.Quantile(1) {
		return false
	}
	counts := p.leafLevels(level, paper.evened(g, midGrey))
	return counts.Quantile(mostMarked) > midGrey-max(leastDepth, grainDepth*roughness(g))
}

// everyMark returns whatever stands out from the grain, at any size and with a
// margin, except for pale spots that lie far from any writing.
func (p *pyramid) everyMark(ctx context.Context) (*raster.Bitmap, error) {
	const (
		dotDistance = 64 // pixels of the page from a letter to its dot or accent
		leastReach  = 4  // pixels of a level, likewise
		margin      = 2  // pixels of the page, for the blurred rim of a stroke
	)
	full := p.full()
	all := raster.NewBitmap(full.W, full.H)
	for level := range p.levels {
		found, err := p.findMarks(ctx, level)
		if err != nil {
			return nil, err
		}
		written := found.parts.Keep(func(i int) bool { return found.marks[i].written(found.grain) })
		beside := found.parts.Overlap(dilate(written, max(dotDistance>>level, leastReach)))
		kept := found.parts.Keep(func(i int) bool {
			m := &found.marks[i]
			return m.standsOut(found.grain) && (beside[i] > 0 || m.inky() || !m.deep(found.grain))
		})
		all = all.Or(morph.Enlarge(kept, 1<<level, full.W, full.H))
	}
	return dilate(all, margin), nil
}

// onPlainPaper returns the marks of a page on paper of one tone.
func onPlainPaper(g *raster.Gray, marks *raster.Bitmap) *raster.Gray {
	paper := newPaperMap(g, marks)
	tone := uint8(paper.cells.Histogram().Quantile(0.5))
	out, empty := paper.evened(g, int(tone)), marks.Invert()
	parallel.Rows(g.H, func(from, to int) {
		for y := from; y < to; y++ {
			row := out.Row(y)
			morph.EachSet(empty.Row(y), func(x int) { row[x] = tone })
		}
	})
	return out
}
