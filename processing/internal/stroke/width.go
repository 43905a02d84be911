// Package stroke estimates how thick the writing on a grey page is.
package stroke

import (
	"context"
	"math"
	"slices"

	"inklift/processing/internal/levels"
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

// Writing describes a page's typical stroke.
type Writing struct {
	Width    float64 // in pixels; at least 1
	Contrast float64 // how much darker than the paper it is, as a share; 0 on a blank page
}

// Width returns the typical stroke width in pixels, which is at least 1.
func Width(ctx context.Context, g *raster.Gray) (float64, error) {
	writing, err := Measure(ctx, g)
	return writing.Width, err
}

// Measure follows a sample of rows and finds their valleys, keeps those as deep
// as the page's writing, and measures each across its narrowest direction at half
// its depth. Stains are few and broad beside strokes, so the medians ignore them.
func Measure(ctx context.Context, g *raster.Gray) (Writing, error) {
	rows := min(max(samplePixels/max(g.W, 1), 24), g.H)
	widths, contrasts := measure(g, strokes(g, rows))
	if err := ctx.Err(); err != nil {
		return Writing{}, err
	}
	if len(widths) < enough && rows < g.H {
		widths, contrasts = measure(g, strokes(g, min(8*rows, g.H)))
	}
	if len(widths) < fewest {
		return Writing{Width: Usual}, nil
	}
	return Writing{Width: max(1, math.Round(10*median(widths))/10), Contrast: median(contrasts)}, nil
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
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
	var depths raster.Histogram
	for _, v := range found {
		depths[v.depth]++
	}
	// Grain is plentiful but shallow, and blots are deep but rare: the writing lies
	// at the depth whose square, times the valleys that reach it, is greatest.
	depth, most, reaching := 0, 0, 0
	for d := 255; d >= least; d-- {
		if reaching += depths[d]; (reaching-1)*d*d > most {
			depth, most = d, (reaching-1)*d*d
		}
	}
	if 4*depth < 5*least {
		return nil // nothing stands clear of the grain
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
	// Even in dense writing the smallest steps are the paper's. They span a level
	// or two, so the quantile is interpolated within its bar.
	const share, deepest = 0.3, 60
	step := steps.Quantile(share)
	smaller, _ := levels.Split(&steps, step-1)
	within := (float64(share*float64(steps.Total())) - smaller.Count) / float64(max(steps[step], 1))
	return min(int(12*(float64(step)-0.5+within)), deepest)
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

// measure returns the widths and contrasts of an even selection of the valleys.
func measure(g *raster.Gray, valleys []valley) (widths, contrasts []float64) {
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
			contrasts = append(contrasts, float64(v.depth)/float64(v.floor+v.depth))
		}
	}
	if 3*len(widths) < min(len(valleys), mostMeasured/2) {
		return nil, nil // only the narrow tail of a page of stains
	}
	return widths, contrasts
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
