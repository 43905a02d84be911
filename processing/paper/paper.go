// Package paper estimates the tone of the paper under a page's writing.
package paper

import (
	"context"

	"inklift/internal/parallel"
	"inklift/processing/filter"
	"inklift/processing/internal/window"
	"inklift/processing/raster"
)

const (
	// Cell is how many pixels each way share a tone.
	Cell = 4
	// Black is added to the paper's tone in a share of it, so that noise in shadows stays small.
	Black = 16
)

// Tones returns the paper's tone in each cell of a plane. Anything dark and more than
// broadest pixels across counts as paper.
func Tones(ctx context.Context, plane *raster.Gray, broadest int) (*raster.Gray, error) {
	closed, err := window.Closing(ctx, plane.Halve().Halve(), broadest/Cell|1)
	if err != nil {
		return nil, err
	}
	return filter.Gaussian(ctx, closed, 1)
}

// Darkness returns the share of its paper's light that each pixel takes, in 255ths.
func Darkness(page, tones *raster.Gray) *raster.Gray {
	shares := new([256][256]uint8)
	for tone := range shares {
		for level := range tone {
			shares[tone][level] = uint8(255 * (tone - level) / (tone + Black))
		}
	}
	dark := raster.NewGray(page.W, page.H)
	parallel.Rows(page.H, func(from, to int) {
		for y := from; y < to; y++ {
			paper, row := tones.Row(y/Cell), dark.Row(y)
			for x, level := range page.Row(y) {
				row[x] = shares[paper[x/Cell]][level]
			}
		}
	})
	return dark
}
