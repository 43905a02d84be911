package cleanup

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// isSparse reports whether the leaf is even paper with very little on it. There a
// method that expects ink and paper in some proportion takes the grain for ink.
func (s *sheet) isSparse() bool {
	const mostMarked = 0.02
	level := len(s.levels) - 1
	g := s.levels[level]
	paper := newPaperMap(g, nil)
	// A picture or a dark stain must not be taken for paper and whitened.
	if tones := paper.cells.Histogram(); 10*tones.Quantile(0) < 7*tones.Quantile(1) {
		return false
	}
	const ground = 128
	counts := s.leafLevels(level, paper.evened(g, ground))
	return counts.Quantile(mostMarked) > ground-max(6, 4*roughness(g))
}

// everyMark returns whatever stands out from the grain, at any size and with a
// margin, except for pale spots that lie far from any writing.
func (s *sheet) everyMark(ctx context.Context) (*raster.Bitmap, error) {
	full := s.full()
	all := raster.NewBitmap(full.W, full.H)
	for level := range s.levels {
		found, err := s.findMarks(ctx, level)
		if err != nil {
			return nil, err
		}
		written := found.parts.Keep(func(i int) bool { return found.marks[i].written(found.grain) })
		beside := found.parts.Overlap(dilate(written, max(64>>level, 4)))
		kept := found.parts.Keep(func(i int) bool {
			m := &found.marks[i]
			return m.standsOut(found.grain) && (beside[i] > 0 || m.inky() || !m.deep(found.grain))
		})
		all = all.Or(enlarge(kept, 1<<level, full.W, full.H))
	}
	return dilate(all, 2), nil
}

// onPlainPaper returns the marks of a page on paper of one tone.
func onPlainPaper(g *raster.Gray, marks *raster.Bitmap) *raster.Gray {
	paper := newPaperMap(g, marks)
	tone := uint8(paper.cells.Histogram().Quantile(0.5))
	out, empty := paper.evened(g, int(tone)), marks.Invert()
	parallel.Rows(g.H, func(from, to int) {
		for y := from; y < to; y++ {
			row := out.Row(y)
			eachSet(empty.Row(y), func(x int) { row[x] = tone })
		}
	})
	return out
}
