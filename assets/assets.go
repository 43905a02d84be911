// Package assets holds the pictures that ship inside the program.
package assets

import _ "embed" // for the directives below

//go:generate go run ../scripts/assets .

// Sample is a degraded manuscript, as a colour PNG of 300 dpi.
//
//go:embed sample.png
var Sample []byte

// SampleTruth is the ink of Sample, black on white, as a PNG.
//
//go:embed sample-truth.png
var SampleTruth []byte

// Icon is the program's icon, as a PNG of 256×256 pixels.
//
//go:embed icon.png
var Icon []byte
