package spread

import (
	"slices"

	"inklift/processing/raster"
)

const (
	longestSide = 1200 // pixels; a scan is halved until it fits, and all lengths below count these pixels
	bands       = 48   // horizontal strips, each about a line of text high
	grain       = 6    // grey levels by which plain paper varies from row to row
)

// grid describes a reduced scan by band and column.
type grid struct {
	w, h     int
	tone     [bands][]float32 // the mean grey level
	activity [bands][]float32 // the mean change from row to row: high on writing, low on paper and on upright lines
}

func newGrid(g *raster.Gray) *grid {
	cells := &grid{w: g.W, h: g.H}
	var skew float64 // the third moment of the pixels about their cells' tones
	for b := range bands {
		top, bottom := b*g.H/bands, (b+1)*g.H/bands
		tone, activity := make([]float32, g.W), make([]float32, g.W)
		for y := top; y < bottom; y++ {
			above, row, below := g.Row(max(y-1, 0)), g.Row(y), g.Row(min(y+1, g.H-1))
			for x, level := range row {
				down, across := abs(int(below[x])-int(above[x])), abs(int(row[min(x+1, g.W-1)])-int(row[max(x-1, 0)]))
				tone[x] += float32(level)
				activity[x] += float32(max(down-across/2-grain, 0)) // a slanted line changes downwards too, but less than across
			}
		}
		for x := range tone {
			tone[x] /= float32(bottom - top)
			activity[x] /= float32(bottom - top)
		}
		for y := top; y < bottom && b >= bands/4 && b < 3*bands/4; y++ {
			for x := g.W / 4; x < 3*g.W/4; x++ {
				d := float64(float32(g.At(x, y)) - tone[x])
				skew += float64(d * d * d)
			}
		}
		cells.tone[b], cells.activity[b] = tone, activity
	}
	if skew > 0 && cells.medianTone(g.W/4, 3*g.W/4) < 128 { // light writing on a dark ground: a negative
		for _, tones := range cells.tone {
			for x, tone := range tones {
				tones[x] = 255 - tone
			}
		}
	}
	return cells
}

// medianTone returns the usual tone of some columns, in the middle half of the bands.
func (g *grid) medianTone(from, to int) float32 {
	from, to = min(max(from, 0), g.w-1), min(max(to, 1), g.w)
	var tones []float32
	for _, band := range g.tone[bands/4 : 3*bands/4] {
		tones = append(tones, band[from:max(to, from+1)]...)
	}
	return quantile(tones, 0.5)
}

// quantile sorts values.
func quantile(values []float32, share float64) float32 {
	slices.Sort(values)
	return values[int(share*float64(len(values)-1))]
}

// mean returns the mean of values[from:to], with both ends kept inside.
func mean(values []float32, from, to int) float32 {
	from = min(max(from, 0), len(values)-1)
	to = min(max(to, from+1), len(values))
	var sum float32
	for _, v := range values[from:to] {
		sum += v
	}
	return sum / float32(to-from)
}

// smoothed returns the means over radius values on either side.
func smoothed(values []float32, radius int) []float32 {
	out := make([]float32, len(values))
	for x := range out {
		out[x] = mean(values, x-radius, x+radius+1)
	}
	return out
}

func abs[T int | float32 | float64](v T) T { return max(v, -v) }
