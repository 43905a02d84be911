// Package levels splits a histogram into a dark class and a light one.
package levels

import (
	"math"

	"inklift/processing/raster"
)

// Class is the pixels on one side of a threshold.
type Class struct {
	Bars                []int // its part of the histogram
	First               int   // the level of Bars[0]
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
	return Class{h[from:to], from, float64(count), float64(sum), float64(squares)}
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
	best, highest := -1, math.Inf(-1)
	dark, light := Split(h, -1)
	for level, bar := range h {
		count, sum, squares := float64(bar), float64(int64(bar)*int64(level)), float64(int64(bar)*int64(level*level))
		dark = Class{h[:level+1], 0, dark.Count + count, dark.Sum + sum, dark.Squares + squares}
		light = Class{h[level+1:], level + 1, light.Count - count, light.Sum - sum, light.Squares - squares}
		if bar == 0 || light.Count == 0 {
			continue
		}
		if value := score(dark, light); value > highest {
			best, highest = level, value
		}
	}
	return best
}

// Otsu returns the level that maximizes the variance between the pixels at or
// below it and the rest. It returns -1 for a flat histogram.
func Otsu(h *raster.Histogram) int {
	return Best(h, func(dark, light Class) float64 {
		gap := light.Mean() - dark.Mean()
		return dark.Count * light.Count * gap * gap
	})
}
