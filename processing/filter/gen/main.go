// Gen writes the AVX2 twins of the kernels in package filter.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat constants of package filter, whose tests notice a difference.
const (
	block        = 64
	fractionBits = 6
	one          = 1 << 15
	rate         = one / 5
	tapBytes     = 12
)

func main() {
	build.ConstraintExpr("amd64")
	widen()
	narrow()
	convolve()
	flow()
	settle()
	medianByBits()
	sortColumns()
	medianOfSorted()
	build.Generate()
}

func declare(name, parameters string) {
	build.TEXT(name+"AVX2", build.NOSPLIT, "func("+parameters+")")
	build.Pragma("noescape")
}

// eachBlock ends a function with a loop over the whole blocks of a slice.
func eachBlock(slice string, body func(x reg.Register)) {
	x, last := build.GP64(), build.Load(build.Param(slice).Len(), build.GP64())
	build.XORQ(x, x)
	build.SUBQ(operand.U8(block), last)
	build.JL(operand.LabelRef("done"))
	build.Label("block")
	body(x)
	build.ADDQ(operand.U8(block), x)
	build.CMPQ(x, last)
	build.JLE(operand.LabelRef("block"))
	build.Label("done")
	build.VZEROUPPER()
	build.RET()
}

func start(slice string) reg.Register { return build.Load(build.Param(slice).Base(), build.GP64()) }

// words addresses the part-th vector of 16-bit values from index x on.
func words(base, x reg.Register, part int) operand.Mem {
	return operand.Mem{Base: base, Index: x, Scale: 2, Disp: 32 * part}
}

func everyWord(value operand.Op) reg.VecVirtual {
	scalar, vector := build.GP32(), build.YMM()
	build.MOVL(value, scalar)
	build.VMOVD(scalar, vector.AsX())
	build.VPBROADCASTW(vector.AsX(), vector)
	return vector
}

func load(from operand.Op) reg.VecVirtual {
	vector := build.YMM()
	build.VMOVDQU(from, vector)
	return vector
}

func zeros(n int) []reg.VecVirtual {
	vectors := make([]reg.VecVirtual, n)
	for i := range vectors {
		vectors[i] = build.YMM()
		build.VPXOR(vectors[i], vectors[i], vectors[i])
	}
	return vectors
}

func widen() {
	declare("widen", "dst []int16, src []uint8")
	dst, src := start("dst"), start("src")
	eachBlock("src", func(x reg.Register) {
		for part := range 4 {
			levels := build.YMM()
			build.VPMOVZXBW(operand.Mem{Base: src, Index: x, Scale: 1, Disp: 16 * part}, levels)
			build.VPSLLW(operand.U8(fractionBits), levels, levels)
			build.VMOVDQU(levels, words(dst, x, part))
		}
	})
}

func narrow() {
	declare("narrow", "dst []uint8, src []int16")
	dst, src, scale := start("dst"), start("src"), everyWord(operand.U32(one>>fractionBits))
	eachBlock("dst", func(x reg.Register) {
		for half := range 2 {
			low, high := build.YMM(), build.YMM()
			build.VPMULHRSW(words(src, x, 2*half), scale, low)
			build.VPMULHRSW(words(src, x, 2*half+1), scale, high)
			build.VPACKUSWB(high, low, low)
			build.VPERMQ(operand.U8(0b11_01_10_00), low, low) // packing interleaves the lanes
			build.VMOVDQU(low, operand.Mem{Base: dst, Index: x, Scale: 1, Disp: 32 * half})
		}
	})
}

func convolve() {
	declare("convolve", "dst, src []int16, taps [][3]int32")
	dst, src, taps := start("dst"), start("src"), start("taps")
	count := build.Load(build.Param("taps").Len(), build.GP64())
	eachBlock("dst", func(x reg.Register) {
		sums, here, tap, left := zeros(4), build.GP64(), build.GP64(), build.GP64()
		build.LEAQ(words(src, x, 0), here)
		build.MOVQ(taps, tap)
		build.MOVQ(count, left)
		build.Label("tap")
		first, second, weight := build.GP64(), build.GP64(), build.YMM()
		build.MOVLQSX(operand.Mem{Base: tap}, first)
		build.MOVLQSX(operand.Mem{Base: tap, Disp: 4}, second)
		build.VPBROADCASTW(operand.Mem{Base: tap, Disp: 8}, weight)
		for part, sum := range sums {
			pair := load(words(here, first, part))
			build.VPADDW(words(here, second, part), pair, pair)
			build.VPMULHRSW(weight, pair, pair)
			build.VPADDW(pair, sum, sum)
		}
		build.ADDQ(operand.U8(tapBytes), tap)
		build.DECQ(left)
		build.JNZ(operand.LabelRef("tap"))
		for part, sum := range sums {
			build.VMOVDQU(sum, words(dst, x, part))
		}
	})
}

func flow() {
	declare("flow", "dst, from, to []int16, limit, gain, scale uint32")
	dst, from, to := start("dst"), start("from"), start("to")
	parameter := func(name string) reg.VecVirtual { return everyWord(build.Load(build.Param(name), build.GP32())) }
	limit, gain, scale := parameter("limit"), parameter("gain"), parameter("scale")
	whole, timeStep := everyWord(operand.U32(one-1)), everyWord(operand.U32(rate))
	eachBlock("dst", func(x reg.Register) {
		// Each step is taken for the whole block, so that the long chains of
		// multiplications overlap.
		var differences, shares [4]reg.VecVirtual
		step := func(do func(d, share reg.VecVirtual)) {
			for part := range shares {
				do(differences[part], shares[part])
			}
		}
		square := func(_, share reg.VecVirtual) { build.VPMULHRSW(share, share, share) }
		for part := range shares {
			differences[part], shares[part] = load(words(to, x, part)), build.YMM()
			build.VPSUBW(words(from, x, part), differences[part], differences[part])
			build.VPABSW(differences[part], shares[part])
			build.VPMINUW(limit, shares[part], shares[part])
		}
		step(func(_, share reg.VecVirtual) { build.VPMULLW(gain, share, share) })
		step(func(_, share reg.VecVirtual) { build.VPMULHUW(scale, share, share) })
		step(square)
		step(func(_, y reg.VecVirtual) {
			half := build.YMM()
			build.VPMULHRSW(y, y, half)
			build.VPSRAW(operand.U8(1), half, half)
			build.VPSUBW(y, whole, y)
			build.VPADDW(half, y, y)
		})
		for range 4 {
			step(square)
		}
		step(func(_, share reg.VecVirtual) { build.VPMULHRSW(timeStep, share, share) })
		step(func(d, share reg.VecVirtual) { build.VPMULHRSW(d, share, share) })
		for part, flux := range shares {
			build.VMOVDQU(flux, words(dst, x, part))
		}
	})
}

func settle() {
	declare("settle", "row, across, above, below []int16")
	row, across, above, below := start("row"), start("across"), start("above"), start("below")
	eachBlock("row", func(x reg.Register) {
		for part := range 4 {
			levels := load(words(row, x, part))
			build.VPADDW(words(across, x, part).Offset(2), levels, levels)
			build.VPSUBW(words(across, x, part), levels, levels)
			build.VPADDW(words(below, x, part), levels, levels)
			build.VPSUBW(words(above, x, part), levels, levels)
			build.VMOVDQU(levels, words(row, x, part))
		}
	})
}
