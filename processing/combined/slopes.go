package combined

import (
	"context"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// moments sums, for a row of cells, the weights of their pixels and the weighted
// levels. These are whole numbers, small enough that no sum of them is rounded.
type moments struct{ weights, sums []float64 }

func newMoments(cells int) moments { return moments{make([]float64, cells), make([]float64, cells)} }

// from leaves out the cells before the given one.
func (m moments) from(cell int) moments { return moments{m.weights[cell:], m.sums[cell:]} }

// add counts in a row of pixels.
func (m moments) add(weights []int32, row []uint8, cell int) {
	x := 0
	if done := vectorPart(len(row)); done > 0 && cell == 2 { // the size for all but broad writing
		addPairsVector(m.weights, m.sums, weights, row[:done])
		x = done
	}
	weights = weights[:len(row)]
	for i := x / cell; x < len(row); i++ {
		var weight, sum int64
		for end := min(x+cell, len(row)); x < end; x++ {
			weight, sum = weight+int64(weights[x]), sum+int64(weights[x])*int64(row[x])
		}
		m.weights[i] += float64(weight)
		m.sums[i] += float64(sum)
	}
}

// blur writes the binomial filter of five neighbours.
func (m moments) blur(a, b, c, d, e moments) {
	blur(m.weights, a.weights, b.weights, c.weights, d.weights, e.weights)
	blur(m.sums, a.sums, b.sums, c.sums, d.sums, e.sums)
}

func blur(dst, a, b, c, d, e []float64) {
	done := vectorPart(len(dst))
	if done > 0 {
		blurVector(dst[:done], a, b, c, d, e)
	}
	for x := done; x < len(dst); x++ {
		dst[x] = a[x] + e[x] + 4*(b[x]+d[x]) + 6*c[x]
	}
}

// means writes the weighted mean levels, or 0 where all is flat.
func (m moments) means(dst []uint8) {
	done := vectorPart(len(dst))
	if done > 0 {
		meansVector(dst[:done], m.weights, m.sums)
	}
	for x := done; x < len(dst); x++ {
		dst[x] = uint8(m.sums[x]/max(m.weights[x], 1) + 0.5)
	}
}

// traceSlopes returns how steep the page is at each pixel and, for each square
// cell of the given size, the level at which the edges around it are steepest.
// That is the mean over five cells each way, weighted by squared gradient.
func traceSlopes(ctx context.Context, page *raster.Gray, cell int) (slopes, edgeLevels *raster.Gray, err error) {
	columns, rows := (page.W+cell-1)/cell, (page.H+cell-1)/cell
	slopes, edgeLevels = raster.NewGray(page.W, page.H), raster.NewGray(columns, rows)
	err = parallel.Bands(ctx, rows, 32, func(from, to int) {
		var ring [5]moments
		for i := range ring {
			ring[i] = newMoments(columns)
		}
		cells, blurred := newMoments(columns+4), newMoments(columns)
		squares, spare := make([]int32, page.W), make([]uint8, page.W)
		for lead := from - 2; lead < to+2 && ctx.Err() == nil; lead++ {
			clear(cells.weights)
			clear(cells.sums)
			for y := max(lead*cell, 0); y < min((lead+1)*cell, page.H); y++ {
				dst := spare // a neighbouring band owns the row
				if lead >= from && lead < to {
					dst = slopes.Row(y)
				}
				sobelRow(squares, dst, page, y)
				cells.from(2).add(squares, page.Row(y), cell)
			}
			ring = [5]moments{ring[1], ring[2], ring[3], ring[4], ring[0]}
			ring[4].blur(cells, cells.from(1), cells.from(2), cells.from(3), cells.from(4))
			if lead-2 >= from {
				blurred.blur(ring[0], ring[1], ring[2], ring[3], ring[4])
				blurred.means(edgeLevels.Row(lead - 2))
			}
		}
	})
	return slopes, edgeLevels, err
}

// sobelRow writes the squared gradient and the slope of each pixel in row y. A
// rise of one level a pixel is a slope of 2.
func sobelRow(squares []int32, slopes []uint8, page *raster.Gray, y int) {
	above, row, below := page.Row(max(y-1, 0)), page.Row(y), page.Row(min(y+1, page.H-1))
	column := func(x int) (sum, rise int32) {
		return int32(above[x]) + 2*int32(row[x]) + int32(below[x]), int32(below[x]) - int32(above[x])
	}
	trace := func(from, to int) {
		lastSum, lastRise := column(max(from-1, 0))
		sum, rise := column(min(from, len(row)-1))
		for x := from; x < to; x++ {
			nextSum, nextRise := column(min(x+1, len(row)-1))
			dx, dy := nextSum-lastSum, lastRise+2*rise+nextRise
			square := dx*dx + dy*dy
			squares[x], slopes[x] = square, uint8(min(int32(float32(math.Sqrt(float64(float32(square>>4))))), 255))
			lastSum, sum, lastRise, rise = sum, nextSum, rise, nextRise
		}
	}
	trace(0, 1)
	done := vectorPart(len(row) - 2)
	if done > 0 {
		sobelVector(squares[1:1+done], slopes[1:], above, row, below)
	}
	trace(1+done, len(row))
}
