package cleanup

import (
	"image"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

const (
	voteTile  = 40  // side of the squares that vote
	voteReach = 5   // from a stroke's centre to the paper on either side
	fineVotes = 100 // tiles sampled on a level finer than the overview
)

// polarity weighs the evidence for dark strokes and for light ones.
type polarity struct{ dark, light int }

// negative asks for a clear majority, since most pages are positives.
func (p polarity) negative() bool { return p.light > 2*p.dark }

// polarity lets tiles vote at every size of writing. The overall brightness has
// no say: paper can be dark, and a leaf can be small on a black bed.
func (s *sheet) polarity() polarity {
	var total polarity
	for level, g := range s.levels {
		inner := g.Bounds().Inset(voteReach)
		columns, rows := (inner.Dx()+voteTile-1)/voteTile, (inner.Dy()+voteTile-1)/voteTile
		stride := 1
		if level < s.overview {
			stride = int(math.Ceil(math.Sqrt(float64(columns*rows) / fineVotes)))
			stride = max(stride, 1)
		}
		votes := make([]polarity, rows)
		parallel.Rows(rows*voteTile, func(from, to int) {
			for row := (from + voteTile - 1) / voteTile; row*voteTile < to; row++ {
				for column := row / stride % stride; column < columns && row%stride == 0; column += stride {
					corner := inner.Min.Add(image.Pt(column, row).Mul(voteTile))
					votes[row].vote(g, image.Rect(0, 0, voteTile, voteTile).Add(corner).Intersect(inner))
				}
			}
		})
		for _, row := range votes {
			total.dark += row.dark
			total.light += row.light
		}
	}
	return total
}

// vote adds a tile's evidence. A stroke differs from the tile's median, which is
// paper, and from its neighbours on both sides. The first test leaves out the
// gaps between bold strokes, and the second the edges of stains and of the leaf.
func (p *polarity) vote(g *raster.Gray, tile image.Rectangle) {
	var counts raster.Histogram
	for y := tile.Min.Y; y < tile.Max.Y; y += 2 {
		row := g.Row(y)[tile.Min.X:tile.Max.X]
		for x := y >> 1 & 1; x < len(row); x += 2 {
			counts[row[x]]++
		}
	}
	paper := counts.Quantile(0.5)
	grain := 3 + 3*min(paper-counts.Quantile(0.25), counts.Quantile(0.75)-paper, 8)
	// The lighter the ground, the likelier a light line is a fibre or a scratch.
	scratch := grain + min(max(paper-128, 0)/3, 20)
	dark, light := 0, 0
	for y := tile.Min.Y; y < tile.Max.Y; y++ {
		above, row, below := g.Row(y-voteReach), g.Row(y), g.Row(y+voteReach)
		for x := tile.Min.X + y&1; x < tile.Max.X; x += 2 {
			tone, up, down, left, right := int(row[x]), int(above[x]), int(below[x]), int(row[x-voteReach]), int(row[x+voteReach])
			depth := max(min(max(min(up, down), min(left, right)), paper)-tone-grain, 0)
			height := max(tone-max(min(max(up, down), max(left, right)), paper)-scratch, 0)
			dark += depth * depth
			light += height * height
		}
	}
	// Grain lies on both sides of the paper's tone, and cancels.
	const majority = 3
	faintest := 30 + 4*grain*grain
	p.dark += int(math.Sqrt(float64(max(dark-majority*light-faintest, 0))))
	p.light += int(math.Sqrt(float64(max(light-majority*dark-faintest, 0))))
}
