// Package stroke estimates how thick the writing on a grey page is.
package stroke

import (
	"cmp"
	"context"
	"math"
	"slices"

	"inklift/processing/raster"
)

// Usual is the width reported for a page without strokes: a pen at 300 dpi.
const Usual = 5.0

const (
	samplePixels = 120_000 // read at the first try
	enough       = 60      // strokes that make a sample; with fewer, more rows are read
	fewest       = 5       // strokes below which a page counts as blank
	mostMeasured = 1000
	widest       = 160 // anything broader is a stain, a picture or a shadow
	shallowest   = 6   // grey levels
)

// Width returns the typical stroke width in pixels, which is at least 1.
//
// It follows a sample of rows and finds their valleys, keeps those as deep as
// the page's writing, and measures each across its narrowest direction at half
// its depth. Stains are few and broad beside strokes, so the median ignores them.
func Width(ctx context.Context, g *raster.Gray) (float64, error) {
	if len(g.Pix) == 0 {
		return Usual, ctx.Err()
	}
	rows := min(max(samplePixels/g.W, 24), g.H)
	widths := measure(g, strokes(g, rows))
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	if len(widths) < enough && rows < g.H {
		widths = measure(g, strokes(g, min(8*rows, g.H)))
	}
	if len(widths) < fewest {
		return Usual, nil
	}
	slices.Sort(widths)
	return max(1, math.Round(10*widths[len(widths)/2])/10), nil
}

// valley is a dip along a row.
type valley struct {
	x, y         int
	floor, depth int // depth is measured from the lower of its two banks
}

// strokes returns the valleys of the sampled rows that are likely to be writing.
func strokes(g *raster.Gray, rows int) []valley {
	sample := make([]int, rows)
	for i := range sample {
		// Uneven steps cannot fall in time with the lines of text.
		from, to := i*g.H/rows, (i+1)*g.H/rows
		sample[i] = from + (i*618%1000)*(to-from)/1000
	}
	least := max(shallowest, noiseDepth(g, sample))
	var found []valley
	for _, y := range sample {
		found = appendValleys(found, g.Row(y), y, least)
	}
	slices.SortStableFunc(found, func(a, b valley) int { return cmp.Compare(b.depth, a.depth) })
	depth, most := 0, 0
	for i, v := range found {
		if energy := i * v.depth * v.depth; energy > most {
			depth, most = v.depth, energy
		}
	}
	found = found[:0]
	for _, y := range sample {
		found = appendValleys(found, g.Row(y), y, max(least, depth*2/3))
	}
	return found
}

// noiseDepth returns a depth that the grain of the paper seldom reaches.
func noiseDepth(g *raster.Gray, sample []int) int {
	var steps raster.Histogram
	for _, y := range sample {
		row := g.Row(y)
		for x := 3; x < len(row); x += 3 {
			steps[max(row[x], row[x-3])-min(row[x], row[x-3])]++
		}
	}
	return min(5*steps.Quantile(0.5), 60)
}

// appendValleys adds the dips of a row that fall and rise again by least or more.
func appendValleys(found []valley, row []uint8, y, least int) []valley {
	var open valley
	bank := -1 // the level before the open valley
	for x := 0; x < len(row); {
		peak := int(row[x])
		for ; x < len(row) && int(row[x]) > peak-least; x++ {
			peak = max(peak, int(row[x]))
		}
		if bank >= 0 {
			open.depth = min(bank, peak) - open.floor
			found = append(found, open)
		}
		open, bank = valley{y: y, floor: peak}, peak
		for ; x < len(row) && int(row[x]) < open.floor+least; x++ {
			if int(row[x]) < open.floor {
				open.x, open.floor = x, int(row[x])
			}
		}
	}
	return found
}

// measure returns the widths of an even selection of the valleys.
func measure(g *raster.Gray, valleys []valley) []float64 {
	var widths []float64
	for i := 0; i < len(valleys); i += 1 + len(valleys)/mostMeasured {
		v, width := valleys[i], float64(widest)
		for _, way := range [...]struct {
			dx, dy int
			step   float64
		}{{1, 0, 1}, {0, 1, 1}, {1, 1, math.Sqrt2}, {1, -1, math.Sqrt2}} {
			width = min(width, way.step*(v.toBank(g, way.dx, way.dy, width)+v.toBank(g, -way.dx, -way.dy, width)))
		}
		if width < widest {
			widths = append(widths, width)
		}
	}
	return widths
}

// toBank returns the steps from the valley's floor to half its depth, or limit
// if the page or the limit comes first.
func (v valley) toBank(g *raster.Gray, dx, dy int, limit float64) float64 {
	half, last := v.floor+(v.depth+1)/2, v.floor
	x, y := v.x+dx, v.y+dy
	for steps := 0.0; steps < limit && x >= 0 && y >= 0 && x < g.W && y < g.H; steps++ {
		level := int(g.At(x, y))
		if level >= half {
			return steps + float64(half-last)/float64(level-last)
		}
		last, x, y = level, x+dx, y+dy
	}
	return limit
}
