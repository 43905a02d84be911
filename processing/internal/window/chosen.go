package window

import (
	"context"
	"encoding/binary"

	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
)

// Sums holds exact totals over the chosen pixels in the windows of one row.
type Sums struct {
	Count, Levels, Squares []float64
}

// ScanChosen calls visit with the Sums of each row, over the pixels that are set
// in chosen. Rows are visited from several goroutines, and visit may neither
// change the slices nor keep them.
func ScanChosen(ctx context.Context, g *raster.Gray, chosen *raster.Bitmap, size int, visit func(y int, sums Sums)) error {
	return bands(ctx, g.H, size, func(from, to int) {
		levels := newSlider(g.W, g.H, size, from, func(y int, spare []uint8) []uint8 {
			spread(spare, chosen.Row(y), 0xff)
			rowwise.Lower(spare, spare, g.Row(y))
			return spare
		})
		count := newSlider(g.W, g.H, size, from, func(y int, spare []uint8) []uint8 {
			spread(spare, chosen.Row(y), 1)
			return spare
		})
		for y := from; y < to && ctx.Err() == nil; y++ {
			levels.step()
			levels.settle()
			count.step()
			count.settle()
			visit(y, Sums{count.sums, levels.sums, levels.squares})
		}
	})
}

// spread writes level for each set bit and 0 for each clear one.
func spread(dst []uint8, words []uint64, level uint64) {
	const ones = 0x0101010101010101
	for x := 0; x < len(dst); x += 8 {
		own := (words[x>>6] >> (x & 63) & 0xff) * ones & 0x8040201008040201 // byte i keeps bit i
		eight := (own + 0x7f*ones) >> 7 & ones * level
		if x+8 <= len(dst) {
			binary.LittleEndian.PutUint64(dst[x:], eight)
		} else {
			copy(dst[x:], binary.LittleEndian.AppendUint64(make([]uint8, 0, 8), eight))
		}
	}
}
