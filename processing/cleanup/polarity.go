package cleanup

import (
	"image"
	"math"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

const (
	voteTile  = 40  // pixels: the side of the squares that vote, which hold a few letters
	voteReach = 5   // pixels from a stroke's centre to the paper on either side
	fineVotes = 100 // tiles sampled on a level finer than the overview, for speed

	tileMajority = 3 // times by which one polarity must outweigh the other in a tile
	pageMajority = 2 // times by which light must outweigh dark, since most pages are positives
)

// In grey levels.
const (
	leastGrain   = 3  // what compression adds to the smoothest paper
	widestGrain  = 8  // between a quartile and the median; more is writing
	lightScratch = 20 // by which fibres and scratches stand out from the lightest paper
	otherPaper   = 60 // by which a margin is lighter than a dark picture or box
)

// vote is the evidence of one tile.
type vote struct {
	dark, light int         // for strokes of each kind
	ground      int         // the median grey level
	floor       int         // the grey level of its darker part
	peak        int         // grey levels by which its lightest stroke stands out
	middle      image.Point // in pixels of the page
	whole       bool        // from the overview, where every tile votes
}

// onLeaf reports whether a tile lies outside a surround, which may be nil.
func (v vote) onLeaf(bed *raster.Bitmap) bool { return bed == nil || !bed.At(v.middle.X, v.middle.Y) }

// polarity is the votes of a page, at every size of writing. The overall brightness
// has no say: paper can be dark, and a leaf can be small on a black bed.
type polarity []vote

func (p *pyramid) polarity() polarity {
	var all polarity
	for level, g := range p.levels {
		inner := g.Bounds().Inset(voteReach)
		columns, rows := (inner.Dx()+voteTile-1)/voteTile, (inner.Dy()+voteTile-1)/voteTile
		stride := 1
		if level < p.overview {
			stride = max(int(math.Ceil(math.Sqrt(float64(columns*rows)/fineVotes))), 1)
		}
		votes := make([]polarity, rows)
		parallel.Rows(rows*voteTile, func(from, to int) {
			for row := (from + voteTile - 1) / voteTile; row*voteTile < to; row++ {
				for column := row / stride % stride; column < columns && row%stride == 0; column += stride {
					tile := image.Rect(0, 0, voteTile, voteTile).Add(inner.Min.Add(image.Pt(column, row).Mul(voteTile))).Intersect(inner)
					v := voteOf(g, tile)
					v.middle, v.whole = tile.Min.Add(tile.Max).Div(2).Mul(1<<level), level == p.overview
					votes[row] = append(votes[row], v)
				}
			}
		})
		all = append(all, slices.Concat(votes...)...)
	}
	return all
}

// favoursLight reports whether the strokes on the leaf are mostly light ones.
func (votes polarity) favoursLight(bed *raster.Bitmap) bool {
	dark, light := 0, 0
	for _, v := range votes {
		if v.onLeaf(bed) {
			dark, light = dark+v.dark, light+v.light
		}
	}
	return light > pageMajority*dark
}

// isNegative reports whether light strokes are writing on an even, dark ground.
// A dark picture has light lines too, but its tones vary more than they stand out;
// and a page with a dark plate or box has dark writing on the paper around that.
func (votes polarity) isNegative(bed *raster.Bitmap) bool {
	const (
		low, high   = 0.15, 0.85 // the quantiles between which the ground's range is taken
		strongLines = 0.75       // the quantile of the tiles' peaks that stands for the writing
		aboveRange  = 2          // times that range by which writing stands out
		aboveSlope  = 5          // or times the change from tile to tile, where the light is uneven
		captionPart = 25         // dark writing on light paper counts from this part of the light writing
	)
	var grounds, slopes, written, peaks raster.Histogram
	light := 0
	for i, v := range votes {
		if v.onLeaf(bed) && v.whole {
			grounds[v.ground]++
			if last := votes[max(i-1, 0)]; last.onLeaf(bed) && last.middle.Y == v.middle.Y {
				slopes[abs(v.ground-last.ground)]++
			}
		}
		if v.onLeaf(bed) && v.light > 0 {
			light += v.light
			written[v.ground] += v.light
			peaks[v.peak]++
		}
	}
	caption, margin := 0, written.Quantile(high)+otherPaper
	for _, v := range votes {
		if v.floor >= margin {
			caption += v.dark
		}
	}
	peak := peaks.Quantile(strongLines)
	even := aboveRange*(grounds.Quantile(high)-grounds.Quantile(low)) < peak || aboveSlope*slopes.Quantile(high) < peak
	return even && captionPart*caption < light
}

// voteOf weighs the strokes of a tile. A stroke differs from the tile's median,
// which is paper, and from its neighbours on both sides. The first test leaves out
// the gaps between bold strokes, and the second the edges of stains and of the leaf.
func voteOf(g *raster.Gray, tile image.Rectangle) vote {
	const (
		grainReach   = 3   // quartile distances, or two deviations, that grain stays within
		scratchSlope = 3   // grey levels of ground for each level that a scratch may stand out
		grainPixels  = 4   // that reach twice the grain by chance in a tile
		floorShare   = 0.2 // of a tile: more than a line of writing covers
		faintestVote = 30  // squared grey levels: one pixel that is a few levels past the grain
	)
	var counts raster.Histogram
	for y := tile.Min.Y; y < tile.Max.Y; y += 2 {
		row := g.Row(y)[tile.Min.X:tile.Max.X]
		for x := y >> 1 & 1; x < len(row); x += 2 {
			counts[row[x]]++
		}
	}
	paper := counts.Quantile(0.5)
	grain := leastGrain + grainReach*min(paper-counts.Quantile(0.25), counts.Quantile(0.75)-paper, widestGrain)
	// The lighter the ground, the likelier a light line is a fibre or a scratch.
	scratch := grain + min(max(paper-midGrey, 0)/scratchSlope, lightScratch)
	dark, light, peak := 0, 0, 0
	for y := tile.Min.Y; y < tile.Max.Y; y++ {
		above, row, below := g.Row(y-voteReach), g.Row(y), g.Row(y+voteReach)
		for x := tile.Min.X + y&1; x < tile.Max.X; x += 2 {
			tone, up, down, left, right := int(row[x]), int(above[x]), int(below[x]), int(row[x-voteReach]), int(row[x+voteReach])
			depth := max(min(max(min(up, down), min(left, right)), paper)-tone-grain, 0)
			height := max(tone-max(min(max(up, down), max(left, right)), paper)-scratch, 0)
			dark += depth * depth
			light += height * height
			peak = max(peak, height)
		}
	}
	// Grain lies on both sides of the paper's tone, and cancels.
	faintest := faintestVote + grainPixels*grain*grain
	return vote{
		dark:   int(math.Sqrt(float64(max(dark-tileMajority*light-faintest, 0)))),
		light:  int(math.Sqrt(float64(max(light-tileMajority*dark-faintest, 0)))),
		ground: paper, floor: counts.Quantile(floorShare), peak: min(peak+scratch, 255),
	}
}
