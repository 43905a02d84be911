// Package weights holds the files of the trained networks.
package weights

import _ "embed" // for the files

// Set is the networks of one training, as scripts/train exports them.
type Set struct {
	Pixel []byte // says how likely each pixel is to be ink
	Map   []byte // says where writing is, and which way it reads
}

//go:embed ink.bin
var pixel []byte

//go:embed map.bin
var pageMap []byte

// Shipped is what Inklift runs, unless a measurement gives it another set.
var Shipped = &Set{Pixel: pixel, Map: pageMap}
