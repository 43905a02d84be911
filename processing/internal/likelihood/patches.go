package likelihood

import (
	"context"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/rowwise"
	"inklift/processing/internal/unet"
	"inklift/processing/raster"
)

const (
	patchPoints = 16              // each way to one of the network's patches
	patchSide   = 2 * patchPoints // in pixels
	patchCells  = patchPoints / cell
)

// What makes a patch worth a run at full size.
const (
	suspicion    = 4 * LevelsAUnit // levels beyond even odds at half the size: a likelihood of 0.02
	palestShare  = 0.25            // of the ink's contrast, for a mark too small to show at that size
	surroundings = 4               // cells around either that the network must see too
)

// everyPatch returns a bit for each patch of the page, all set.
func (f *features) everyPatch() *raster.Bitmap {
	return raster.NewBitmap((f.gray.W+patchSide-1)/patchSide, (f.gray.H+patchSide-1)/patchSide).Invert()
}

// markedPatches returns the patches that are not bare paper, by their own darkness
// and by small, the odds of the page at half the size.
func (f *features) markedPatches(small *raster.Gray) *raster.Bitmap {
	likeliest, darkest := extremes(small, 0, cell-1, cell, rowwise.Darker), extremes(f.half.points, 0, cell-1, cell, rowwise.Darker)
	palest := int(palestShare * float64(f.contrast))
	for i, paper := range f.half.paper.Pix {
		if 256*(int(paper)-int(darkest.Pix[i])) >= palest*(int(paper)+black) {
			likeliest.Pix[i] = 0
		}
	}
	cells := morph.DilateBy(likeliest.Threshold(Even+suspicion), surroundings)
	return extremes(cells.Gray(), 0, patchCells-1, patchCells, rowwise.Darker).Threshold(0)
}

// refine returns the odds of the marked patches at full size, and elsewhere those
// of small.
func (f *features) refine(ctx context.Context, model *unet.Model, small *raster.Gray) (*raster.Gray, error) {
	odds := enlarge(small, f.gray.W, f.gray.H)
	return odds, f.run(ctx, model, f.markedPatches(small), odds)
}
