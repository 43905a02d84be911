// Package window computes statistics of the square around every pixel, at a
// cost that does not depend on the square's size and with a few rows of memory
// a core. Squares are clipped at the page's edge; an even size counts as the
// next odd one.
package window

import (
	"context"
	"math"
	"runtime"

	"inklift/internal/parallel"
)

// maxRadius keeps the squares of one row or column of a window within an int32.
const maxRadius = 16000

// bands is parallel.Bands for work that is costly to start: it sets up its
// buffers, and reads a window's height of rows.
func bands(ctx context.Context, height, size int, work func(from, to int)) error {
	perCore := height / runtime.GOMAXPROCS(0)
	return parallel.Bands(ctx, height, max(16, perCore/4, min(8*min(size, height), perCore)), work)
}

// source returns row y of a page, which it may build in spare.
type source func(y int, spare []uint8) []uint8

// slider holds the exact sums over the windows of one row, and moves down.
//
// A step adds the row that enters and takes off the row that leaves. That change
// fits 32 bits whatever the window, and mostly so does that of many steps. So it
// is left pending, and only now and then settled into the wide totals.
type slider struct {
	read           source
	height         int
	reachX, reachY int
	y              int

	sums, squares []float64 // over each window, without the pending change

	// Running totals of the pending change along the row, wrapping around. They
	// are padded by the reach at both ends, so that clipping needs no test.
	runSums, runSquares []int32
	pending             int // steps

	entering, leaving []uint8 // spare rows
}

// newSlider returns a slider whose first step reaches row y.
func newSlider(w, h, size, y int, read source) *slider {
	radius := min(max(size/2, 0), maxRadius)
	s := &slider{
		read: read, height: h, reachX: min(radius, w), reachY: min(radius, h), y: y - 1,
		sums: make([]float64, w), squares: make([]float64, w),
		entering: make([]uint8, w), leaving: make([]uint8, w),
	}
	s.runSums, s.runSquares = make([]int32, w+2*s.reachX+1), make([]int32, w+2*s.reachX+1)

	columnSums, columnSquares := make([]int32, w), make([]int32, w)
	for row, last := max(s.y-s.reachY, 0), min(s.y+s.reachY, h-1); row <= last; row += 2 {
		second := row + 1
		if second > last {
			second = h // beyond the page, and so blank
		}
		addRows(columnSums, columnSquares, read(row, s.entering), s.row(second, s.leaving))
	}
	var sum, squares int64
	for x := -s.reachX; x < w; x++ {
		if enters := x + s.reachX; enters < w {
			sum, squares = sum+int64(columnSums[enters]), squares+int64(columnSquares[enters])
		}
		if leaves := x - s.reachX - 1; leaves >= 0 {
			sum, squares = sum-int64(columnSums[leaves]), squares-int64(columnSquares[leaves])
		}
		if x >= 0 {
			s.sums[x], s.squares[x] = float64(sum), float64(squares)
		}
	}
	return s
}

// clipped returns how much of the span around centre lies in [0, length).
func clipped(centre, reach, length int) float64 {
	return float64(min(centre+reach, length-1) - max(centre-reach, 0) + 1)
}

func (s *slider) row(y int, spare []uint8) []uint8 {
	if y < 0 || y >= s.height {
		clear(spare)
		return spare
	}
	return s.read(y, spare)
}

// span returns the width of a window that is not clipped.
func (s *slider) span() int { return 2*s.reachX + 1 }

// settle moves the pending change into sums and squares.
func (s *slider) settle() {
	addSpans(s.sums, s.runSums[s.span():], s.runSums)
	addSpans(s.squares, s.runSquares[s.span():], s.runSquares)
	clear(s.runSums)
	clear(s.runSquares)
	s.pending = 0
}

// step moves down one row.
func (s *slider) step() {
	if mostSteps := math.MaxInt32 / (255 * 255) / s.span(); s.pending == mostSteps {
		s.settle()
	}
	s.pending++
	s.y++
	first, end := s.reachX+1, s.reachX+1+len(s.sums)
	runChange(s.runSums[first:end], s.runSquares[first:end], s.row(s.y+s.reachY, s.entering), s.row(s.y-s.reachY-1, s.leaving))
	repeat(s.runSums[end-1:])
	repeat(s.runSquares[end-1:])
}

// repeat fills values with its first one.
func repeat[T any](values []T) {
	for done := 1; done < len(values); done *= 2 {
		copy(values[done:], values[:done])
	}
}
