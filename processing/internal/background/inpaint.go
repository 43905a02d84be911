package background

import (
	"context"
	"image"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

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
				fold(darkest.Row(y), mean.Row(y), s.rightward.levels, s.leftward.levels, half > 0)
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

	rightward, leftward pass
	here, ahead         []sample // this row and the next, with an empty sample at each end
}

// pass holds the latest row of one pass, and the recipe for its next.
type pass struct {
	levels         []uint32 // in fixed point
	shares, others []uint32 // see weigh
}

func newPass(w int) pass { return pass{make([]uint32, w), make([]uint32, w), make([]uint32, w)} }

func newSweep(page *raster.Gray, mask *raster.Bitmap, y, step int) *sweep {
	s := &sweep{
		page: page, mask: mask, y: y, step: step,
		rightward: newPass(page.W), leftward: newPass(page.W),
		here: make([]sample, page.W+2), ahead: make([]sample, page.W+2),
	}
	s.load(y)
	return s
}

// load puts row y in ahead.
func (s *sweep) load(y int) {
	if y < 0 || y >= s.page.H {
		clear(s.ahead)
		return
	}
	unmask(s.ahead[1:], s.page.Row(y), s.mask.Row(y))
}

// paintRow advances both passes by a row, and returns which.
func (s *sweep) paintRow() int {
	y, last := s.y, s.page.W-1
	s.y += s.step
	s.here, s.ahead = s.ahead, s.here
	s.load(s.y)

	// A pass has painted the pixel before and the one in the row behind, except
	// where it starts.
	behind, leftSeed, rightSeed := known, sample(0), sample(0)
	if !s.started {
		s.started, behind = true, 0
		leftSeed, rightSeed = s.cornerSeed(0, y, 1), s.cornerSeed(last, y, -1)
	}
	own, ahead := s.here[1:], s.ahead[1:]
	s.rightward.weigh(0, last+1, own, s.here[2:], ahead, behind+known)
	s.rightward.weigh(0, 1, own, s.here[2:], ahead, behind+leftSeed)
	s.leftward.weigh(0, last+1, own, s.here, ahead, behind+known)
	s.leftward.weigh(last, last+1, own, s.here, ahead, behind+rightSeed)
	paint(s.rightward, s.leftward)
	return y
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
