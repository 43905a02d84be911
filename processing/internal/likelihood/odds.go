package likelihood

import (
	"math"

	"inklift/processing/internal/unet"
	"inklift/processing/raster"
)

// A picture of odds holds the logarithm of the odds that each pixel is ink, so
// that it can be interpolated and thresholded like a page: ink is dark.
const (
	Even        = 127 // the lightest level at which ink is likelier than paper
	LevelsAUnit = 16  // levels to a factor of e in the odds
)

// blackOutput is the logarithm of the odds at level 0, as the network gives it. Each 16 less is one level more.
const blackOutput = (Even + 1) * unet.One / LevelsAUnit

// Of returns the likelihood of ink, from 0 to 1, that a level stands for.
func Of(level int) float64 { return 1 / (1 + math.Exp((float64(level)-Even-0.5)/LevelsAUnit)) }

// Shade draws odds through a function from the likelihood of ink to darkness,
// both from 0 to 1.
func Shade(odds *raster.Gray, darkness func(likelihood float64) float64) *raster.Gray {
	var table [256]uint8
	for level := range table {
		table[level] = uint8(math.Round(255 * (1 - darkness(Of(level)))))
	}
	return odds.Map(&table)
}
