//go:build !amd64

package combined

// Other processors have no vector code, so the functions below are never called.
var useVectors = false

func sobelVector(_ []int32, _, _, _, _ []uint8)                         {}
func addPairsVector(_, _ []float64, _ []int32, _ []uint8)               {}
func blurVector(_, _, _, _, _, _ []float64)                             {}
func meansVector(_ []uint8, _, _ []float64)                             {}
func trimVector(_ []uint64, _, _, _, _ []uint8, _, _ []int32, _, _ int) {}
func banksVector(_, _, _, _ []uint8, _, _ int)                          {}
