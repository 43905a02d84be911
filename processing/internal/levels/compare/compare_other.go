//go:build !amd64

package compare

// Other processors have no vector code, so belowVector is never called.
var useVectors = false

func belowVector(_ []uint64, _, _ []uint8) {}
