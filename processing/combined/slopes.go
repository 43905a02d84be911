package combined

import (
	"context"
	"math"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// moments sums the weights of some pixels, and their weighted levels.
type moments struct{ weight, sum int64 }

// blur is the binomial filter over five neighbours.
func blur(a, b, c, d, e moments) moments {
	return moments{
		a.weight + e.weight + 4*(b.weight+d.weight) + 6*c.weight,
		a.sum + e.sum + 4*(b.sum+d.sum) + 6*c.sum,
	}
}

// mean returns the weighted mean level, or 0 where all is flat.
func (m moments) mean() uint8 { return uint8(float64(m.sum)/float64(max(m.weight, 1)) + 0.5) }

// slopeOfSquare turns a sixteenth of the squared Sobel gradient into a byte, in
// which a rise of one level a pixel is 2.
var slopeOfSquare = func() (table [1 << 17]uint8) {
	for square := range table {
		table[square] = uint8(min(math.Sqrt(float64(square)), 255))
	}
	return table
}()

// traceSlopes returns how steep the page is at each pixel and, for each square
// cell of the given size, the level at which the edges around it are steepest.
// That is the mean over five cells each way, weighted by squared gradient.
func traceSlopes(ctx context.Context, page *raster.Gray, cell int) (slopes, edgeLevels *raster.Gray, err error) {
	columns, rows := (page.W+cell-1)/cell, (page.H+cell-1)/cell
	slopes, edgeLevels = raster.NewGray(page.W, page.H), raster.NewGray(columns, rows)
	err = parallel.Bands(ctx, rows, 32, func(from, to int) {
		var ring [5][]moments
		for i := range ring {
			ring[i] = make([]moments, columns)
		}
		cells, squares, spare := make([]moments, columns+4), make([]int32, page.W), make([]uint8, page.W)
		for lead := from - 2; lead < to+2 && ctx.Err() == nil; lead++ {
			clear(cells)
			for y := max(lead*cell, 0); y < min((lead+1)*cell, page.H); y++ {
				dst := spare // a neighbouring band owns the row
				if lead >= from && lead < to {
					dst = slopes.Row(y)
				}
				sobelRow(squares, dst, page, y)
				addMoments(cells[2:], squares, page.Row(y), cell)
			}
			ring = [5][]moments{ring[1], ring[2], ring[3], ring[4], ring[0]}
			for x := range ring[4] {
				c := cells[x : x+5]
				ring[4][x] = blur(c[0], c[1], c[2], c[3], c[4])
			}
			if lead-2 >= from {
				dst := edgeLevels.Row(lead - 2)
				for x := range dst {
					dst[x] = blur(ring[0][x], ring[1][x], ring[2][x], ring[3][x], ring[4][x]).mean()
				}
			}
		}
	})
	return slopes, edgeLevels, err
}

// sobelRow writes the squared gradient and the slope of each pixel in row y.
func sobelRow(squares []int32, slopes []uint8, page *raster.Gray, y int) {
	above, row, below := page.Row(max(y-1, 0)), page.Row(y), page.Row(min(y+1, page.H-1))
	w := len(row)
	above, below, squares, slopes = above[:w], below[:w], squares[:w], slopes[:w]
	sum, rise := int32(above[0])+2*int32(row[0])+int32(below[0]), int32(below[0])-int32(above[0])
	lastSum, lastRise := sum, rise
	for x := 1; x < w; x++ {
		nextSum, nextRise := int32(above[x])+2*int32(row[x])+int32(below[x]), int32(below[x])-int32(above[x])
		squares[x-1] = squaredLength(nextSum-lastSum, lastRise+2*rise+nextRise)
		lastSum, sum, lastRise, rise = sum, nextSum, rise, nextRise
	}
	squares[w-1] = squaredLength(sum-lastSum, lastRise+3*rise)
	for x, square := range squares {
		slopes[x] = slopeOfSquare[square>>4&(1<<17-1)]
	}
}

func squaredLength(dx, dy int32) int32 { return dx*dx + dy*dy }

func addMoments(cells []moments, weights []int32, row []uint8, cell int) {
	weights = weights[:len(row)]
	for i, x := 0, 0; x < len(row); i++ {
		m := cells[i]
		for end := min(x+cell, len(row)); x < end; x++ {
			weight, level := int64(weights[x]), int64(row[x])
			m = moments{m.weight + weight, m.sum + weight*level}
		}
		cells[i] = m
	}
}
