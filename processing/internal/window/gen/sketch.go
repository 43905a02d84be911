package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"inklift/processing/internal/avx"
)

func sketch(name string, w width) {
	k := avx.Begin(name, "func(doubtful []int32, words []uint64, pixels []uint8, sums, squares, perWidths []float32, "+
		"sumEnds, sumStarts, squareEnds, squareStarts []int32, perHeight, varianceError, slack, margin, "+weights+") (doubts int)")
	doubtful, words, pixels := k.Slice("doubtful", 4), k.Slice("words", 1).Base, k.Slice("pixels", 1)
	sums, sumEnds, sumStarts := k.Slice("sums", 4), k.Slice("sumEnds", 4), k.Slice("sumStarts", 4)
	squares, squareEnds, squareStarts := k.Slice("squares", 4), k.Slice("squareEnds", 4), k.Slice("squareStarts", 4)
	perWidths := k.Slice("perWidths", 4)
	number := func(name string) reg.VecVirtual { return w.number(name) }
	perHeight, varianceError, slack, margin := number("perHeight"), number("varianceError"), number("slack"), number("margin")
	ofMean, constant, signs, doubts := number("ofMean"), number("constant"), w.each(1<<31), build.GP64()
	build.XORQ(doubts, doubts)
	doubtful.Index = doubts

	abs := func(values reg.VecVirtual) reg.VecVirtual { return w.apply(build.VANDNPS, values, signs) }
	times := func(a operand.Op, b reg.VecVirtual) reg.VecVirtual { return w.apply(build.VMULPS, a, b) }
	signedSquare := func(values reg.VecVirtual) reg.VecVirtual { return times(abs(values), values) }
	total := func(settled, ends, starts operand.Mem) reg.VecVirtual {
		return w.apply(build.VADDPS, settled, w.apply(build.VCVTDQ2PS, w.apply(build.VPSUBD, starts, w.apply(build.VMOVUPS, ends))))
	}
	// The signed square of the formula's root term is the product of two factors.
	loop := func(factors func(mean, meanSquare, variance reg.VecVirtual) (a, b reg.VecVirtual)) {
		k.Loop("pixels", uint8(w), func() {
			share := times(perWidths, perHeight)
			mean, meanSquare := times(share, total(sums, sumEnds, sumStarts)), times(share, total(squares, squareEnds, squareStarts))
			variance := w.apply(build.VMOVAPS, meanSquare)
			build.VFNMADD231PS(mean, mean, variance)
			rest := w.apply(build.VSUBPS, constant, w.apply(build.VCVTDQ2PS, w.apply(build.VPMOVZXBD, pixels)))
			build.VFNMADD231PS(mean, ofMean, rest)
			a, b := factors(mean, meanSquare, variance)
			doubt := abs(rest)
			above := times(doubt, rest)
			build.VFNMADD231PS(a, b, above)
			build.VFMADD213PS(margin, slack, doubt)
			flatInk := w.apply(build.VANDPS, above, w.apply(build.VSUBPS, varianceError, variance))
			sure := build.GP32()
			if w == avx2 {
				storeSigns(k, words, above)
				build.VMOVMSKPS(w.apply(build.VANDNPS, w.apply(build.VCMPPS, less, abs(above), doubt), flatInk), sure)
			} else {
				place, far := build.GP64(), build.K()
				build.MOVQ(k.Index, place)
				build.SHRQ(operand.U8(3), place)
				build.KMOVW(signsOf(above), operand.Mem{Base: words, Index: place, Scale: 1})
				build.VCMPPS(less, abs(above), doubt, far)
				build.KANDNW(far, signsOf(flatInk), far)
				build.KMOVW(far, sure)
			}

			// Every block of eight is listed, but the next overwrite them unless they are counted.
			for block := range int(w) / 8 {
				first := build.GP32()
				build.LEAL(operand.Mem{Base: k.Index, Disp: 8 * block}, first)
				build.MOVL(first, doubtful)
				build.CMPL(sure, operand.U32(1<<w-1))
				build.ADCQ(operand.U8(0), doubts)
			}
			build.Store(doubts, build.Return("doubts"))
		})
	}
	ofRoot := signedSquare(number("ofRoot"))
	rootBits := build.GP32()
	build.VMOVD(ofRoot.AsX(), rootBits)
	build.TESTL(rootBits, rootBits)
	build.JNZ(operand.LabelRef("with_root"))
	ofDeviation, ofProduct := number("ofDeviation"), number("ofProduct")
	loop(func(mean, _, variance reg.VecVirtual) (_, _ reg.VecVirtual) {
		build.VFMADD213PS(ofDeviation, ofProduct, mean)
		return signedSquare(mean), variance
	})
	build.Label("with_root")
	loop(func(_, meanSquare, _ reg.VecVirtual) (_, _ reg.VecVirtual) { return ofRoot, meanSquare })
}

func signsOf(values reg.VecVirtual) reg.OpmaskVirtual {
	signs := build.K()
	build.VPMOVD2M(values, signs)
	return signs
}
