package pagemap

import (
	"inklift/internal/parallel"
	"inklift/processing/internal/unet"
	"inklift/processing/raster"
)

// The network's input is in points of 4×4 pixels. scripts/train/map_task.py defines it.
const (
	point          = 4
	pointPixels    = point * point
	inputs         = pointPixels + 2
	meanReach      = 3 // points each way
	deviationReach = 5

	// In sixteenths of a grey level, as are the means and the deviations.
	leastDeviation = 1 * pointPixels
	halfDeviation  = 8 * pointPixels // at which the deviation's own input is zero
)

// features is a shrunk page with the local mean and deviation of each point.
type features struct {
	gray            *raster.Gray
	w, h            int
	mean, deviation []int32
}

func newFeatures(gray *raster.Gray) *features {
	f := &features{gray: gray, w: gray.W / point, h: gray.H / point}
	f.mean = f.localMean(f.eachPoint(func(_ int, pixels *[pointPixels]uint8) (sum int32) {
		for _, level := range pixels {
			sum += int32(level)
		}
		return sum
	}), meanReach)
	f.deviation = f.localMean(f.eachPoint(func(i int, pixels *[pointPixels]uint8) (sum int32) {
		mean := f.mean[i]
		for _, level := range pixels {
			darkness := mean - pointPixels*int32(level)
			sum += max(darkness, -darkness)
		}
		return leastDeviation + (sum+pointPixels/2)/pointPixels
	}), deviationReach)
	return f
}

// pixels copies the pixels of a point, in reading order.
func (f *features) pixels(dst *[pointPixels]uint8, x, y int) {
	for row := range point {
		*(*[point]uint8)(dst[row*point:]) = [point]uint8(f.gray.Pix[(y*point+row)*f.gray.W+x*point:])
	}
}

func (f *features) eachPoint(value func(i int, pixels *[pointPixels]uint8) int32) []int32 {
	values := make([]int32, f.w*f.h)
	parallel.Rows(f.h, func(from, to int) {
		var pixels [pointPixels]uint8
		for y := from; y < to; y++ {
			for x := range f.w {
				f.pixels(&pixels, x, y)
				values[y*f.w+x] = value(y*f.w+x, &pixels)
			}
		}
	})
	return values
}

func (f *features) localMean(values []int32, reach int) []int32 {
	return localMean(values, f.w, f.h, reach)
}

// localMean returns the rounded mean of the values within reach each way, in a grid of w by h.
func localMean(values []int32, w, h, reach int) []int32 {
	means := make([]int32, len(values))
	parallel.Rows(h, func(from, to int) {
		before := make([]int32, w+1) // for each column, the sum of those on its left
		for y := from; y < to; y++ {
			top, bottom := max(y-reach, 0), min(y+reach+1, h)
			clear(before)
			for row := top; row < bottom; row++ {
				for x, value := range values[row*w:][:w] {
					before[x+1] += value
				}
			}
			for x := range w {
				before[x+1] += before[x] // it may wrap around; the differences stay right
			}
			for x := range w {
				left, right := max(x-reach, 0), min(x+reach+1, w)
				count := int32((right - left) * (bottom - top))
				means[y*w+x] = (before[right] - before[left] + count/2) / count
			}
		}
	})
	return means
}

// describe is the source of the network's input. For each point that is the darkness of its
// pixels against the mean, over the deviation; the deviation, compressed; and the mean.
func (f *features) describe(values []int16, left, y int) {
	const places = 12
	var pixels [pointPixels]uint8
	for x := left; len(values) > 0; x, values = x+1, values[inputs:] {
		if x >= f.w || y >= f.h {
			clear(values)
			return
		}
		f.pixels(&pixels, x, y)
		own, mean, deviation := (*[inputs]int16)(values), f.mean[y*f.w+x], f.deviation[y*f.w+x]
		gain := unet.One << places / deviation
		for i, level := range pixels {
			own[i] = int16(min(max(((mean-pointPixels*int32(level))*gain+1<<(places-1))>>places, -4*unet.One), 4*unet.One))
		}
		own[pointPixels] = int16(3*unet.One*deviation/(deviation+halfDeviation) - 3*unet.One/2)
		own[pointPixels+1] = int16(mean*unet.One/(128*pointPixels) - unet.One)
	}
}
