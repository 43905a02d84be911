package likelihood

import (
	"context"

	"inklift/processing/method"
	"inklift/processing/raster"
)

// The stages that Views draws.
var (
	Stage = method.Stage{
		Name: "likelihood", Title: "Ink likelihood", Extra: true,
		Help: "The darker a pixel, the surer the network is that it is ink.",
	}
	DroppedStage = method.Stage{
		Name: "dropped", Title: "Dropped marks", Extra: true,
		Help: "In red, the marks that might be writing and were left out; in grey, the ink that was kept.",
	}
)

// Result returns a method's result for ink that came from this map.
func (m *Map) Result(ink *raster.Bitmap) *method.Result {
	result := &method.Result{Ink: ink, Likelihood: m.Odds, Doubt: m.doubt}
	if m.Bitonal {
		result.Hint = "This page is already black and white, so the method leaves it as it is."
	}
	return result
}

// Views returns the views of Stage and DroppedStage for a method's ink. They run
// the network if the method did not. The input must have a memo.
func Views(in method.Input, ink *raster.Bitmap) map[string]func(context.Context) (method.View, error) {
	return map[string]func(context.Context) (method.View, error){
		Stage.Name: ViewOf(in, Stage.Name, func(m *Map) raster.Picture {
			return Shade(m.Odds, func(likelihood float64) float64 { return likelihood })
		}),
		DroppedStage.Name: func(ctx context.Context) (method.View, error) {
			m, err := Estimate(ctx, &in)
			if err != nil {
				return method.View{}, err
			}
			dropped, err := Dropped(ctx, m.Odds, ink)
			if err != nil {
				return method.View{}, err
			}
			return method.View{Picture: drawDropped(ink, dropped)}, nil
		},
	}
}

// ViewOf returns a view that depends on the map alone, and so is drawn only once.
func ViewOf(in method.Input, name string, draw func(*Map) raster.Picture) func(context.Context) (method.View, error) {
	return func(ctx context.Context) (method.View, error) {
		m, err := Estimate(ctx, &in)
		if err != nil {
			return method.View{}, err
		}
		return method.Remember(&m.memo, "view "+name, true, func() (method.View, error) {
			return method.View{Picture: draw(m)}, ctx.Err()
		})
	}
}

func drawDropped(ink, dropped *raster.Bitmap) *raster.Image {
	const kept, red = 185, 215
	reds, others := ink.Gray(), dropped.Gray()
	for i, level := range reds.Pix {
		switch {
		case others.Pix[i] == 0:
			reds.Pix[i] = red
		case level == 0:
			reds.Pix[i], others.Pix[i] = kept, kept
		}
	}
	return raster.NewImage(reds, others, others)
}
