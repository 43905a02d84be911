package cleanup

import (
	"context"
	"slices"

	"inklift/processing/raster"
)

func (p *preparation) checkBlank(ctx context.Context) error {
	if p.values.Has(Blank) {
		p.Blank, p.applied[Blank] = p.values.On(Blank), p.values.On(Blank)
		return nil
	}
	if p.known.Map != nil && p.known.Map.HasWriting(p.Bed) {
		return nil
	}
	for plane := range p.eachPyramid {
		if written, err := plane.hasWriting(ctx); written || err != nil {
			return err
		}
		if solid, err := plane.hasSolid(ctx); solid || err != nil {
			return err
		}
	}
	// One faint mark may be too little to have shown that a dark leaf is a negative.
	if !p.applied[Negative] && p.pyramid().small().Histogram().Quantile(0.5) < midGrey {
		written, err := newPyramid(p.Gray.Invert(), p.Bed).hasWriting(ctx)
		if written && !p.refused(Negative) {
			p.change(Negative, (*raster.Gray).Invert)
		}
		if written || err != nil {
			return err
		}
	}
	p.Blank, p.applied[Blank] = true, true
	return nil
}

// hasWriting reports whether anything on the leaf could be writing. A written page
// shows that on its smallest level; only an empty one is searched to the end.
func (p *pyramid) hasWriting(ctx context.Context) (bool, error) {
	for level := range slices.Backward(p.levels) {
		found, err := p.findMarks(ctx, level)
		if err != nil {
			return false, err
		}
		if slices.ContainsFunc(found.marks, func(m mark) bool { return m.written(found.grain) }) {
			return true, nil
		}
	}
	return false, nil
}

// hasSolid reports whether the leaf has an area that is too broad for a mark and
// ends sharply: a box, a band or a picture. Stains and shadows fade.
func (p *pyramid) hasSolid(ctx context.Context) (bool, error) {
	const (
		reach        = 2              // pixels each way within which a printed edge is crossed
		farReach     = 3 * reach      // pixels each way over which a stain goes on fading
		sharpPercent = 67             // of the change over farReach that a printed edge makes within reach
		faintestStep = 14             // grey levels: a tint of a few percent
		shortestEdge = 4 * markWindow // pixels: one side of the smallest solid, four deep
	)
	level := p.coarsest()
	g, err := closing(ctx, p.levels[level], markWindow)
	if err != nil {
		return false, err
	}
	steep := 0
	for y := farReach; y < g.H-farReach; y++ {
		for x := farReach; x < g.W-farReach; x++ {
			for _, step := range [2]int{1, g.W} {
				i := y*g.W + x
				near, far := abs(int(g.Pix[i+reach*step])-int(g.Pix[i-reach*step])), abs(int(g.Pix[i+farReach*step])-int(g.Pix[i-farReach*step]))
				if near >= faintestStep && 100*near >= sharpPercent*far && p.onLeaf(level, x, y) {
					steep++
				}
			}
		}
	}
	return steep >= shortestEdge, nil
}

// Areas of marks, in pixels of the level on which they were found.
const (
	largestDust   = 12  // anything smaller is dust, or is found on a finer level
	largestSpeck  = 24  // a dark round mark from this size is a full stop or a blot
	smallestShape = 100 // under this, grain decides how sharp an edge looks
)

// Spreads of marks, as mark.spread gives them.
const (
	notQuiteRound = 1.05 // a bold 0 or 8 whose counters have filled in
	oblong        = 1.2  // the same, too small for its edge to be judged
	figure        = 2    // a small letter
	stroke        = 3.5  // longer than any spot of foxing
	longStroke    = 5    // longer than grain clumps by chance
)

// written reports whether a mark is shaped like a stroke, has a stroke's sharp
// edge or is as dark as ink. Foxing is round, soft and pale, and dust is tiny.
func (m *mark) written(grain float64) bool {
	const (
		clearOfGrain = 10               // deviations of the grain, from which an edge can be judged
		shallowest   = 4 * faintestMark // grey levels, likewise
		inkSharpness = 2.6              // well above the 1.5 of a soft spot
	)
	switch {
	case m.area < largestDust || !m.standsOut(grain):
		return false
	case !m.deep(grain):
		return m.spread() >= longStroke
	case m.inky():
		return m.area >= largestSpeck || m.spread() >= oblong
	case m.area < smallestShape && float64(m.depth) < clearOfGrain*grain && m.spread() >= figure:
		return true
	default:
		return m.spread() >= stroke || m.spread() >= notQuiteRound && m.depth >= shallowest && m.sharpness(grain) >= inkSharpness
	}
}

// inky reports whether a mark takes a third of the paper's light, as foxing does not.
func (m *mark) inky() bool {
	const shallowest = 20 // grey levels, for very dark paper
	return 3*m.depth >= m.paper && m.depth >= shallowest
}
