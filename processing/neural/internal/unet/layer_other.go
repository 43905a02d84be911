//go:build !amd64

package unet

// Other processors have no vector code, so the functions below are never called.
var useVectors = false

func convolveVector(_ []int16, _ *[3][]int16, _ []int16, _ []int32, _, _, _, _, _ int, _, _ int16) {}
func mergeVector(_, _, _ []int16, _ int, _ int16)                                                  {}
