package likelihood

import (
	"inklift/internal/parallel"
	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
)

// enlarge interpolates a picture to twice its size, cut to w by h pixels. It is
// cubic, so that thin strokes stay crisp.
func enlarge(small *raster.Gray, w, h int) *raster.Gray {
	out := raster.NewGray(w, h)
	eachEnlargedRow(small, h, func(y int, row []uint8) { copy(out.Row(y), row) })
	return out
}

// eachEnlargedRow visits the first h rows of the picture at twice its size, several at once.
func eachEnlargedRow(small *raster.Gray, h int, visit func(y int, row []uint8)) {
	parallel.Rows(h, func(from, to int) {
		columns, line := make([]int32, 2+small.W+2), make([]uint8, 2*small.W)
		for y := from; y < to; y++ {
			row := func(steps int) []uint8 { return small.Row(min(max(y/2+steps*(y%2*2-1), 0), small.H-1)) }
			rowwise.QuarterWay(columns[2:][:small.W], row(-1), row(0), row(1), row(2))
			columns[0], columns[1] = columns[2], columns[2]
			columns[small.W+2], columns[small.W+3] = columns[small.W+1], columns[small.W+1]
			rowwise.Double(line, columns)
			visit(y, line)
		}
	})
}
