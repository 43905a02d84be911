// Gen writes the AVX2 twins of the kernels in package window.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Predicates of VCMPPS.
const (
	less        = operand.U8(1)
	lessOrEqual = operand.U8(2)
)

func main() {
	build.ConstraintExpr("amd64")
	addRow()
	runChange()
	addSpans()
	moments()
	weigh()
	mark()
	pick("lowerVector", build.VPMINUB)
	pick("higherVector", build.VPMAXUB)
	build.Generate()
}

// kernel is a function that walks along slices with one index.
type kernel struct {
	index reg.Register
	loops int
}

func begin(name, signature string) *kernel {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
	return &kernel{index: build.GP64()}
}

// slice returns the indexed element of a parameter whose elements have this size.
func (k *kernel) slice(name string, size uint8) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64()), Index: k.index, Scale: size}
}

// loop runs body along the named slice, whose length is a positive multiple of
// step, and returns from the function.
func (k *kernel) loop(over string, step uint8, body func()) {
	length := build.Load(build.Param(over).Len(), build.GP64())
	build.XORQ(k.index, k.index)
	k.loops++
	label := fmt.Sprint("loop", k.loops)
	build.Label(label)
	body()
	build.ADDQ(operand.U8(step), k.index)
	build.CMPQ(k.index, length)
	build.JB(operand.LabelRef(label))
	build.VZEROUPPER()
	build.RET()
}

// apply returns a new vector that holds the result of an instruction.
func apply(instruction func(...operand.Op), operands ...operand.Op) reg.VecVirtual {
	result := build.YMM()
	instruction(append(operands, result)...)
	return result
}

// broadcast returns a vector filled with a parameter.
func broadcast(instruction func(...operand.Op), name string) reg.VecVirtual {
	parameter, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return apply(instruction, parameter.Addr)
}

func zero() reg.VecVirtual {
	vector := build.YMM()
	build.VPXOR(vector, vector, vector)
	return vector
}

func addRow() {
	k := begin("addRowVector", "func(sums, squares []int32, pixels []uint8)")
	sums, squares, pixels := k.slice("sums", 4), k.slice("squares", 4), k.slice("pixels", 1)
	k.loop("pixels", 8, func() {
		levels := apply(build.VPMOVZXBD, pixels)
		build.VMOVDQU(apply(build.VPADDD, sums, levels), sums)
		build.VMOVDQU(apply(build.VPADDD, squares, apply(build.VPMADDWD, levels, levels)), squares)
	})
}

func runChange() {
	k := begin("runChangeVector", "func(sums, squares []int32, enters, leaves []uint8)")
	sums, squares := k.slice("sums", 4), k.slice("squares", 4)
	enters, leaves := k.slice("enters", 1), k.slice("leaves", 1)
	sum, square := zero(), zero()
	k.loop("enters", 8, func() {
		in, out := apply(build.VPMOVZXBD, enters), apply(build.VPMOVZXBD, leaves)
		change := apply(build.VPSUBD, out, in)
		// The upper halves of in + out are 0, so this multiplies the lower ones.
		runTotals(squares, apply(build.VPMADDWD, change, apply(build.VPADDD, in, out)), square)
		runTotals(sums, change, sum)
	})
}

// runTotals stores the running totals of values, starting from carry, and moves
// carry on. Only one addition lies between one carry and the next.
func runTotals(dst operand.Mem, values, carry reg.VecVirtual) {
	for _, bytes := range []operand.U8{4, 8} {
		shifted := build.YMM()
		build.VPSLLDQ(bytes, values, shifted)
		values = apply(build.VPADDD, values, shifted)
	}
	halves := apply(build.VPSHUFD, operand.U8(0xff), values)
	swapped := build.YMM()
	build.VPERM2I128(operand.U8(1), halves, halves, swapped)
	after := apply(build.VPADDD, carry, swapped)
	starts := build.YMM()
	build.VPBLENDD(operand.U8(0xf0), after, carry, starts)
	build.VMOVDQU(apply(build.VPADDD, values, starts), dst)
	build.VPADDD(apply(build.VPADDD, halves, swapped), carry, carry)
}

func addSpans() {
	k := begin("addSpansVector", "func(totals []float64, ends, starts []int32)")
	totals, ends, starts := k.slice("totals", 8), k.slice("ends", 4), k.slice("starts", 4)
	k.loop("totals", 8, func() {
		for half := range 2 {
			spans, total := build.XMM(), totals.Offset(32*half)
			build.VMOVDQU(ends.Offset(16*half), spans)
			build.VPSUBD(starts.Offset(16*half), spans, spans)
			build.VMOVUPD(apply(build.VADDPD, total, apply(build.VCVTDQ2PD, spans)), total)
		}
	})
}

