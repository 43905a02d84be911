// Package levels splits a histogram into a dark class and a light one.
package levels

import (
	"math"

	"inklift/processing/raster"
)

// Class is the pixels on one side of a threshold.
type Class struct {
	First, Last         int // the range of its levels
	Count, Sum, Squares float64
}

// Whole returns every pixel as one class.
func Whole(h *raster.Histogram) Class { return class(h, 0, len(h)) }

// Split returns the pixels at or below level, and the rest.
func Split(h *raster.Histogram, level int) (dark, light Class) {
	return class(h, 0, level+1), class(h, level+1, len(h))
}

func class(h *raster.Histogram, from, to int) Class {
	var count, sum, squares int64
	for level := int64(from); level < int64(to); level++ {
		n := int64(h[level])
		count, sum, squares = count+n, sum+n*level, squares+n*level*level
	}
	return Class{from, to - 1, float64(count), float64(sum), float64(squares)}
}

// Mean returns the mean level of a class that is not empty.
func (c Class) Mean() float64 { return c.Sum / c.Count }

// Variance returns the variance of a class that is not empty.
func (c Class) Variance() float64 {
	mean := c.Mean()
	return max(0, c.Squares/c.Count-float64(mean*mean))
}

// Best returns the lowest level whose split has the highest score, among those
// that leave neither class empty. It returns -1 for a flat histogram.
func Best(h *raster.Histogram, score func(dark, light Class) float64) int {
	best, highest := -1, 0.0
	dark, light := Split(h, -1)
	for level, bar := range h {
		count, sum, squares := float64(bar), float64(int64(bar)*int64(level)), float64(int64(bar)*int64(level*level))
		dark = Class{0, level, dark.Count + count, dark.Sum + sum, dark.Squares + squares}
		light = Class{level + 1, light.Last, light.Count - count, light.Sum - sum, light.Squares - squares}
		if bar == 0 || light.Count == 0 {
			continue
		}
		// Processors round logarithms differently, which must not decide a tie.
		if value := score(dark, light); best < 0 || value-highest > 1e-13*math.Abs(highest) {
			best, highest = level, value
		}
	}
	return best
}
