// Gen writes the AVX2 kernels of package unet.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These agree with package unet.
const (
	group      = 6
	weightBits = 12
)

const (
	vectorBytes = 32
	sliceBytes  = 24
)

func main() {
	build.ConstraintExpr("amd64")
	convolve()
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
	build.TEXT("convolveVector", build.NOSPLIT, "func(dst []int16, rows *[3][]int16, weights []int16, biases []int32, "+
		"size, pairs, srcStep, dstStep, groups int, floor, ceiling int16)")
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
		source := at(sources[point/3], 0)
		if point%3 > 0 {
			source = source.Idx(step, uint8(point%3))
		}
		values, products := build.YMM(), build.YMM()
		build.VPBROADCASTD(source, values)
		build.VPMADDWD(low, values, products)
		build.VPMADDWD(high, values, values)
		build.VPADDD(products, sum[0], sum[0])
		build.VPADDD(values, sum[1], sum[1])
	}
	build.ADDQ(operand.U8(2*vectorBytes), weights)
	build.ADDQ(operand.U8(4), sources[0])
	build.ADDQ(operand.U8(4), sources[1])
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
