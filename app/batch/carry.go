package batch

import (
	"image"

	"inklift/app/chain"
	"inklift/app/recipe"
	"inklift/processing/codec/textlayer"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// carrier takes words from a master to its exported page.
type carrier func(words textlayer.Layer, page raster.Picture) textlayer.Layer

// newCarrier leaves out the words that the page does not show whole: those that the user has cut
// off or painted over, perhaps to hide them, those of the facing page, and those whose writing is gone.
func newCarrier(result *chain.Result, out chain.Output) carrier {
	place, covered, kept := result.Placement, coveredIn(result), result.Region
	if drawn := place.RectToPage(result.Recipe.Content).Intersect(kept); !drawn.Empty() && result.Recipe.Values.Int(geometry.Frame) == geometry.FrameContent {
		kept = drawn
	}
	hidden := func(p textlayer.Point) bool {
		x, y := place.ToPage(p.X, p.Y)
		at := image.Pt(int(x), int(y))
		return x < 0 || y < 0 || !at.In(kept.Intersect(covered.Bounds())) || covered.At(at.X, at.Y)
	}
	return func(words textlayer.Layer, page raster.Picture) textlayer.Layer {
		return words.Where(func(w textlayer.Word) bool { return !w.IsPartly(hidden) }).Map(func(p textlayer.Point) textlayer.Point {
			p.X, p.Y = out.Mapping.ToPage(p.X, p.Y)
			return p
		}, page.Bounds().Size()).Where(textlayer.WritingOf(page).Shows)
	}
}

// coveredIn returns what the white zones, both brushes and the surround take from the page.
func coveredIn(result *chain.Result) *raster.Bitmap {
	covered := raster.NewBitmap(result.Ink.W, result.Ink.H)
	for _, zone := range result.Recipe.Zones {
		result.Placement.ZoneToPage(zone).Fill(covered, zone.Is() == recipe.WhiteZone)
	}
	for _, stroke := range result.Recipe.Strokes {
		stroke.Ink = true
		result.Placement.Paint(covered, stroke)
	}
	if result.Surround != nil {
		return covered.Or(result.Surround)
	}
	return covered
}
