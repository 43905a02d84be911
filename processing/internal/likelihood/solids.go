package likelihood

import (
	"context"

	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

const (
	solidWidths  = 3  // a solid holds a square of this many stroke widths
	notchReaches = 8  // a notch in its side is at most this many such squares wide
	solidPercent = 35 // of the paper's tone, which a redaction stays under
)

// closeSolids makes sure ink of the dark holes and notches in solids. In a broad redaction the network can
// take a patch of the bar for dark paper, and would then show the words beneath it.
func (m *Map) closeSolids(ctx context.Context, ink *raster.Bitmap, paper uint8) error {
	reach := max(int(solidWidths*m.Width/2), 4)
	cores := morph.ErodeBy(ink, reach)
	if cores.Count() == 0 {
		return nil
	}
	dark := m.gray.Threshold(solidPercent * int(paper) / 100).AndNot(ink)
	patches, err := region.Label4(ctx, dark)
	if err != nil {
		return err
	}
	open, beside := patches.Overlap(morph.Dilate(ink.Or(dark).Invert())), patches.Overlap(morph.DilateBy(cores, reach+1))
	inside := ink.Bounds().Inset(1)
	holes := patches.Keep(func(i int) bool { return beside[i] > 0 && open[i] == 0 && patches.Box(i).In(inside) })
	notches := dark.And(morph.ErodeBy(morph.DilateBy(cores, (notchReaches+1)*reach), notchReaches*reach))
	holes = holes.Or(notches)
	for y := range holes.H {
		odds := m.Odds.Row(y)
		morph.EachSet(holes.Row(y), func(x int) { odds[x] = 0 })
	}
	return nil
}
