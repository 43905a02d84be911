package cleanup

import (
	"context"
	"image"

	"inklift/processing/internal/region"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
	"inklift/processing/reason"
	"inklift/processing/setting"
)

// Cleaned is ink after a step of the clean-up, and why it differs from before.
type Cleaned struct {
	Ink     *raster.Bitmap // the very ink that was given, if there was nothing to do
	Reasons reason.Record
}

// ClearMargins takes the bed, which may be nil, out of a method's ink, and applies
// Margins. That takes no mark that reaches into a spared box, or into forward
// writing by the map, which may be nil too.
func ClearMargins(ctx context.Context, ink, bed *raster.Bitmap, values setting.Values, spared []image.Rectangle, page *pagemap.Map) (Cleaned, error) {
	if bed == nil {
		return Cleaned{Ink: ink}, nil
	}
	if ink = ink.AndNot(bed); !values.On(Margins) {
		return Cleaned{Ink: ink}, nil
	}
	seen := forwards(page, ink)
	for _, box := range spared {
		seen.Fill(box, true)
	}
	dirt, err := marginDirt(ctx, ink, bed, seen)
	if err != nil {
		return Cleaned{}, err
	}
	return Cleaned{ink.AndNot(dirt), reason.Record{reason.For(reason.Margin, Margins, dirt)}}, nil
}

// forwards returns a new mask of the size of ink, set where a map, if there is one, found writing that reads forwards.
func forwards(page *pagemap.Map, ink *raster.Bitmap) *raster.Bitmap {
	if page == nil {
		return raster.NewBitmap(ink.W, ink.H)
	}
	return page.Pixels(page.Cells(pagemap.Forwards))
}

// Finish applies Despeckle, Holes and Weight. The map may be nil.
func Finish(ctx context.Context, ink *raster.Bitmap, values setting.Values, page *pagemap.Map) (Cleaned, error) {
	var reasons reason.Record
	if size := values.Int(Despeckle); size > 0 {
		small, err := specks(ctx, ink, forwards(page, ink), size)
		if err != nil {
			return Cleaned{}, err
		}
		ink, reasons = ink.AndNot(small), append(reasons, reason.For(reason.Speck, Despeckle, small))
	}
	if size := values.Int(Holes); size > 0 {
		small, err := holes(ctx, ink, size)
		if err != nil {
			return Cleaned{}, err
		}
		ink, reasons = ink.Or(small), append(reasons, reason.For(reason.Hole, Holes, small))
	}
	weighed, err := reweigh(ctx, ink, values.Int(Weight))
	if weighed != ink {
		reasons = append(reasons, reason.Difference(reason.Thickened, Weight, weighed, ink), reason.Difference(reason.Thinned, Weight, ink, weighed))
	}
	return Cleaned{weighed, reasons}, err
}

// holes returns the enclosed patches of paper of at most size pixels.
func holes(ctx context.Context, ink *raster.Bitmap, size int) (*raster.Bitmap, error) {
	paper, err := region.Label4(ctx, ink.Invert())
	if err != nil {
		return nil, err
	}
	inside := ink.Bounds().Inset(1)
	return paper.Keep(func(i int) bool { return paper.Area(i) <= size && paper.Box(i).In(inside) }), nil
}
