package preview

import (
	"context"
	"fmt"
	"image"

	"inklift/app/chain"
	"inklift/internal/cache"
	"inklift/internal/guard"
	"inklift/processing/codec"
	"inklift/processing/metric"
	"inklift/processing/raster"
)

// Truth is a ground-truth image of a master, which follows it through rotation and crop.
type Truth struct {
	image *raster.Image
	cache cache.Store
}

// LoadTruth reads a truth image, which must have the master's size.
func LoadTruth(ctx context.Context, path string, master image.Point) (*Truth, error) {
	page, err := codec.Read(ctx, path, 0)
	if err != nil {
		return nil, err
	}
	if size := page.Image.Bounds().Size(); size != master {
		return nil, fmt.Errorf("%s is %d×%d pixels, but the page is %d×%d; choose a truth image of the page's size",
			path, size.X, size.Y, master.X, master.Y)
	}
	return &Truth{image: raster.NewImage(page.Image.Luma())}, nil
}

type placedTruth struct {
	ink    *raster.Bitmap
	scorer *metric.Truth
}

type truthInput struct {
	truth     *raster.Image
	placement chain.Placement
}

var placeTruth = cache.NewStage(func(ctx context.Context, in truthInput) (placedTruth, error) {
	page, err := in.placement.Apply(ctx, in.truth)
	if err != nil {
		return placedTruth{}, err
	}
	ink := page.Luma().Threshold(127)
	return placedTruth{ink, metric.NewTruth(ink)}, nil
})

func (t *Truth) placed(ctx context.Context, placement chain.Placement) (placedTruth, error) {
	return placeTruth.Run(ctx, &t.cache, truthInput{t.image, placement})
}

func (t *Truth) score(ctx context.Context, result *chain.Result) (scores metric.Scores, err error) {
	defer guard.Catch(&err)
	truth, err := t.placed(ctx, result.Placement)
	if err != nil {
		return scores, err
	}
	return truth.scorer.Score(ctx, result.Ink, result.Gray)
}
