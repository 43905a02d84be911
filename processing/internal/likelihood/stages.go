package likelihood

import (
	"context"

	"inklift/internal/cache"
	"inklift/processing/method"
	"inklift/processing/note"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
	"inklift/processing/reason"
)

// Stage shows a map's Picture.
var Stage = method.Stage{
	Name: "likelihood", Title: "Ink likelihood", Extra: true,
	Help: "The darker a pixel, the surer the network is that it is ink.",
}

// Result returns a method's result for ink that came from this map.
func (m *Map) Result(ink *raster.Bitmap) *method.Result {
	result := &method.Result{Ink: ink, Likelihood: m.Odds, Doubt: m.doubt, Reasons: reason.Record{
		reason.Lazy(reason.Stain, nil, func(ctx context.Context) (*raster.Bitmap, error) { return rejectedStage.Run(ctx, &m.cache, m) }),
	}}
	if page := m.page; page != nil {
		result.Reasons = append(result.Reasons,
			reason.Lazy(reason.ShowThrough, nil, func(ctx context.Context) (*raster.Bitmap, error) {
				rejected, err := rejectedStage.Run(ctx, &m.cache, m)
				if err != nil {
					return nil, err
				}
				return rejected.And(page.Pixels(page.Cells(pagemap.Mirrored))), nil
			}),
			reason.Lazy(reason.Forwards, nil, func(context.Context) (*raster.Bitmap, error) {
				return ink.And(page.Pixels(page.Cells(pagemap.Forwards))), nil
			}))
	}
	if m.Bitonal {
		result.Hint = note.Bitonal
	}
	return result
}

// Drawing is a picture that depends on a map alone, and so is drawn only once.
type Drawing = cache.Stage[*Map, *raster.Gray]

// NewDrawing returns the Drawing of a function.
func NewDrawing(draw func(*Map) *raster.Gray) *Drawing {
	return cache.NewStage(func(ctx context.Context, m *Map) (*raster.Gray, error) { return draw(m), ctx.Err() })
}

// Picture is darker where ink is likelier.
var Picture = NewDrawing(func(m *Map) *raster.Gray {
	return Shade(m.Odds, func(likelihood float64) float64 { return likelihood })
})

// ViewOf returns the view of a drawing, which runs the network if the method did not.
func ViewOf(in method.Input, drawing *Drawing) func(context.Context) (method.View, error) {
	return func(ctx context.Context) (method.View, error) {
		m, err := Estimate(ctx, &in)
		if err != nil {
			return method.View{}, err
		}
		picture, err := drawing.Run(ctx, &m.cache, m)
		return method.View{Picture: picture}, err
	}
}
