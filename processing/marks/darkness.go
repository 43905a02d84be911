package marks

import (
	"context"

	"inklift/processing/filter"
	"inklift/processing/paper"
	"inklift/processing/raster"
)

// paperOf returns the paper's tones under strokes of that width.
func paperOf(ctx context.Context, plane *raster.Gray, width float64) (*raster.Gray, error) {
	const broadestWidths, leastBroadest = 5, 33 // in stroke widths, and in pixels for thin writing
	return paper.Tones(ctx, plane, max(int(broadestWidths*width), leastBroadest))
}

// darknessOf returns the share of its paper's light that each pixel takes, in
// 255ths, with the grain calmed. Usual paper is 0. grain is how much paper varies.
func darknessOf(ctx context.Context, page *raster.Gray, width float64) (dark *raster.Gray, grain int, err error) {
	tones, err := paperOf(ctx, page, width)
	if err != nil {
		return nil, 0, err
	}
	calm, err := filter.Gaussian(ctx, page, min(max(width/5, 0.8), 2))
	if err != nil {
		return nil, 0, err
	}
	dark = paper.Darkness(calm, tones)
	levels := dark.Histogram()
	usual := levels.Quantile(0.4)
	var lifted [256]uint8
	for level := range lifted {
		lifted[level] = uint8(max(level-usual, 0))
	}
	return dark.Map(&lifted), max(usual-levels.Quantile(0.1), 1), ctx.Err()
}
