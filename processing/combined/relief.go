package combined

import (
	"context"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

const (
	leastGrain   = 0.8 // the slope that rounding to whole levels leaves on any paper
	leastWriting = 6   // writing is taken to be at least this many times steeper than the grain
	usualWriting = 13  // and is usually this many
	firmShare    = 0.6 // of the writing's slope
)

// relief is the normalized page seen as a landscape, in which ink is a valley
// with steep banks, and show-through and stains are gentle hollows.
type relief struct {
	page   *raster.Gray
	paper  int // the level that depths are measured from
	step   int // the spacing of samples, which grows with the writing
	slopes *raster.Gray
	inside *raster.Bitmap // the dark side of every edge
	firm   *raster.Bitmap // beside an edge nearly as steep as the writing's

	sharpness float64 // of the page's writing: its slope over its depth
	bar       float64 // the slope that parts ink from other marks
}

func newRelief(ctx context.Context, page *raster.Gray, otsu *raster.Bitmap, t tones, scale float64) (*relief, error) {
	r := &relief{page: page, paper: t.paper, step: int(math.Round(scale))}
	cell := int(math.Round(2 * scale))
	slopes, edgeLevels, err := traceSlopes(ctx, page, cell)
	if err != nil {
		return nil, err
	}
	r.slopes, r.inside = slopes, grow(page.Threshold(t.faint), r.step)
	if err := r.trimToEdges(ctx, r.inside, edgeLevels, cell); err != nil {
		return nil, err
	}

	r.measureWriting(otsu, leastGrain*t.gain/scale)
	return r, ctx.Err()
}

// measureWriting learns from the outlines of otsu what the page's writing is like.
func (r *relief) measureWriting(otsu *raster.Bitmap, smoothest float64) {
	// Each point counts by its slope, so that the writing outweighs a larger
	// amount of show-through.
	var weights, slopes, depths int
	for _, row := range r.banksAlong(sampleRows(morph.Contour(otsu))) {
		for _, b := range row {
			slope, depth := int(b.slope), int(b.depth)
			weights, slopes, depths = weights+slope, slopes+slope*slope, depths+slope*depth
		}
	}
	r.sharpness = float64(slopes+1) / float64(depths+1)
	grain := max(grainOf(histogramUnder(r.slopes, sampleRows(grow(otsu, 2*r.step).Invert()))), smoothest)
	writing := max(float64(slopes)/float64(weights+1), leastWriting*grain)

	// Ink is at least half as steep as the writing, and less on smooth paper.
	r.bar = writing / 2 * math.Sqrt(math.Sqrt(usualWriting*grain/writing))
	r.firm = grow(r.slopes.Threshold(int(firmShare*writing)).Invert(), 2*r.step)
}

// grainOf returns the median slope of bare paper. It goes by the lower quartile,
// which the flanks of close-set strokes do not reach.
func grainOf(counts *raster.Histogram) float64 {
	const medianOverQuartile = 1.55 // in Rayleigh's distribution
	rest := float64(counts.Total()) / 4
	for level, count := range counts {
		if count > 0 && float64(count) >= rest {
			return medianOverQuartile * (float64(level) + rest/float64(count))
		}
		rest -= float64(count)
	}
	return 0
}

// grow dilates n times.
func grow(b *raster.Bitmap, n int) *raster.Bitmap {
	for range n {
		b = morph.Dilate(b)
	}
	return b
}

// outline sums the squared slopes and depths along a component's contour.
type outline struct {
	length         int32
	slopes, depths float32
}

func (o *outline) add(banks []bank) {
	slopes, depths := o.slopes, o.depths
	for _, b := range banks {
		slopes += float32(int(b.slope) * int(b.slope))
		depths += float32(int(b.depth) * int(b.depth))
	}
	o.length, o.slopes, o.depths = o.length+int32(len(banks)), slopes, depths
}

// outlines measures contour, all of which must lie within the components. Its
// second half takes only one core, so other tasks may be given to run meanwhile.
func (r *relief) outlines(components *region.Set, contour *raster.Bitmap, meanwhile ...func()) []outline {
	rows, sums := r.banksAlong(contour), make([]outline, components.Len())
	addUp := func() { // in reading order, because the sums are rounded
		for y, banks := range rows {
			for i, pixels := range components.Shares(contour, y) {
				sums[i].add(banks[:pixels])
				banks = banks[pixels:]
			}
		}
	}
	parallel.Do(append([]func(){addUp}, meanwhile...)...)
	return sums
}

// judge returns an outline's slope against the bar, and its sharpness against
// the writing's. Noise is sharper than any pen, so more than that earns little.
func (r *relief) judge(o outline) (steepness, sharpness float64) {
	if o.length == 0 {
		return 0, 0
	}
	return math.Sqrt(float64(o.slopes)/float64(o.length)) / r.bar,
		min(math.Sqrt(float64(o.slopes)/float64(o.depths))/r.sharpness, 1.1)
}
