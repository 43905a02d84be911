// Package leftout holds the networks that never saw the sets 2011, 2017 and
// monk-cuper, and so have honest scores on them. Only tests and scripts link it.
package leftout

import (
	_ "embed" // for the files

	"inklift/internal/weights"
)

//go:embed left-out.bin
var pixel []byte

// Weights stands in for weights.Shipped.
var Weights = &weights.Set{Pixel: pixel}
