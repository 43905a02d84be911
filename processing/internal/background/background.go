// Package background estimates the paper beneath the writing and evens it out,
// after sections 2.1 and 2.2 of Ntirogiannis, Gatos and Pratikakis (2014).
package background

import (
	"context"

	"inklift/processing/filter"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/window"
	"inklift/processing/raster"
)

const (
	paperLevel = 224  // where Flatten puts the paper, with room above for its grain
	leastDepth = 0.25 // Flatten stretches fainter ink no further than ink this much darker than its paper
	paperBlur  = 2.0  // enough to keep the grain out of Flatten's background
)

// Result is a page taken apart into paper and writing.
type Result struct {
	Background *raster.Gray // the darkest of the four passes
	Normalized *raster.Gray // the page divided by Background

	Paper *raster.Histogram // the levels of the mean of the four passes
	Gain  float64           // about how many levels of Normalized one level of the page makes
}

// Mask returns all that may be ink: what Niblack's method finds, and a pixel more.
func Mask(ctx context.Context, g *raster.Gray, size int, k float64) (*raster.Bitmap, error) {
	ink, err := window.Niblack(ctx, g, size, k)
	if err != nil {
		return nil, err
	}
	return morph.Dilate(ink), nil
}

// Divide paints over the mask and divides the page by the outcome, as published:
// the normalized page has the same darkest and lightest level as g.
func Divide(ctx context.Context, g *raster.Gray, mask *raster.Bitmap) (*Result, error) {
	darkest, mean, err := inpaint(ctx, g, mask)
	if err != nil {
		return nil, err
	}
	// Once its levels are counted, the mean's memory takes the normalized page.
	result := &Result{Background: darkest, Normalized: mean, Paper: mean.Histogram(), Gain: 1}
	if _, err := divide(ctx, result.Normalized, g, darkest, extremes.published); err != nil {
		return nil, err
	}
	return result, nil
}

// Flatten is Divide with a smooth background, and with the paper always at one
// level. Under Eq. 1, one light speck in a black area squeezes all the writing
// into a few levels; here it is clipped.
func Flatten(ctx context.Context, g *raster.Gray, mask *raster.Bitmap) (*Result, error) {
	darkest, mean, err := inpaint(ctx, g, mask)
	if err != nil {
		return nil, err
	}
	result := &Result{Normalized: mean, Paper: mean.Histogram()}
	if result.Background, err = filter.Gaussian(ctx, darkest, paperBlur); err != nil {
		return nil, err
	}
	found, err := divide(ctx, result.Normalized, g, result.Background, extremes.anchored)
	if err != nil {
		return nil, err
	}
	result.Gain = found.gain() / float64(result.Paper.Quantile(0.75)+1)
	return result, nil
}
