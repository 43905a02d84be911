package preview

import (
	"image/color"

	"inklift/internal/parallel"
	"inklift/processing/raster"
	"inklift/ui/internal/view"
)

const (
	// paperCell is the side of the squares whose lightest part counts as their
	// paper, as a power of two. It exceeds any stroke but a heading's.
	paperCell = 5

	grainDepth    = 14 // paper this much darker than its lightest part is still white
	leastContrast = 48 // so that the grain of a blank leaf does not turn red
)

// checkBase is the background of the check view: the original with its paper made
// white and its marks red. Under the blue tint of the result, kept ink turns
// dark, lost ink stays red, and a kept stain is blue.
type checkBase struct {
	source *raster.Gray
	scene  view.Scene
}

func (p painter) checkBase() view.Scene {
	if p.last != nil && p.last.check.source == p.Result.Gray {
		p.check = p.last.check
		return p.check.scene
	}
	flat := flatten(p.Result.Gray, max(paperCell-p.Result.Level, 2))
	contrast := max(255-grainDepth-flat.Histogram().Quantile(0.03), leastContrast)
	var ramp [256]color.RGBA
	for level := range ramp {
		darkness := min(max(255-grainDepth-level, 0), contrast)
		mix := func(ink uint8) uint8 { return uint8(255 - (255-int(ink))*darkness/contrast) }
		ramp[level] = color.RGBA{R: mix(lostInk.R), G: mix(lostInk.G), B: mix(lostInk.B), A: 255}
	}
	p.check = checkBase{p.Result.Gray, view.Scene{Base: p.layer(flat), Ramp: &ramp}}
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
