package preview

import (
	"context"
	"image/color"

	"inklift/app/review"
	"inklift/internal/parallel"
	"inklift/processing/raster"
	"inklift/ui/internal/view"
)

const (
	// paperCell is the side of the squares whose lightest part counts as their
	// paper, as a power of two. It exceeds any stroke but a heading's.
	paperCell = 5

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
	scene, result := p.checkBase(), p.Result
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

func (p painter) checkBase() view.Scene {
	if p.last != nil && p.last.check.source == p.Result.Gray {
		p.check = p.last.check
		return p.check.scene
	}
	flat := flatten(p.Result.Gray, max(paperCell-p.Result.Level, 2))
	// Marks half as dark as the writing have the full colour, so that pale ones show beside black.
	contrast := max((255-grainDepth-flat.Histogram().Quantile(0.03))/2, leastContrast)
	var ramp [256]color.RGBA
	for level := range ramp {
		darkness := min(max(255-grainDepth-level, 0), contrast)
		mix := func(ink uint8) uint8 { return uint8(255 - (255-int(ink))*darkness/contrast) }
		ramp[level] = color.RGBA{R: mix(leftOut.R), G: mix(leftOut.G), B: mix(leftOut.B), A: 255}
	}
	p.check = checkBase{source: p.Result.Gray, scene: view.Scene{Base: p.layer(flat), Ramp: &ramp}}
	return p.check.scene
}

// flatten divides the page by its paper, estimated in squares of 2^cell pixels. It
// is independent of the method, whose faults the check view must show.
func flatten(gray *raster.Gray, cell int) *raster.Gray {
	smooth, side := gray.Halve().Halve(), 1<<cell
	paper := raster.NewGray(gray.W>>cell+1, gray.H>>cell+1)
	for y := range smooth.H {
		row := paper.Row(y >> (cell - 2))
		for x, level := range smooth.Row(y) {
			row[x>>(cell-2)] = max(row[x>>(cell-2)], level)
		}
	}
	var gains [256]int
	for level := range gains {
		gains[level] = 255 << 8 / max(level, 1)
	}
	// between returns the two cells around a pixel, and the second one's share of side.
	between := func(at, size int) (first, second, share int) {
		at = max(at-side/2, 0)
		return at >> cell, min(at>>cell+1, (size-1)>>cell), at & (side - 1)
	}
	out := raster.NewGray(gray.W, gray.H)
	parallel.Rows(gray.H, func(from, to int) {
		line := make([]int, paper.W)
		for y := from; y < to; y++ {
			upper, lower, share := between(y, gray.H)
			for x := range line {
				line[x] = int(paper.At(x, upper))*(side-share) + int(paper.At(x, lower))*share
			}
			dst := out.Row(y)
			for x, level := range gray.Row(y) {
				left, right, share := between(x, gray.W)
				dst[x] = uint8(min(int(level)*gains[uint8((line[left]*(side-share)+line[right]*share)>>(2*cell))]>>8, 255))
			}
		}
	})
	return out
}
