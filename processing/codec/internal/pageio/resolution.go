package pageio

import (
	"math"

	"inklift/processing/raster"
)

// Lengths of an inch, for formats that count pixels per other units.
const (
	CentimetresPerInch = 2.54
	MetresPerInch      = 0.0254
)

// The resolutions that a scanner or a copy stand can have produced.
const (
	lowestDPI, highestDPI = 30, 20_000
	greatestAspect        = 5
)

// Density converts pixels per unit to pixels per inch. It restores the whole
// numbers that metric units and short fractions blur: 11,811 a metre is 300.
func Density(x, y, unitsPerInch float64) raster.Resolution {
	convert := func(perUnit float64) float64 {
		dpi := perUnit * unitsPerInch
		if whole := math.Round(dpi); math.Abs(dpi-whole) <= 0.015+whole/5000 {
			return whole
		}
		return math.Round(dpi*1000) / 1000
	}
	return raster.Resolution{X: convert(x), Y: convert(y)}
}

// Plausible reports whether a real scan can have the resolution.
func Plausible(r raster.Resolution) bool {
	low, high := min(r.X, r.Y), max(r.X, r.Y)
	return low >= lowestDPI && high <= highestDPI && high <= greatestAspect*low
}

// Placeholder reports a value that cameras and editors write for want of one.
func Placeholder(r raster.Resolution) bool { return r.X == r.Y && (r.X == 72 || r.X == 96) }

// Likelier chooses between two resolutions in one file; the first wins a tie.
func Likelier(first, second raster.Resolution) raster.Resolution {
	if !first.Known() || Plausible(second) && (!Plausible(first) || Placeholder(first) && !Placeholder(second)) {
		return second
	}
	return first
}
