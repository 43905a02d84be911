//go:build !amd64

package background

// Without vector code, nothing calls these.
var useVectors = false

func unmaskVector([]uint32, []uint8, []uint64)                          {}
func weighVector(_, _, _, _, _, _ []uint32, _ *[lanes]uint32, _ uint32) {}
func storeVector(_, _ []uint8, _, _ []uint32)                           {}
func mergeVector(_, _ []uint8, _, _ []uint32)                           {}
