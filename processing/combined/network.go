package combined

import (
	"context"
	"math"

	"inklift/internal/cache"
	"inklift/internal/memory"
	"inklift/processing/internal/likelihood"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/method"
	"inklift/processing/raster"
	"inklift/processing/reason"
)

// networkMerger takes the sure ink from the network, and lets the second Niblack
// add what the network thinks possible. k sets how much likelihood is enough,
// and the window how broad a mark may be.
type networkMerger struct {
	*statistics
	likely   *likelihood.Map
	broadest int  // of the marks that the network found, in pixels
	draft    bool // the page is shrunk, which leaves its strokes too broad
	gray     *raster.Gray
	cache    *cache.Store
}

var broadestStage = cache.NewStage(func(ctx context.Context, likely *likelihood.Map) (int, error) {
	return morph.Broadest(likely.Possible()), ctx.Err()
})

func withNetwork(ctx context.Context, in *method.Input, s *statistics, likely *likelihood.Map) (*networkMerger, error) {
	memory.Reclaim(in.Gray.Bounds(), in.Shown)
	broadest, err := broadestStage.Run(ctx, in.Cache, likely)
	return &networkMerger{s, likely, broadest, in.Draft, in.Gray, in.Cache}, err
}

// k is the middle of its range, whatever the contrast: the network has allowed for that.
func (*networkMerger) k() float64 { return (kSetting.Min + kSetting.Max) / 2 }

// window is the paper's, or the least that admits every mark if that is more.
func (n *networkMerger) window() float64 {
	return windowSetting.Nearest(max(n.statistics.window(), math.Ceil(float64(n.broadest+5)/2)))
}

// tooBroad returns the side of the smallest square that no mark may hold.
func (n *networkMerger) tooBroad(window int) int {
	if n.draft {
		return 2*window + 3
	}
	return 2*window - 3
}

func (n *networkMerger) merge(ctx context.Context, niblack *raster.Bitmap, k float64, window int) (*method.Result, error) {
	sensitivity := (k - n.k()) / (kSetting.Max - n.k())
	ink, err := n.likely.Ink(ctx, sensitivity, n.aboveGrain(niblack))
	if err != nil {
		return nil, err
	}
	var broad *raster.Bitmap
	switch usual := int(n.window()); {
	case window < usual:
		broad = ink.And(n.broadMarks(n.tooBroad(window)))
		ink = ink.AndNot(broad)
	case window > usual && !n.likely.Bitonal:
		if ink, err = n.fillBroad(ctx, ink, window-usual); err != nil {
			return nil, err
		}
	}
	result := n.likely.Result(ink)
	result.Reasons = append(result.Reasons, reason.For(reason.Stain, windowSetting, broad))
	return result, ctx.Err()
}

// broadMarks returns the parts of marks that hold a square of that side, with
// the rim that a square cannot reach. They do not depend on k, so that raising
// it takes no ink away.
func (n *networkMerger) broadMarks(side int) *raster.Bitmap {
	reach := side / 2
	return morph.DilateBy(morph.ErodeBy(n.likely.Possible(), reach), reach+reach/2+1)
}

type darkInput struct {
	gray     *raster.Gray
	skeleton *raster.Bitmap
}

// darkStage finds all that is as dark as the middle of a typical stroke.
var darkStage = cache.NewStage(func(_ context.Context, in darkInput) (*raster.Bitmap, error) {
	return in.gray.Threshold(histogramUnder(in.gray, in.skeleton).Quantile(0.5)), nil
})

// fillBroad adds the dark areas within reach that touch the ink: the middles of
// broad strokes, which the network may have taken for dark paper.
func (n *networkMerger) fillBroad(ctx context.Context, ink *raster.Bitmap, reach int) (*raster.Bitmap, error) {
	dark, err := darkStage.Run(ctx, n.cache, darkInput{n.gray, n.skeleton})
	if err != nil {
		return nil, err
	}
	middles, err := region.Touching(ctx, dark.And(morph.DilateBy(ink, reach/2)), ink)
	if err != nil {
		return nil, err
	}
	return ink.Or(middles), nil
}
