package region

import (
	"context"
	"math/bits"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// Label finds the 8-connected components. The set keeps ink, which must not change.
func Label(ctx context.Context, ink *raster.Bitmap) (*Set, error) { return label(ctx, ink, 1) }

// Label4 finds the 4-connected components. On an inverted page they are the
// paper around the 8-connected ink and the holes in it.
func Label4(ctx context.Context, ink *raster.Bitmap) (*Set, error) { return label(ctx, ink, 0) }

// label joins the runs of neighbouring rows that come within reach columns of overlapping.
func label(ctx context.Context, ink *raster.Bitmap, reach int32) (*Set, error) {
	s := &Set{ink: ink, firstRun: make([]int32, ink.H+1)}
	for y := range ink.H {
		s.firstRun[y+1] = s.firstRun[y] + countRuns(ink.Row(y))
	}
	s.labels = make([]int32, s.firstRun[ink.H])
	parents := forest(s.labels)

	// A band's trees stay within its own runs until the seams are joined.
	seams := make([]bool, ink.H)
	err := parallel.Bands(ctx, ink.H, 64, func(from, to int) {
		seams[from] = from > 0
		for run := s.firstRun[from]; run < s.firstRun[to]; run++ {
			parents[run] = run
		}
		s.joinRows(from, to, reach)
	})
	if err != nil {
		return nil, err
	}
	for y, seam := range seams {
		if seam {
			s.joinRows(y-1, y+1, reach)
		}
	}

	// A parent precedes its child, so it already holds its final label.
	s.begun = make([]int32, ink.H)
	for y := range s.begun {
		s.begun[y] = int32(s.count)
		for run := s.firstRun[y]; run < s.firstRun[y+1]; run++ {
			if parent := parents[run]; parent == run {
				s.labels[run] = int32(s.count)
				s.count++
			} else {
				s.labels[run] = s.labels[parent]
			}
		}
	}
	return s, nil
}

// joinRows unites the touching runs among rows from to to-1.
func (s *Set) joinRows(from, to int, reach int32) {
	parents := forest(s.labels)
	var above, below []int32
	below = runEnds(below, s.ink.Row(from))
	for y := from + 1; y < to; y++ {
		above, below = below, runEnds(above, s.ink.Row(y))
		firstAbove, firstBelow := s.firstRun[y-1], s.firstRun[y]
		a := 0
		for b := 0; b+1 < len(below); b += 2 {
			left, right := below[b]-reach, below[b+1]+reach
			for a+1 < len(above) && above[a+1] <= left {
				a += 2
			}
			if a >= len(above) || above[a] >= right {
				continue
			}
			root := parents.root(firstBelow + int32(b>>1))
			for next := a; next < len(above) && above[next] < right; next += 2 {
				other := parents.root(firstAbove + int32(next>>1))
				parents[max(root, other)] = min(root, other)
				root = min(root, other)
			}
		}
	}
}

// forest holds each run's parent: an earlier run of its component, or itself.
type forest []int32

func (f forest) root(run int32) int32 {
	for run = f[run]; f[run] != run; run = f[run] {
		f[run] = f[f[run]]
	}
	return run
}

func countRuns(row []uint64) int32 {
	count, carry := 0, uint64(0)
	for _, word := range row {
		count += bits.OnesCount64(word &^ (word<<1 | carry))
		carry = word >> 63
	}
	return int32(count)
}

// runEnds lists where each run of the row starts and stops, reusing buffer.
func runEnds(buffer []int32, row []uint64) []int32 {
	ends, carry := buffer[:0], uint64(0)
	for i, word := range row {
		changes := word ^ (word<<1 | carry)
		carry = word >> 63
		if changes == 0 {
			continue
		}
		// Writing four at a time, needed or not, spares a mispredicted branch.
		known, total := len(ends), len(ends)+bits.OnesCount64(changes)
		ends = slices.Grow(ends, 64)
		for left := int32(i * 64); known < total; known += 4 {
			second := changes & (changes - 1)
			third := second & (second - 1)
			fourth := third & (third - 1)
			batch := (*[4]int32)(ends[known : known+4])
			batch[0], batch[1], batch[2], batch[3] = left+firstBit(changes), left+firstBit(second), left+firstBit(third), left+firstBit(fourth)
			changes = fourth & (fourth - 1)
		}
		ends = ends[:total]
	}
	if carry != 0 {
		ends = append(ends, int32(len(row)*64))
	}
	return ends
}

// firstBit is bits.TrailingZeros64, whose instruction is slow on many AMD processors.
func firstBit(word uint64) int32 { return int32(bits.OnesCount64((word - 1) &^ word)) }