func moments() {
	k := begin("momentsVector",
		"func(mean, deviation []float32, sums, squares, widths, perWidths []float64, height, perHeight float64)")
	mean, deviation := k.slice("mean", 4), k.slice("deviation", 4)
	sums, squares := k.slice("sums", 8), k.slice("squares", 8)
	widths, perWidths := k.slice("widths", 8), k.slice("perWidths", 8)
	height, perHeight := broadcast(build.VBROADCASTSD, "height"), broadcast(build.VBROADCASTSD, "perHeight")
	k.loop("mean", 8, func() {
		variances := [2]reg.VecVirtual{build.YMM(), build.YMM()}
		for half, variance := range variances {
			sum := apply(build.VMOVUPD, sums.Offset(32*half))
			share := apply(build.VMULPD, perWidths.Offset(32*half), perHeight)
			count := apply(build.VMULPD, widths.Offset(32*half), height)
			spread := apply(build.VSUBPD, apply(build.VMULPD, sum, sum), apply(build.VMULPD, squares.Offset(32*half), count))
			narrow := build.XMM()
			build.VCVTPD2PSY(apply(build.VMULPD, sum, share), narrow)
			build.VMOVUPS(narrow, mean.Offset(16*half))
			build.VCVTPD2PSY(apply(build.VMULPD, share, apply(build.VMULPD, share, spread)), variance.AsX())
		}
		build.VINSERTF128(operand.U8(1), variances[1].AsX(), variances[0], variances[0])
		build.VMOVUPS(apply(build.VSQRTPS, variances[0]), deviation)
	})
}

func weigh() {
	k := begin("weighVector", "func(mean, deviation []float32, ofMean, ofDeviation, ofProduct, ofRoot, constant float32)")
	mean, deviation := k.slice("mean", 4), k.slice("deviation", 4)
	weight := func(name string) reg.VecVirtual { return broadcast(build.VBROADCASTSS, name) }
	ofMean, ofDeviation, ofProduct := weight("ofMean"), weight("ofDeviation"), weight("ofProduct")
	ofRoot, constant := weight("ofRoot"), weight("constant")
	body := func(withRoot bool) {
		m, s := apply(build.VMOVUPS, mean), apply(build.VMOVUPS, deviation)
		level := apply(build.VMULPS, m, apply(build.VADDPS, ofMean, apply(build.VMULPS, s, ofProduct)))
		level = apply(build.VADDPS, constant, apply(build.VADDPS, level, apply(build.VMULPS, s, ofDeviation)))
		if withRoot {
			root := apply(build.VSQRTPS, apply(build.VADDPS, apply(build.VMULPS, m, m), apply(build.VMULPS, s, s)))
			level = apply(build.VADDPS, level, apply(build.VMULPS, root, ofRoot))
		}
		build.VMOVUPS(level, mean)
	}
	build.VPTEST(ofRoot, ofRoot)
	build.JNZ(operand.LabelRef("with_root"))
	k.loop("mean", 8, func() { body(false) })
	build.Label("with_root")
	k.loop("mean", 8, func() { body(true) })
}

func mark() {
	k := begin("markVector", "func(words []uint64, pixels []uint8, thresholds, deviation []float32)")
	out := build.Load(build.Param("words").Base(), build.GP64())
	pixels, thresholds, deviation := k.slice("pixels", 1), k.slice("thresholds", 4), k.slice("deviation", 4)
	flat := zero()
	k.loop("pixels", 8, func() {
		levels := apply(build.VCVTDQ2PS, apply(build.VPMOVZXBD, pixels))
		dark, varied := apply(build.VCMPPS, lessOrEqual, thresholds, levels), apply(build.VCMPPS, less, deviation, flat)
		bits := build.GP32()
		build.VMOVMSKPS(apply(build.VANDPS, dark, varied), bits)
		build.MOVB(bits.As8(), operand.Mem{Base: out})
		build.INCQ(out)
	})
}

func pick(name string, instruction func(...operand.Op)) {
	k := begin(name, "func(dst, a, b []uint8)")
	dst, a, b := k.slice("dst", 1), k.slice("a", 1), k.slice("b", 1)
	k.loop("dst", 32, func() {
		build.VMOVDQU(apply(instruction, b, apply(build.VMOVUPS, a)), dst)
	})
}
