// Gen writes the AVX2 and AVX-512 kernels of package unet.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These agree with package unet.
const (
	group      = 6
	wideGroup  = 12
	weightBits = 12
)

const (
	vectorBytes = 32
	sliceBytes  = 24
)

const convolution = "func(dst []int16, rows *[3][]int16, weights []int16, biases []int32, " +
	"size, pairs, srcStep, dstStep, groups int, floor, ceiling int16)"

func main() {
	build.ConstraintExpr("amd64")
	convolve()
	convolveWide()
	merge()
	build.Generate()
}

func number(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func start(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// everyLane returns a vector filled with a 16-bit argument.
func everyLane(name string) reg.VecVirtual {
	lanes := build.YMM()
	build.VMOVD(build.Load(build.Param(name), build.GP32()), lanes.AsX())
	build.VPBROADCASTW(lanes.AsX(), lanes)
	return lanes
}

// repeat runs body count times, which is at least once.
func repeat(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(label))
}

// convolve keeps the sums of six points in twelve registers, which leaves two
// for weights, one for a pair of values and one for their products.
func convolve() {
	build.TEXT("convolveVector", build.NOSPLIT, convolution)
	build.Pragma("noescape")
	build.Doc("convolveVector computes one block of outputs for groups of points. Steps are in bytes.")
	dst, srcStep, offset := start("dst"), number("srcStep"), build.GP64()
	build.XORQ(offset, offset)
	threeSteps := build.GP64()
	build.LEAQ(operand.Mem{Base: srcStep, Index: srcStep, Scale: 2}, threeSteps)

	repeat("group", number("groups"), func() {
		var sums [group][2]reg.VecVirtual
		biases := start("biases")
		for point := range sums {
			for half := range 2 {
				sums[point][half] = build.YMM()
				build.VMOVDQU(at(biases, half*vectorBytes), sums[point][half])
			}
		}
		weights, row := start("weights"), number("rows")
		repeat("row", number("size"), func() {
			left, right := build.GP64(), build.GP64()
			build.MOVQ(at(row, 0), left)
			build.ADDQ(offset, left)
			build.LEAQ(operand.Mem{Base: left, Index: threeSteps, Scale: 1}, right)
			repeat("pair", number("pairs"), func() { addPair(&sums, weights, [2]reg.Register{left, right}, srcStep) })
			build.ADDQ(operand.U8(sliceBytes), row)
		})

		floor, ceiling, dstStep := everyLane("floor"), everyLane("ceiling"), number("dstStep")
		for _, sum := range sums {
			build.VPSRAD(operand.U8(weightBits), sum[0], sum[0])
			build.VPSRAD(operand.U8(weightBits), sum[1], sum[1])
			build.VPACKSSDW(sum[1], sum[0], sum[0])
			build.VPERMQ(operand.U8(0b11_01_10_00), sum[0], sum[0]) // packing interleaves the halves
			build.VPMAXSW(floor, sum[0], sum[0])
			build.VPMINSW(ceiling, sum[0], sum[0])
			build.VMOVDQU(sum[0], at(dst, 0))
			build.ADDQ(dstStep, dst)
		}
		build.LEAQ(operand.Mem{Base: offset, Index: threeSteps, Scale: 2}, offset)
	})
	build.VZEROUPPER()
	build.RET()
}

// addPair adds two taps to every sum and moves on. Each source serves three points.
func addPair(sums *[group][2]reg.VecVirtual, weights reg.Register, sources [2]reg.Register, step reg.Register) {
	low, high := build.YMM(), build.YMM()
	build.VMOVDQU(at(weights, 0), low)
	build.VMOVDQU(at(weights, vectorBytes), high)
	for point, sum := range sums {
		values, products := build.YMM(), build.YMM()
		build.VPBROADCASTD(tap(sources[point/3], step, point%3), values)
		build.VPMADDWD(low, values, products)
		build.VPMADDWD(high, values, values)
		build.VPADDD(products, sum[0], sum[0])
		build.VPADDD(values, sum[1], sum[1])
	}
	build.ADDQ(operand.U8(2*vectorBytes), weights)
	build.ADDQ(operand.U8(4), sources[0])
	build.ADDQ(operand.U8(4), sources[1])
}

// convolveWide keeps each point's sums in one register, to which a single
// instruction adds a pair of taps.
func convolveWide() {
	build.TEXT("convolveWide", build.NOSPLIT, convolution)
	build.Pragma("noescape")
	build.Doc("convolveWide is convolveVector for wide groups.")
	dst, srcStep, offset := start("dst"), number("srcStep"), build.GP64()
	build.XORQ(offset, offset)
	floor, ceiling := everyLane("floor"), everyLane("ceiling")

	repeat("group", number("groups"), func() {
		var sums [wideGroup]reg.VecVirtual
		biases := start("biases")
		for point := range sums {
			sums[point] = build.ZMM()
			build.VMOVDQU32(at(biases, 0), sums[point])
		}
		weights, row := start("weights"), number("rows")
		repeat("row", number("size"), func() {
			var sources [wideGroup / 3]reg.GPVirtual // each serves three points
			for i := range sources {
				sources[i] = build.GP64()
				if i == 0 {
					build.MOVQ(at(row, 0), sources[0])
					build.ADDQ(offset, sources[0])
					continue
				}
				build.LEAQ(at(sources[i-1], 0).Idx(srcStep, 2), sources[i])
				build.ADDQ(srcStep, sources[i])
			}
			repeat("pair", number("pairs"), func() {
				pair := build.ZMM()
				build.VMOVDQU32(at(weights, 0), pair)
				for point, sum := range sums {
					build.VPDPWSSD_BCST(tap(sources[point/3], srcStep, point%3), pair, sum)
				}
				build.ADDQ(operand.U8(2*vectorBytes), weights)
				for _, source := range sources {
					build.ADDQ(operand.U8(4), source)
				}
			})
			build.ADDQ(operand.U8(sliceBytes), row)
		})

		dstStep := number("dstStep")
		for _, sum := range sums {
			packed := build.YMM()
			build.VPSRAD(operand.U8(weightBits), sum, sum)
			build.VPMOVSDW(sum, packed)
			build.VPMAXSW(floor, packed, packed)
			build.VPMINSW(ceiling, packed, packed)
			build.VMOVDQU(packed, at(dst, 0))
			build.ADDQ(dstStep, dst)
			build.ADDQ(srcStep, offset)
		}
	})
	build.VZEROUPPER()
	build.RET()
}

// tap addresses the values of the point that lies up to two steps past source.
func tap(source, step reg.Register, steps int) operand.Mem {
	if steps == 0 {
		return at(source, 0)
	}
	return at(source, 0).Idx(step, uint8(steps))
}

func merge() {
	build.TEXT("mergeVector", build.NOSPLIT, "func(dst, detail, context []int16, pointBytes int, ceiling int16)")
	build.Pragma("noescape")
	build.Doc("mergeVector is merge for an even number of points.")
	dst, detail, context := start("dst"), start("detail"), start("context")
	pointBytes, ceiling := number("pointBytes"), everyLane("ceiling")
	end := build.Load(build.Param("dst").Len(), build.GP64())
	build.LEAQ(operand.Mem{Base: dst, Index: end, Scale: 2}, end)

	build.Label("point")
	vectors := number("pointBytes")
	build.SHRQ(operand.U8(5), vectors)
	repeat("vector", vectors, func() {
		coarse, left, right := build.YMM(), build.YMM(), build.YMM()
		build.VMOVDQU(at(context, 0), coarse)
		build.VPADDW(at(detail, 0), coarse, left)
		build.VPADDW(at(detail, 0).Idx(pointBytes, 1), coarse, right)
		build.VPMINSW(ceiling, left, left)
		build.VPMINSW(ceiling, right, right)
		build.VMOVDQU(left, at(dst, 0))
		build.VMOVDQU(right, at(dst, 0).Idx(pointBytes, 1))
		for _, pointer := range []reg.Register{dst, detail, context} {
			build.ADDQ(operand.U8(vectorBytes), pointer)
		}
	})
	build.ADDQ(pointBytes, dst)
	build.ADDQ(pointBytes, detail)
	build.CMPQ(dst, end)
	build.JB(operand.LabelRef("point"))
	build.VZEROUPPER()
	build.RET()
}
