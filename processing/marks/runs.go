package marks

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sort"

	"inklift/internal/cache"
	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// run is a stretch of one piece in a row. It starts where the run before it ends.
type run struct{ end, piece int32 }

// runsOf compresses each pixel's piece, row by row.
func runsOf(labels []int32, w, h int) [][]run {
	rows := make([][]run, h)
	parallel.Rows(h, func(from, to int) {
		var runs []run
		for y := from; y < to; y++ {
			row := labels[y*w:][:w]
			runs = runs[:0]
			for x, label := range row {
				if x+1 == w || row[x+1] != label {
					runs = append(runs, run{int32(x + 1), label})
				}
			}
			rows[y] = append(rows[y], runs...)
		}
	})
	return rows
}

func (s *Segmentation) pieceAt(x, y int) int32 {
	row := s.rows[y]
	return row[sort.Search(len(row), func(i int) bool { return int(row[i].end) > x })].piece
}

type inkOn struct {
	pieces *Segmentation
	ink    *raster.Bitmap
}

var inkCounts = cache.NewStage(func(_ context.Context, in inkOn) ([]int32, error) { return in.pieces.countAnew(in.ink), nil })

// count returns how many pixels of ink each piece has. The caller must not change them.
func (s *Segmentation) count(ink *raster.Bitmap) []int32 {
	counts, _ := inkCounts.Run(context.Background(), &s.cache, inkOn{s, ink}) // it cannot fail
	return counts
}

func (s *Segmentation) countAnew(ink *raster.Bitmap) []int32 {
	counts := make([]int32, len(s.pieces))
	for y, row := range s.rows {
		words, whole, inWhole, before := ink.Row(y), 0, 0, 0
		for _, r := range row {
			for ; whole < int(r.end>>6); whole++ {
				inWhole += bits.OnesCount64(words[whole])
			}
			upTo := inWhole
			if rest := r.end & 63; rest > 0 {
				upTo += bits.OnesCount64(words[whole] & (1<<rest - 1))
			}
			counts[r.piece] += int32(upTo - before)
			before = upTo
		}
	}
	return counts
}

// part says how much of a piece is meant.
type part uint8

const (
	noPart part = iota
	itsMiddle
	itsBody
	allOfIt // with the paper around it
)

// paint returns the pixels of the chosen part of each piece.
func (s *Segmentation) paint(parts []part) *raster.Bitmap {
	out := raster.NewBitmap(s.bodies.W, s.bodies.H)
	if slices.Max(parts) == noPart {
		return out
	}
	everywhere := slices.Repeat([]uint64{math.MaxUint64}, out.Stride)
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			words, start := out.Row(y), int32(0)
			within := [...][]uint64{itsMiddle: s.middles.Row(y), itsBody: s.bodies.Row(y), allOfIt: everywhere}
			for _, r := range s.rows[y] {
				for x, chosen := start, parts[r.piece]; chosen != noPart && x < r.end; x = (x | 63) + 1 {
					words[x>>6] |= (1<<min(r.end-x, 64) - 1) << (x & 63) & within[chosen][x>>6]
				}
				start = r.end
			}
		}
	})
	return out
}
