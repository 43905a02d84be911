package marks

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"inklift/internal/cache"
	"inklift/processing/internal/likelihood"
	"inklift/processing/paper"
	"inklift/processing/raster"
)

const (
	bodyShare  = 0.55 // of a piece's peak darkness, at which its outline lies
	faintShare = 0.5  // the same where the network rejects it, whose strokes would else fall apart
	coreShare  = 0.75 // the same for the pixels that tell its colour and its odds
)

// Segmentation is a page cut into pieces of marks, each a few stroke widths long. It
// does not depend on a method's ink, and is safe for concurrent use.
type Segmentation struct {
	rows    [][]run        // which piece each pixel belongs to
	bodies  *raster.Bitmap // the pixels that are ink if their piece is
	middles *raster.Bitmap // those of the bodies that are dark enough without the network's word
	pieces  []piece
	joints  [][2]int32 // the pairs of pieces whose bodies touch
	writing point      // the page's usual writing
	width   float64    // of the writing's strokes, in pixels
	cache   cache.Store
}

type piece struct {
	point
	seed  image.Point // its darkest pixel
	body  int32       // pixels
	shows bool        // it is more than the paper's grain
}

// Segment cuts up a page, given the network's odds for it. color may be nil.
func Segment(ctx context.Context, gray *raster.Gray, color *raster.Image, odds *raster.Gray) (*Segmentation, error) {
	s := &Segmentation{width: writingWidth(odds)}
	dark, grain, err := darknessOf(ctx, gray, s.width)
	if err != nil {
		return nil, err
	}
	labels, seeds, squares, err := cut(ctx, dark, odds, grain, s.width)
	if err != nil {
		return nil, err
	}
	firstRule := len(seeds)
	seeds = cutRules(dark, labels, seeds, squares, grain, s.width)
	s.rows, s.pieces = runsOf(labels, dark.W, dark.H), make([]piece, len(seeds))
	colour, err := newColour(ctx, color, s.width)
	if err != nil {
		return nil, err
	}
	tallies := s.measure(labels, dark, odds, colour, squares)
	s.outline(labels, dark, odds, tallies, squares)
	for i, t := range tallies {
		traits := t.traits(colour, seeds[i])
		if i >= firstRule {
			traits.Straightness = 1
		}
		s.pieces[i] = piece{point: traits.point(), seed: seeds[i], body: t.body}
	}
	s.findShowing(float64(grain) / 255)
	s.writing = usualWriting(s.pieces)
	return s, ctx.Err()
}

// tally holds the sums over a piece's pixels.
type tally struct {
	peak       uint8
	body, core int32
	mass       int32 // darkness
	slope      int32 // twice the gradient of darkness
	steep      int64 // the squares of that
	odds       int32
	light      [3]int32 // red, green and blue
}

// measure tallies the pieces.
func (s *Segmentation) measure(labels []int32, dark, odds *raster.Gray, colour *colour, squares int) []tally {
	tallies := make([]tally, len(s.pieces))
	for i, label := range labels {
		tallies[label].peak = max(tallies[label].peak, dark.Pix[i])
	}
	for y := range dark.H {
		above, row, below := dark.Row(max(y-1, 0)), dark.Row(y), dark.Row(min(y+1, dark.H-1))
		for x, label := range labels[y*dark.W:][:dark.W] {
			t, at := &tallies[label], y*dark.W+x
			if int(label) < squares {
				t.core++
				t.odds += int32(odds.Pix[at])
				continue
			}
			dx, dy := int32(row[min(x+1, dark.W-1)])-int32(row[max(x-1, 0)]), int32(below[x])-int32(above[x])
			t.mass += int32(row[x])
			t.slope += int32(math.Sqrt(float64(dx*dx+dy*dy)) + 0.5)
			t.steep += int64(dx*dx + dy*dy)
			if float32(row[x]) >= coreShare*float32(t.peak) {
				t.core++
				t.odds += int32(odds.Pix[at])
				for c, plane := range colour.planes {
					t.light[c] += int32(plane.Pix[at])
				}
			}
		}
	}
	return tallies
}

// outline finds the pieces' bodies, and which of them touch. Where the network
// takes a piece for ink, its outline is the better one.
func (s *Segmentation) outline(labels []int32, dark, odds *raster.Gray, tallies []tally, squares int) {
	s.bodies, s.middles = raster.NewBitmap(dark.W, dark.H), raster.NewBitmap(dark.W, dark.H)
	for y := range dark.H {
		for x, label := range labels[y*dark.W:][:dark.W] {
			if int(label) < squares {
				continue
			}
			t, at := &tallies[label], y*dark.W+x
			rejected, share := t.odds > likelihood.Even*t.core, float32(bodyShare)
			if rejected {
				share = faintShare
			}
			middle := float32(dark.Pix[at]) >= share*float32(t.peak)
			if odds.Pix[at] > likelihood.Even && (!rejected || !middle) {
				continue
			}
			t.body++
			s.bodies.Set(x, y, true)
			s.middles.Set(x, y, middle)
			for _, step := range [...]image.Point{{-1, 0}, {-1, -1}, {0, -1}, {1, -1}} {
				if p := image.Pt(x, y).Add(step); p.In(dark.Bounds()) {
					if other := labels[p.Y*dark.W+p.X]; other != label && s.bodies.At(p.X, p.Y) {
						s.joints = append(s.joints, [2]int32{min(label, other), max(label, other)})
					}
				}
			}
		}
	}
	slices.SortFunc(s.joints, func(a, b [2]int32) int { return cmp.Or(int(a[0]-b[0]), int(a[1]-b[1])) })
	s.joints = slices.Clone(slices.Compact(s.joints))
}

func (t *tally) traits(colour *colour, at image.Point) Traits {
	core, slope := float64(max(t.core, 1)), float64(max(t.slope, 1))
	traits := Traits{
		Darkness: float64(t.peak) / 255,
		Width:    4 * float64(t.mass) / slope,
		Blur:     2 * float64(t.peak) * slope / float64(max(t.steep, 1)),
		Odds:     (likelihood.Even + 0.5 - float64(t.odds)/core) / likelihood.LevelsAUnit,
	}
	if t.body == 0 {
		traits.Width, traits.Blur = 0, 0
	} else if colour.planes != nil {
		var taken [3]float64
		for c, tones := range colour.papers {
			tone := float64(tones.At(at.X/paper.Cell, at.Y/paper.Cell))
			taken[c] = max(tone-float64(t.light[c])/core, 0) / (tone + paper.Black)
		}
		all := max(taken[0], taken[1], taken[2]) + paleTint
		traits.Red, traits.Blue = (taken[1]-taken[0])/all, (taken[1]-taken[2])/all
	}
	return traits
}

// paleTint is added to a mark's darkness, so that noise gives a pale one no colour.
const paleTint = 0.1

// colour is a page's red, green and blue with their papers, or nothing for a grey page.
type colour struct{ planes, papers []*raster.Gray }

func newColour(ctx context.Context, page *raster.Image, width float64) (*colour, error) {
	c := &colour{}
	if page == nil || len(page.Planes) != 3 {
		return c, nil
	}
	for _, plane := range page.Planes {
		tones, err := paperOf(ctx, plane, width)
		if err != nil {
			return nil, err
		}
		c.planes, c.papers = append(c.planes, plane), append(c.papers, tones)
	}
	return c, nil
}
