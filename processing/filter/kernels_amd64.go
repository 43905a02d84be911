package filter

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -out vector_amd64.s -stubs vector_amd64.go -pkg filter

func init() {
	if !cpu.X86.HasAVX2 {
		return
	}
	// Only widen and narrow touch a picture's own rows, which may end inside a block.
	fastest = kernels{
		widen: func(dst []int16, src []uint8) {
			done := len(src) / block * block
			widenAVX2(dst, src)
			widen(dst[done:], src[done:])
		},
		narrow: func(dst []uint8, src []int16) {
			done := len(dst) / block * block
			narrowAVX2(dst, src)
			narrow(dst[done:], src[done:])
		},
		flow: func(dst, from, to []int16, law *conduction) {
			flowAVX2(dst, from, to, uint32(law.limit), uint32(law.gain), uint32(law.scale))
		},
		convolve: convolveAVX2, settle: settleAVX2, medians: vectorMedians,
	}
}

func vectorMedians(stride, size int) func(dst, ring []uint8) {
	if size != 5 {
		return func(dst, ring []uint8) { medianByBitsAVX2(dst, ring, stride, size) }
	}
	sorted := make([]uint8, size*stride)
	return func(dst, ring []uint8) {
		sortColumnsAVX2(sorted[:stride], ring, stride)
		medianOfSortedAVX2(dst, sorted, stride)
	}
}
