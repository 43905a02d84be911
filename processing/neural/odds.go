package neural

import (
	"math"

	"inklift/processing/neural/internal/unet"
	"inklift/processing/raster"
)

// A picture of odds holds the logarithm of the odds that each pixel is ink, so
// that it can be interpolated and thresholded like a page: ink is dark.
const (
	evenOdds    = 127 // the lightest level at which ink is likelier than paper
	levelsAUnit = 16  // levels to a factor of e in the odds
)

func oddsLevel(output int16) uint8 {
	return uint8(min(max(((evenOdds+1)*unet.One/levelsAUnit-int(output))/(unet.One/levelsAUnit), 0), 255))
}

// shade draws odds through a function from the likelihood of ink to darkness,
// both from 0 to 1.
func shade(odds *raster.Gray, darkness func(likelihood float64) float64) *raster.Gray {
	var table [256]uint8
	for level := range table {
		likelihood := 1 / (1 + math.Exp((float64(level)-evenOdds-0.5)/levelsAUnit))
		table[level] = uint8(math.Round(255 * (1 - darkness(likelihood))))
	}
	return odds.Map(&table)
}
