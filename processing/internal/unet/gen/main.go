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

func main() {
	build.ConstraintExpr("amd64")
	for _, kernel := range []struct {
		name   string
		points int
	}{{"Vector", group}, {"Wide", wideGroup}} {
		convolve("convolve"+kernel.name, kernel.points)
		multiply("multiply"+kernel.name, kernel.points)
		finish("finish"+kernel.name, kernel.points)
	}
	transform()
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

// sumVectors returns the kind and the number of the vectors that hold one point's block of
// sums. A group takes twelve registers either way, which on AVX2 leaves two for weights,
// one for a pair of values and one for their products.
func sumVectors(points int) (vector func() reg.VecVirtual, parts int) {
	if points == wideGroup {
		return build.ZMM, 1
	}
	return build.YMM, 2
}

// newSums returns the registers of a group's sums, by point and part.
func newSums(points int, begin func(sum reg.VecVirtual, part int)) [][]reg.VecVirtual {
	vector, parts := sumVectors(points)
	sums := make([][]reg.VecVirtual, points)
	for point := range sums {
		for part := range parts {
			sums[point] = append(sums[point], vector())
			begin(sums[point][part], part)
		}
	}
	return sums
}

func threeOn(source, step, dst reg.Register) {
	build.LEAQ(at(source, 0).Idx(step, 2), dst)
	build.ADDQ(step, dst)
}

// sourcesFrom returns the addresses of a group's values. Each serves three points.
func sourcesFrom(first operand.Op, step reg.Register, points int) []reg.Register {
	sources := []reg.Register{build.GP64()}
	build.MOVQ(first, sources[0])
	for len(sources) < points/3 {
		sources = append(sources, build.GP64())
		threeOn(sources[len(sources)-2], step, sources[len(sources)-1])
	}
	return sources
}

// addPair adds two taps to every sum and moves on.
func addPair(sums [][]reg.VecVirtual, weights reg.Register, sources []reg.Register, step reg.Register) {
	vector, parts := sumVectors(len(sums))
	var pair []reg.VecVirtual
	for part := range parts {
		pair = append(pair, load(vector, at(weights, part*vectorBytes)))
	}
	for point, sum := range sums {
		source := tap(sources[point/3], step, point%3)
		if parts == 1 {
			build.VPDPWSSD_BCST(source, pair[0], sum[0])
			continue
		}
		values, products := build.YMM(), build.YMM()
		build.VPBROADCASTD(source, values)
		build.VPMADDWD(pair[0], values, products)
		build.VPMADDWD(pair[1], values, values)
		build.VPADDD(products, sum[0], sum[0])
		build.VPADDD(values, sum[1], sum[1])
	}
	build.ADDQ(operand.U8(2*vectorBytes), weights)
	for _, source := range sources {
		build.ADDQ(operand.U8(4), source)
	}
}

// storePoint scales a block of sums back, and writes it within its limits.
func storePoint(sum []reg.VecVirtual, floor, ceiling reg.VecVirtual, dst operand.Mem) {
	for _, part := range sum {
		build.VPSRAD(operand.U8(weightBits), part, part)
	}
	packed := build.YMM()
	if len(sum) == 1 {
		build.VPMOVSDW(sum[0], packed)
	} else {
		build.VPACKSSDW(sum[1], sum[0], packed)
		build.VPERMQ(operand.U8(0b11_01_10_00), packed, packed) // packing interleaves the halves
	}
	build.VPMAXSW(floor, packed, packed)
	build.VPMINSW(ceiling, packed, packed)
	build.VMOVDQU(packed, dst)
}

func convolve(name string, points int) {
	build.TEXT(name, build.NOSPLIT, "func(dst []int16, rows *[3][]int16, weights []int16, biases []int32, "+
		"size, pairs, srcStep, dstStep, groups int, floor, ceiling int16)")
	build.Pragma("noescape")
	build.Doc(name + " computes one block of outputs for groups of points. Steps are in bytes.")
	dst, srcStep, offset := start("dst"), number("srcStep"), build.GP64()
	build.XORQ(offset, offset)

	repeat("group", number("groups"), func() {
		biases := start("biases")
		sums := newSums(points, func(sum reg.VecVirtual, part int) { build.VMOVUPS(at(biases, part*vectorBytes), sum) })
		weights, row := start("weights"), number("rows")
		repeat("row", number("size"), func() {
			first := build.GP64()
			build.MOVQ(at(row, 0), first)
			build.ADDQ(offset, first)
			sources := sourcesFrom(first, srcStep, points)
			repeat("pair", number("pairs"), func() { addPair(sums, weights, sources, srcStep) })
			build.ADDQ(operand.U8(sliceBytes), row)
		})

		floor, ceiling, dstStep := everyLane("floor"), everyLane("ceiling"), number("dstStep")
		for _, sum := range sums {
			storePoint(sum, floor, ceiling, at(dst, 0))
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
