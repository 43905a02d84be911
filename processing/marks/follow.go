package marks

import (
	"context"
	"math/bits"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// Follow works out what the examples make of a method's ink, which must have the
// size of the segmented page. Their order does not matter.
func (s *Segmentation) Follow(ctx context.Context, ink *raster.Bitmap, examples []Example) (*Outcome, error) {
	findings, lessons, inked := make([]Finding, len(examples)), make([]lesson, len(examples)), s.count(ink)
	portions := make([][]portion, len(examples))
	learn := func(keep bool, seen *raster.Bitmap, from func([]portion, []int32) (lesson, Trouble)) {
		for i, e := range examples {
			if e.Keep != keep {
				continue
			}
			if findings[i].Learned = e.Learned; !e.Box.Empty() {
				portions[i], findings[i].Area = s.covered(e, seen)
				lessons[i], findings[i].Trouble = from(portions[i], inked)
				findings[i].Learned = lessons[i].stored()
			}
			lessons[i] = lessonOf(keep, findings[i].Learned) // as rounded, so that it is the same when carried
		}
	}
	learn(true, ink, s.learnKeep)
	seen := ink // what there is to drop, which includes what was just kept
	if slices.ContainsFunc(examples, func(e Example) bool { return e.Keep }) && slices.ContainsFunc(examples, func(e Example) bool { return !e.Keep }) {
		kept, _ := s.classify(lessons)
		seen = ink.Or(s.paint(kept, s.bodies))
	}
	learn(false, seen, s.learnDrop)
	for _, i := range s.contradicted(examples, portions, findings) {
		lessons[i], findings[i].Learned, findings[i].Trouble = lesson{}, nil, Contradicted
	}

	kept, dropped := s.classify(lessons)
	for i, e := range examples {
		if !e.Keep && !e.Box.Empty() && findings[i].Trouble == NoTrouble && !dropsSome(portions[i], dropped) {
			findings[i].Trouble = LikeWriting
		}
	}
	return &Outcome{s.paint(kept, s.bodies), s.paint(dropped, nil), findings}, ctx.Err()
}

// dropsSome reports whether more than a trace of an example's own ink goes.
func dropsSome(portions []portion, dropped []bool) bool {
	all, gone := 0, 0
	for _, in := range portions {
		if all += in.ink; dropped[in.piece] {
			gone += in.ink
		}
	}
	return 20*gone > all
}

// count returns how many pixels of ink each piece has.
func (s *Segmentation) count(ink *raster.Bitmap) []int32 {
	counts := make([]int32, len(s.pieces))
	for y := range ink.H {
		for i, word := range ink.Row(y) {
			for ; word != 0; word &= word - 1 {
				counts[s.labels[y*ink.W+i*64+bits.TrailingZeros64(word)]]++
			}
		}
	}
	return counts
}

// paint returns the pixels of the chosen pieces that are in mask, or all of them if that is nil.
func (s *Segmentation) paint(chosen []bool, mask *raster.Bitmap) *raster.Bitmap {
	out := raster.NewBitmap(s.bodies.W, s.bodies.H)
	if !slices.Contains(chosen, true) {
		return out
	}
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			labels, row := s.labels[y*out.W:][:out.W], out.Row(y)
			for i := range row {
				if mask != nil && mask.Row(y)[i] == 0 {
					continue
				}
				var word uint64
				for bit, label := range labels[i*64 : min(i*64+64, out.W)] {
					if chosen[label] {
						word |= 1 << bit
					}
				}
				if row[i] = word; mask != nil {
					row[i] &= mask.Row(y)[i]
				}
			}
		}
	})
	return out
}
