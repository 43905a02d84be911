package preview

import (
	"context"
	"image"

	"inklift/internal/cache"
	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/ui/internal/view"
)

// ScanStage is the pane of a Scan.
const ScanStage = "scan"

// Scan is a whole master, turned upright but not split, straightened, flattened or
// cropped. It stands still while those change.
type Scan struct {
	geometry.Transform
	Master *raster.Image

	cache cache.Store
}

// NewScan returns the master after so many quarter turns. Its picture is made when first shown.
func NewScan(master *raster.Image, turns int) *Scan {
	return &Scan{Transform: geometry.Transform{Size: master.Bounds().Size(), Turns: turns}, Master: master}
}

func (s *Scan) pane(ctx context.Context) (Pane, error) {
	layer, err := scanLayer.Run(ctx, &s.cache, s)
	return Pane{Scene: view.Scene{Base: layer}}, err
}

var scanLayer = cache.NewStage(func(ctx context.Context, s *Scan) (*view.Layer, error) {
	upright, err := s.Apply(ctx, s.Master)
	if err != nil {
		return nil, err
	}
	return view.NewLayer(upright, image.Point{}, 0), nil
})
