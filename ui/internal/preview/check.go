package preview

import (
	"context"
	"image/color"

	"inklift/app/review"
	"inklift/processing/paper"
	"inklift/processing/raster"
	"inklift/ui/internal/view"
)

const (
	broadestMark = 64 // pixels; it exceeds any stroke but a heading's

	grainDepth    = 14 // paper this much darker than its lightest part is still white
	leastContrast = 48 // so that the grain of a blank leaf gets no colour
)

// The colours of the check view: warm for what was left out, and cool for what was kept.
var (
	leftOut     = color.RGBA{R: 255, G: 170, B: 40, A: 255}
	offLeaf     = color.RGBA{R: 228, G: 228, B: 228, A: 255}
	keptInk     = color.RGBA{A: 255}
	keptPicture = color.RGBA{R: 170, G: 170, B: 170, A: 255}
)

// checkBase is what the check view needs of the scan, whatever the method and its settings.
type checkBase struct {
	source *raster.Gray
	scene  view.Scene // the paper white, and all that is darker in the colour leftOut
}

// checkPane paints the result over the scan, so that what still shows of the scan
// was left out. An exact page also has the marks that the network doubts: those
// left out in red, and those kept in blue.
func (p painter) checkPane(ctx context.Context) (Pane, error) {
	scene, err := p.checkBase(ctx)
	if err != nil {
		return Pane{}, err
	}
	result := p.Result
	paint := func(mask *raster.Bitmap, c color.RGBA) {
		scene.Tints = append(scene.Tints, view.Tint{Mask: p.layer(mask), Color: c, Opaque: true})
	}
	if result.Surround != nil { // the grain that covers it is not the scan's
		paint(result.Surround, offLeaf)
	}
	paint(result.Ink, keptInk)
	if !result.Draft {
		marks, err := review.Marks(ctx, result)
		if err != nil {
			return Pane{}, err
		}
		paint(marks.Dropped.Or(marks.Unsure).AndNot(result.Ink), lostInk)
		paint(marks.Unlikely.Or(marks.Unsure).And(result.Ink), keptStain)
	}
	if result.Pictures != nil {
		paint(result.Pictures, keptPicture)
	}
	return Pane{Scene: scene}, nil
}

// checkBase finds the paper without the method, whose faults the check view must show.
func (p painter) checkBase(ctx context.Context) (view.Scene, error) {
	if p.last != nil && p.last.check.source == p.Result.Gray {
		p.check = p.last.check
		return p.check.scene, nil
	}
	tones, err := paper.Tones(ctx, p.Result.Gray, broadestMark>>p.Result.Level)
	if err != nil {
		return view.Scene{}, err
	}
	flat := paper.Darkness(p.Result.Gray, tones).Invert()
	// Marks half as dark as the writing have the full colour, so that pale ones show beside black.
	contrast := max((255-grainDepth-flat.Histogram().Quantile(0.03))/2, leastContrast)
	var ramp [256]color.RGBA
	for level := range ramp {
		darkness := min(max(255-grainDepth-level, 0), contrast)
		mix := func(ink uint8) uint8 { return uint8(255 - (255-int(ink))*darkness/contrast) }
		ramp[level] = color.RGBA{R: mix(leftOut.R), G: mix(leftOut.G), B: mix(leftOut.B), A: 255}
	}
	p.check = checkBase{source: p.Result.Gray, scene: view.Scene{Base: p.layer(flat), Ramp: &ramp}}
	return p.check.scene, nil
}
