package cleanup

import (
	"image"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
)

// sampleSide is the pixels across a sample of paper: several fibres, and less than a margin.
const sampleSide = 48

// paperSample returns a square of the leaf that is bare, and as rough as its bare
// paper gets. It is empty if the leaf has no room for one.
func paperSample(g *raster.Gray, bed *raster.Bitmap) image.Rectangle {
	const (
		mostSamples = 30 // each way
		smoothest   = 20 // one square in so many is bare on the fullest leaf
		bareRange   = 2  // times the range of tones in that square; writing has more
	)
	type sample struct {
		box   image.Rectangle
		tones int // the range of its grey levels
	}
	var samples []sample
	for y := 0; y+sampleSide <= g.H; y += max(g.H/mostSamples, sampleSide) {
		for x := 0; x+sampleSide <= g.W; x += max(g.W/mostSamples, sampleSide) {
			if box := image.Rect(x, y, x+sampleSide, y+sampleSide); !holdsInk(bed, box) {
				samples = append(samples, sample{box, rangeOf(g, box)})
			}
		}
	}
	if len(samples) == 0 {
		return image.Rectangle{}
	}
	slices.SortStableFunc(samples, func(a, b sample) int { return a.tones - b.tones })
	widest := bareRange * samples[len(samples)/smoothest].tones
	bare := slices.DeleteFunc(samples, func(s sample) bool { return s.tones > widest })
	return bare[len(bare)*3/4].box
}

// rangeOf returns the range of the grey levels in a sample.
func rangeOf(g *raster.Gray, box image.Rectangle) int {
	darkest := [sampleSide]uint8(g.Row(box.Min.Y)[box.Min.X:])
	lightest := darkest
	for y := box.Min.Y + 1; y < box.Max.Y; y++ {
		rowwise.Lower(darkest[:], darkest[:], g.Row(y)[box.Min.X:])
		rowwise.Higher(lightest[:], lightest[:], g.Row(y)[box.Min.X:])
	}
	return int(slices.Max(lightest[:]) - slices.Min(darkest[:]))
}

// cover returns the page with paper where the surround was. That paper has the
// grain of a sample, since beside a plain tone a method takes the leaf's grain for ink.
func cover(g *raster.Gray, bed *raster.Bitmap, sample image.Rectangle) *raster.Gray {
	grain := raster.NewGray(sampleSide, sampleSide)
	if !sample.Empty() {
		grain = g.Crop(sample)
	}
	usual := grain.Histogram().Quantile(paperShare)
	// Every other copy is mirrored, so that they meet without a seam.
	fold := func(n int) int { return min(n%(2*sampleSide), 2*sampleSide-1-n%(2*sampleSide)) }
	var tile [sampleSide][2 * sampleSide]int16
	for y := range tile {
		for x := range tile[y] {
			tile[y][x] = int16(grain.At(fold(x), y)) - int16(usual)
		}
	}
	paper, out := paperUnder(g, bed), raster.NewGray(g.W, g.H)
	parallel.Rows(g.H, func(from, to int) {
		for y := from; y < to; y++ {
			fibres := &tile[fold(y)]
			copy(out.Row(y), g.Row(y))
			morph.EachRun(bed.Row(y), func(left, right int) {
				run, at := out.Row(y)[left:right], left%len(fibres)
				paper.row(y, left, run)
				for ; len(run) > 0; at = 0 {
					part := run[:min(len(run), len(fibres)-at)]
					rowwise.Shift(part, fibres[at:])
					run = run[len(part):]
				}
			})
		}
	})
	return out
}
