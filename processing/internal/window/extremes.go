package window

import (
	"context"

	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
)

// extreme filters with the minimum or the maximum.
type extreme rowwise.Extreme

// Extremes returns the lowest and the highest level in each pixel's window.
func Extremes(ctx context.Context, g *raster.Gray, size int) (lowest, highest *raster.Gray, err error) {
	if lowest, err = Lowest(ctx, g, size); err != nil {
		return nil, nil, err
	}
	if highest, err = Highest(ctx, g, size); err != nil {
		return nil, nil, err
	}
	return lowest, highest, nil
}

// Lowest is the first result of Extremes.
func Lowest(ctx context.Context, g *raster.Gray, size int) (*raster.Gray, error) {
	return extreme(rowwise.Darker).filter(ctx, g, size)
}

// Highest is the second result of Extremes.
func Highest(ctx context.Context, g *raster.Gray, size int) (*raster.Gray, error) {
	return extreme(rowwise.Lighter).filter(ctx, g, size)
}

// Closing fills the dark parts into which a square of the given size does not fit.
func Closing(ctx context.Context, g *raster.Gray, size int) (*raster.Gray, error) {
	grown, err := Highest(ctx, g, size)
	if err != nil {
		return nil, err
	}
	return Lowest(ctx, grown, size)
}

func (e extreme) filter(ctx context.Context, g *raster.Gray, size int) (*raster.Gray, error) {
	out := raster.NewGray(g.W, g.H)
	reachX, reachY := min(max(size/2, 0), g.W), min(max(size/2, 0), g.H)
	err := bands(ctx, g.H, size, func(from, to int) {
		e.down(out, g, from, to, reachY, reachY, make([]uint8, g.W))
		along := e.along(g.W, reachX)
		for y := from; y < to && ctx.Err() == nil; y++ {
			along(out.Row(y))
		}
	})
	if err != nil {
		return nil, err
	}
	return out, nil
}

// down gives each row y of dst in [from, to) the extreme of the rows of src from
// y−above to y+below. As in van Herk's method, the windows of a block of rows
// all hold one pivot row, so two sweeps away from it serve them all.
func (e extreme) down(dst, src *raster.Gray, from, to, above, below int, running []uint8) {
	for first := from; first < to; first += above + below + 1 {
		end := min(first+above+below+1, to)
		pivot := min(first+below, src.H-1)

		copy(running, src.Row(pivot))
		for y, next := end-1, pivot-1; y >= first; y-- {
			for ; next >= max(y-above, 0); next-- {
				e.Pick(running, running, src.Row(next))
			}
			copy(dst.Row(y), running)
		}

		copy(running, src.Row(pivot))
		for y := first + 1; y < end; y++ {
			if y+below < src.H {
				e.Pick(running, running, src.Row(y+below))
			}
			e.Pick(dst.Row(y), dst.Row(y), running)
		}
	}
}

// along returns a function that filters one row in place. It doubles the span
// that each value covers until that reaches the fold. A longer window is then a
// column of the row folded at that width, which down can filter.
func (e extreme) along(width, reach int) func(row []uint8) {
	const fold = 256
	size := 2*reach + 1
	folds := (width+size)/fold + 2
	line, columns := raster.NewGray(fold, folds), raster.NewGray(fold, folds)
	running := make([]uint8, fold)
	used := (width + size + byteLanes - 1) / byteLanes * byteLanes
	return func(row []uint8) {
		spans := line.Pix
		spans[0] = e.Neutral
		repeat(spans)
		copy(spans[reach:], row)
		span := 1
		for ; 2*span <= min(size, fold); span *= 2 {
			e.Pick(spans[:used], spans, spans[span:])
		}
		if size >= 2*fold {
			e.down(columns, line, 0, folds, 0, size/fold-1, running)
			spans, span = columns.Pix, size-size%fold
		}
		e.Pick(row, spans, spans[size-span:])
	}
}
