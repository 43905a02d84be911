//go:build !amd64

package window

// Other processors have no vector code, so the functions below are never called.
var useVectors, useWide = false, false

var runChangeWide, sketchWide = runChangeVector, sketchVector

func addRowsVector(_, _ []int32, _, _ []uint8)          {}
func runChangeVector(_, _ []int32, _, _ []uint8)        {}
func addSpansVector(_ []float64, _, _ []int32)          {}
func narrowVector(_ []float32, _ []float64)             {}
func rootsVector(_ []float32)                           {}
func weighVector(_, _ []float32, _, _, _, _, _ float32) {}
func markVector(_ []uint64, _ []uint8, _, _ []float32)  {}

func decideVector(_ []int32, _ []uint64, _ []uint8, _, _ []float32, _, _, _, _, _ float32) {}

func momentsVector(_ []int32, _, _ []float32, _, _ []float64, _, _, _, _ []int32, _, _ []float64, _, _ float64) {
}

func sketchVector(_ []int32, _ []uint64, _ []uint8, _, _, _ []float32, _, _, _, _ []int32, _, _, _, _, _, _, _, _, _ float32) int {
	return 0
}
