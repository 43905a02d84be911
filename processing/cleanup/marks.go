package cleanup

import (
	"context"
	"math"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/region"
	"inklift/processing/internal/window"
	"inklift/processing/raster"
)

const (
	markWindow   = 15 // pixels: a mark is narrower than this on some level of the pyramid
	faintestMark = 3  // grey levels below the paper, after smoothing
	midGrey      = 128

	// Depths in deviations of the grain.
	markDepth = 3 // grain seldom reaches it
	sureDepth = 6 // grain never does

	// corePercent is the part of a mark's depth from which a pixel counts towards its
	// shape, so that the blur around it does not.
	corePercent = 40
)

// markSet holds the patches of one level that are darker than the paper around them.
type markSet struct {
	parts *region.Set
	marks []mark  // one for each part
	grain float64 // the paper's own deviation
}

func (p *pyramid) findMarks(ctx context.Context, level int) (*markSet, error) {
	g := p.levels[level]
	flat := smoothed(g)
	paper, err := closing(ctx, flat, markWindow)
	if err != nil {
		return nil, err
	}
	for i, tone := range paper.Pix {
		flat.Pix[i] += 255 - tone // now marks are dark on an even ground
	}
	counts := p.leafLevels(level, flat)
	ground := counts.Quantile(0.5)
	grain := grainOf(counts)
	parts, err := region.Label(ctx, flat.Threshold(ground-max(faintestMark, int(math.Ceil(markDepth*grain)))))
	if err != nil {
		return nil, err
	}

	marks := make([]mark, parts.Len())
	for run := range parts.Runs() {
		m := &marks[run.Component]
		m.depth = max(m.depth, ground-int(slices.Min(flat.Row(run.Y)[run.From:run.To])))
		m.paper = int(paper.At(run.From, run.Y))
	}
	for run := range parts.Runs() {
		m, corner := &marks[run.Component], parts.Box(run.Component).Min
		for x := run.From; x < run.To; x++ {
			if 100*(ground-int(flat.At(x, run.Y))) >= corePercent*m.depth {
				m.add(x-corner.X, run.Y-corner.Y)
				across := int(flat.At(min(x+1, g.W-1), run.Y)) - int(flat.At(max(x-1, 0), run.Y))
				down := int(flat.At(x, min(run.Y+1, g.H-1))) - int(flat.At(x, max(run.Y-1, 0)))
				m.steepest = max(m.steepest, across*across+down*down)
			}
		}
	}
	return &markSet{parts, marks, grain}, nil
}

// grainOf returns the deviation of the paper from the light half of its levels,
// which writing does not touch.
func grainOf(counts *raster.Histogram) float64 {
	const (
		oneDeviation   = 0.34 // the share of a normal distribution between its median and that
		widestDarkHalf = 4    // grey levels up to which the dark half counts too, for paper that clips at white
	)
	exact := func(share float64) float64 {
		level := counts.Quantile(share)
		below := 0
		for _, count := range counts[:level] {
			below += count
		}
		return float64(level) + (float64(share*float64(counts.Total()))-float64(below))/float64(counts[level])
	}
	return max(exact(0.5+oneDeviation)-exact(0.5), min(exact(0.5)-exact(0.5-oneDeviation), widestDarkHalf))
}

// mark holds the depth of a patch and the moments of its deeper part.
type mark struct {
	depth, paper        int
	steepest            int // squared rise over two pixels
	area, x, y, squares int // the count of pixels, the sums of their coordinates, and of x² + y²
}

func (m *mark) add(x, y int) {
	m.area++
	m.x += x
	m.y += y
	m.squares += x*x + y*y
}

// spread is the moment of inertia over that of a disc of the same area: 1 for a disc,
// and more as a shape gets longer or more open. Each pixel adds 1/6 of its own.
func (m *mark) spread() float64 {
	area, x, y := float64(m.area), float64(m.x), float64(m.y)
	return 2 * math.Pi * (float64(m.squares) - (float64(x*x)+float64(y*y))/area + area/6) / (area * area)
}

// sharpness is how many times steeper the edge is than depth over size: about 1.5
// for a soft spot of any size.
func (m *mark) sharpness(grain float64) float64 {
	return (math.Sqrt(float64(m.steepest))/2 - grain) * math.Sqrt(float64(m.area)) / float64(m.depth)
}

func (m *mark) deep(grain float64) bool {
	return float64(m.depth) >= max(sureDepth*grain, 2*faintestMark)
}

// standsOut reports whether a mark is too deep or too long to be grain.
func (m *mark) standsOut(grain float64) bool {
	const area, spread = 60, 3 // pixels and shape of the shortest faint stroke
	return m.deep(grain) || m.area >= area && m.spread() >= spread
}

// smoothed returns the page under a 3×3 binomial filter.
func smoothed(g *raster.Gray) *raster.Gray {
	out := raster.NewGray(g.W, g.H)
	parallel.Rows(g.H, func(from, to int) {
		sums := make([]uint16, g.W+2)
		for y := from; y < to; y++ {
			above, below := g.Row(max(y-1, 0)), g.Row(min(y+1, g.H-1))
			for x, tone := range g.Row(y) {
				sums[x+1] = uint16(above[x]) + 2*uint16(tone) + uint16(below[x])
			}
			sums[0], sums[g.W+1] = sums[1], sums[g.W]
			row := out.Row(y)
			for x := range row {
				row[x] = uint8((sums[x] + 2*sums[x+1] + sums[x+2] + 8) >> 4)
			}
		}
	})
	return out
}

// closing returns the page without whatever is dark and narrower than size.
// Steps and slopes stay as they are.
func closing(ctx context.Context, g *raster.Gray, size int) (*raster.Gray, error) {
	// With the rim continued outwards, a slope keeps its foot there.
	margin := size / 2
	padded := raster.NewGray(g.W+2*margin, g.H+2*margin)
	for y := range padded.H {
		src, dst := g.Row(min(max(y-margin, 0), g.H-1)), padded.Row(y)
		copy(dst[margin:], src)
		for x := range margin {
			dst[x], dst[padded.W-1-x] = src[0], src[g.W-1]
		}
	}
	closed, err := window.Closing(ctx, padded, size)
	if err != nil {
		return nil, err
	}
	return closed.Crop(padded.Bounds().Inset(margin)), nil
}
