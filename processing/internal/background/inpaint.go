package background

import (
	"context"
	"image"
	"math/bits"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// fraction is the number of binary places that painted levels carry, so that
// rounding does not build up across a wide mask.
const fraction = 6

// inpaint fills the masked pixels four times, once from each corner, and
// returns the darkest and the mean of the four.
func inpaint(ctx context.Context, page *raster.Gray, mask *raster.Bitmap) (darkest, mean *raster.Gray, err error) {
	darkest, mean = raster.NewGray(page.W, page.H), raster.NewGray(page.W, page.H)
	sweeps := [2]*sweep{newSweep(page, mask, 0, 1), newSweep(page, mask, page.H-1, -1)}

	// The sweeps meet in the middle, and each then merges with what the other
	// left behind. That needs no picture besides the two results.
	rows := [2]int{page.H / 2, page.H - page.H/2}
	for half := range 2 {
		err := parallel.Each(ctx, len(sweeps), func(i int) {
			s := sweeps[i]
			for n := rows[i^half]; n > 0 && ctx.Err() == nil; n-- {
				y := s.paintRow()
				if half == 0 {
					s.store(darkest.Row(y), mean.Row(y))
				} else {
					s.merge(darkest.Row(y), mean.Row(y))
				}
			}
		})
		if err != nil {
			return nil, nil, err
		}
	}
	return darkest, mean, nil
}

// sweep is the two passes that take the rows in one order.
type sweep struct {
	page    *raster.Gray
	mask    *raster.Bitmap
	y, step int
	started bool

	rightward, leftward []uint16 // each pass's latest row
	here, ahead         []sample // this row and the next, with an empty sample at each end
}

// sample is an unmasked pixel's fixed-point level plus known, or 0 for a masked
// one. Adding samples adds their levels and counts them at once.
type sample uint32

const known sample = 1 << 16

// reciprocals divide by a count of neighbours, with 16 binary places.
var reciprocals = [8]uint32{1: 1 << 16, 2: 1 << 15, 3: 1<<16/3 + 1, 4: 1 << 14}

func (s sample) mean() sample { return sample(uint32(uint16(s)) * reciprocals[s>>16&7] + 1<<15) >> 16 }

func newSweep(page *raster.Gray, mask *raster.Bitmap, y, step int) *sweep {
	s := &sweep{
		page: page, mask: mask, y: y, step: step,
		rightward: make([]uint16, page.W), leftward: make([]uint16, page.W),
		here: make([]sample, page.W+2), ahead: make([]sample, page.W+2),
	}
	s.load(y)
	return s
}

// load puts row y in ahead.
func (s *sweep) load(y int) {
	clear(s.ahead)
	if y < 0 || y >= s.page.H {
		return
	}
	levels := s.page.Row(y)
	for i, masked := range s.mask.Row(y) {
		for open := ^masked; open != 0; open &= open - 1 {
			if x := i*64 + bits.TrailingZeros64(open); x < len(levels) {
				s.ahead[x+1] = known | sample(levels[x])<<fraction
			}
		}
	}
}

// paintRow advances both passes by a row, and returns which.
func (s *sweep) paintRow() int {
	y, w := s.y, s.page.W
	s.y += s.step
	s.here, s.ahead = s.ahead, s.here
	s.load(s.y)

	var left, right sample
	behind := known
	if !s.started {
		s.started, behind = true, 0
		left, right = s.cornerSeed(0, y, 1), s.cornerSeed(w-1, y, -1)
	}
	// The passes share a loop because each waits on its own last pixel.
	here, ahead, rightward, leftward := s.here, s.ahead[1:], s.rightward, s.leftward
	for x := range rightward {
		left = paint(here[x+1], left+behind+sample(rightward[x])+here[x+2]+ahead[x])
		rightward[x] = uint16(left)
		back := w - 1 - x
		right = paint(here[back+1], right+behind+sample(leftward[back])+here[back]+ahead[back])
		leftward[back] = uint16(right)
	}
	return y
}

func paint(own, neighbours sample) sample {
	painted := known | neighbours.mean()
	if own != 0 {
		painted = own
	}
	return painted
}

// cornerSeed stands in for the neighbours of a pass's first pixel if it has no
// known one. It is the nearest unmasked pixel, or else the page's lightest.
func (s *sweep) cornerSeed(x, y, dx int) sample {
	if s.here[x+1+dx]+s.ahead[x+1] != 0 {
		return 0
	}
	var lightest uint8
	for steps := range s.page.W + s.page.H - 1 {
		for down := max(0, steps-s.page.W+1); down <= min(steps, s.page.H-1); down++ {
			at := image.Pt(x+(steps-down)*dx, y+down*s.step)
			level := s.page.At(at.X, at.Y)
			if !s.mask.At(at.X, at.Y) {
				return known | sample(level)<<fraction
			}
			lightest = max(lightest, level)
		}
	}
	return known | sample(lightest)<<fraction
}

// levels returns the darker and the mean of the two passes at x.
func (s *sweep) levels(x int) (darker, mean uint32) {
	const half = 1 << (fraction - 1)
	a, b := uint32(s.rightward[x])+half, uint32(s.leftward[x])+half
	return min(a, b) >> fraction, (a + b) >> (fraction + 1)
}

func (s *sweep) store(darkest, means []uint8) {
	for x := range darkest {
		darker, mean := s.levels(x)
		darkest[x], means[x] = uint8(darker), uint8(mean)
	}
}

func (s *sweep) merge(darkest, means []uint8) {
	for x := range darkest {
		darker, mean := s.levels(x)
		darkest[x], means[x] = uint8(min(uint32(darkest[x]), darker)), uint8((uint32(means[x])+mean+1)>>1)
	}
}
