package spread

import (
	"math"
	"slices"
)

const (
	steepest = 0.18 // the tangent of the most that a gutter slants, about 10°

	// The depths, in grey levels, at which a valley counts as half certain.
	lineDepth   = 3
	shadowDepth = 12

	quietActivity = 1.5 // at which a cell counts as half written on
	stepWeight    = 0.2 // of a step between two tones, against a valley as deep
)

// The distances, in pixels, at which the paper is compared with a line and with a shadow.
var (
	lineReaches   = []int{2, 4}
	shadowReaches = []int{8, 20}
)

// evidence says for each cell how much it looks like a fold, from 0 to 1.
type evidence struct {
	line, shadow [bands][]float32
	written      [bands][]float32 // how much it looks like writing instead
}

func newEvidence(g *grid) *evidence {
	e := &evidence{}
	for b := range bands {
		activity := smoothed(g.activity[b], 2)
		e.written[b] = make([]float32, g.w)
		for x, a := range activity {
			e.written[b][x] = saturate(a*a, quietActivity*quietActivity)
		}
		e.line[b] = valleys(g.tone[b], e.written[b], lineReaches, lineDepth)
		e.shadow[b] = valleys(g.tone[b], e.written[b], shadowReaches, shadowDepth)
	}
	return e
}

// saturate rises from 0 towards 1, and is a half where v equals half.
func saturate(v, half float32) float32 { return v / (v + half) }

// valleys finds the columns of a band that are darker than both sides, and not written on.
func valleys(tones, written []float32, reaches []int, halfDepth float32) []float32 {
	const noise = 0.5 // grey levels, in the mean of a cell
	found := make([]float32, len(tones))
	for _, reach := range reaches {
		smooth := smoothed(tones, reach/4)
		for x := reach; x < len(tones)-reach; x++ {
			left, right := smooth[x-reach], smooth[x+reach]
			depth := min(left, right) - smooth[x]
			if max(written[x-reach], written[x+reach]) < likely { // beside writing, any margin is a step
				depth = max(depth, float32(stepWeight*abs(left-right)))
			}
			found[x] = max(found[x], saturate(max(depth-noise, 0), halfDepth)*(1-written[x]))
		}
	}
	return found
}

// line is a straight cut through the grid.
type line struct {
	x    int // at half height
	lean int // pixels to the right at the bottom, and to the left at the top
}

func (l line) at(band int) int {
	return l.x + int(math.Round(float64(l.lean*(2*band+1-bands))/bands))
}

// along returns a line's values, band by band, each the highest within play pixels of it.
func (l line) along(cells *[bands][]float32, play int) []float32 {
	values := make([]float32, bands)
	for b, band := range cells {
		x := min(max(l.at(b), 0), len(band)-1)
		values[b] = slices.Max(band[max(x-play, 0):min(x+play+1, len(band))])
	}
	return values
}

// strongest returns, for each column from first to last, the lean and the mean
// score of the best line through it at half height.
func strongest(cells *[bands][]float32, first, last, height int) (leans []int, scores []float32) {
	const leanCost = 0.02 // of the steepest line, so that an upright one wins a tie
	leans, scores = make([]int, last-first+1), slices.Repeat([]float32{-math.MaxFloat32}, last-first+1)
	sums, most := make([]float32, len(scores)), max(int(steepest*float64(height)/2), 1)
	for lean := -most; lean <= most; lean++ {
		clear(sums)
		for b, band := range cells {
			start := line{first, lean}.at(b)
			for i := max(-start, 0); i < min(len(sums), len(band)-start); i++ {
				sums[i] += band[start+i]
			}
		}
		for i, sum := range sums {
			if score := sum/bands - leanCost*float32(abs(lean))/float32(most); score > scores[i] {
				leans[i], scores[i] = lean, score
			}
		}
	}
	return leans, scores
}
