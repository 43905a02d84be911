package combined

import (
	"context"
	"image"
	"math"
	"math/bits"

	"inklift/processing/internal/levels"
	"inklift/processing/internal/morph"
	"inklift/processing/internal/region"
	"inklift/processing/raster"
)

// leastHeight is Eq. 2: the height at which components, summed from the lowest
// up, begin to hold more of the ink than their number would suggest.
func leastHeight(components *region.Set, pageHeight int) int {
	pixels, counts := make([]int, pageHeight+1), make([]int, pageHeight+1)
	total := 0
	for i := range components.Len() {
		height := components.Box(i).Dy()
		pixels[height] += components.Area(i)
		counts[height]++
		total += components.Area(i)
	}
	sum := 0.0
	for height, count := range counts {
		if count == 0 {
			continue
		}
		if sum += float64(pixels[height]*components.Len()) / (float64(total) * float64(count)); sum > 1 {
			return height
		}
	}
	return 0 // all are of one height
}

// deepest bounds the distance from skeleton to contour, and so the search for it.
const deepest = 100

// strokeWidth is Eq. 4: the mean over the skeleton's components of their greatest width.
func strokeWidth(ctx context.Context, text, skeleton *raster.Bitmap) (float64, error) {
	components, err := region.Label(ctx, skeleton)
	if err != nil || components.Len() == 0 {
		return 0, err
	}
	contour := morph.Contour(text)
	greatest := make([]int32, components.Len()) // squared distances
	for run := range components.Runs() {
		known := &greatest[run.Component]
		for x := run.From; x < run.To; x++ {
			*known = int32(squaredDistance(contour, image.Pt(x, run.Y), int(*known)))
		}
	}
	sum := 0.0
	for _, squared := range greatest {
		sum += math.Sqrt(float64(squared))
	}
	return float64(2*sum)/float64(len(greatest)) + 1, nil
}

// squaredDistance returns the square of the distance from p to the nearest ink,
// clamped to lie between floor and the square of deepest.
func squaredDistance(ink *raster.Bitmap, p image.Point, floor int) int {
	best := deepest * deepest
	for dy := 0; dy*dy < best && best > floor; dy++ {
		for _, y := range [2]int{p.Y - dy, p.Y + dy} {
			if y >= 0 && y < ink.H {
				dx := distanceInRow(ink.Row(y), p.X)
				best = min(best, dx*dx+dy*dy)
			}
		}
	}
	return max(best, floor)
}

// distanceInRow returns the distance from x to the row's nearest ink, or deepest if that is less.
func distanceInRow(row []uint64, x int) int {
	best := deepest
	for i, word := x>>6, row[x>>6]>>(x&63)<<(x&63); i*64-x < best; word = row[i] {
		if word != 0 {
			best = min(best, i*64+bits.TrailingZeros64(word)-x)
		}
		if i++; i == len(row) {
			break
		}
	}
	for i, word := x>>6, row[x>>6]<<(63-x&63)>>(63-x&63); x-i*64-63 < best; word = row[i] {
		if word != 0 {
			best = min(best, x-i*64-63+bits.LeadingZeros64(word))
		}
		if i--; i < 0 {
			break
		}
	}
	return best
}

// eachPixel visits the ink in reading order.
func eachPixel(ink *raster.Bitmap, visit func(x, y int)) {
	for y := range ink.H {
		morph.EachSet(ink.Row(y), func(x int) { visit(x, y) })
	}
}

// histogramUnder counts the levels of the pixels that are ink in mask.
func histogramUnder(page *raster.Gray, mask *raster.Bitmap) *raster.Histogram {
	var counts raster.Histogram
	eachPixel(mask, func(x, y int) { counts[page.At(x, y)]++ })
	return &counts
}

// contrast is Eq. 5, kept between 0 and 100.
func contrast(inkLevels, paperLevels *raster.Histogram) float64 {
	ink, paper := levels.Whole(inkLevels), levels.Whole(paperLevels)
	if ink.Count == 0 {
		return 0
	}
	faintInk, darkPaper := ink.Mean()+math.Sqrt(ink.Variance()), paper.Mean()-math.Sqrt(paper.Variance())
	if faintInk >= darkPaper {
		return 0
	}
	// Logarithms differ between processors in their last bit; rounding hides it.
	return min(math.Round(-5000*math.Log10(faintInk/darkPaper))/100, 100)
}
