//go:build !amd64

package unet

var chosen = portable

// The vector kernels are never called here.
var (
	convolveVector, convolveWide func(dst []int16, rows *[3][]int16, weights []int16, biases []int32,
		size, pairs, srcStep, dstStep, groups int, floor, ceiling int16)
	transformVector              func(values []int16, rows *[4][]int16, offset, srcStep, tileStep, productStep, tiles int)
	multiplyVector, multiplyWide func(sums []int32, values, weights []int16, pairs, tileStep int)
	finishVector, finishWide     func(upper, lower []int16, sums, offsets, biases []int32, dstStep, tiles int, floor, ceiling int16)
	mergeVector                  func(dst, detail, context []int16, pointBytes int, ceiling int16)
)
