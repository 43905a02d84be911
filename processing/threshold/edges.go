package threshold

import (
	"context"

	"inklift/internal/cache"
	"inklift/processing/internal/job"
	"inklift/processing/internal/levels"
	"inklift/processing/internal/window"
	"inklift/processing/method"
	"inklift/processing/raster"
)

var (
	contrastStage = method.Stage{
		Name: "contrast", Title: "Contrast", Help: "How sharply the grey changes at each pixel; brighter is sharper.",
	}
	edgesStage = method.Stage{Name: "edges", Title: "Edges", Help: "The pixels sharp enough to be the edge of a stroke."}
)

// contrast returns (max − min) / (max + min) of each pixel and its neighbours, out of 255.
func contrast(ctx context.Context, g *raster.Gray) (*raster.Gray, error) {
	lowest, highest, err := window.Extremes(ctx, g, 3)
	if err != nil {
		return nil, err
	}
	return newPairTable(func(low, high int) int { return 255 * (high - low) / max(high+low, 1) }).lookUp(lowest, highest), nil
}

// sharpPixels finds the pixels of high contrast, as Su, Lu and Tan define them.
var sharpPixels = cache.NewStage(func(ctx context.Context, page *raster.Gray) (*raster.Bitmap, error) {
	sharpness, err := contrast(ctx, page)
	if err != nil {
		return nil, err
	}
	// A page that is equally sharp everywhere is all edge, unless it is flat.
	return sharpness.Threshold(max(levels.Otsu(sharpness.Histogram()), 0)).Invert(), nil
})

// findEdges returns the sharpPixels, and shows them.
func findEdges(ctx context.Context, j job.Job) (*raster.Bitmap, error) {
	edges, err := sharpPixels.Run(ctx, j.Cache, j.Gray)
	if err != nil {
		return nil, err
	}
	j.Show(edgesStage, edges)
	j.Draw(contrastStage, func(ctx context.Context) (*raster.Gray, error) {
		sharpness, err := contrast(ctx, j.Gray)
		if err != nil {
			return nil, err
		}
		return job.Brighten(sharpness), nil
	})
	return edges, nil
}
