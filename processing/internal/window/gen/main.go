// Gen writes the AVX2 and AVX-512 twins of the kernels in package window.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"inklift/processing/internal/avx"
)

// Predicates of VCMPPS.
const (
	less        = operand.U8(1)
	lessOrEqual = operand.U8(2)
)

func main() {
	build.ConstraintExpr("amd64")
	addRows()
	runChange()
	addSpans()
	moments()
	narrow()
	roots()
	weigh()
	mark()
	decide()
	sketch("sketchVector", avx2)
	sketch("sketchWide", avx512)
	runChangeWide()
	build.Generate()
}

func addRows() {
	k := avx.Begin("addRowsVector", "func(sums, squares []int32, first, second []uint8)")
	sums, squares := k.Slice("sums", 4), k.Slice("squares", 4)
	first, second := k.Slice("first", 1), k.Slice("second", 1)
	k.Loop("first", 8, func() {
		a, b := avx.Apply(build.VPMOVZXBD, first), avx.Apply(build.VPMOVZXBD, second)
		pairs := avx.Apply(build.VPADDD, a, avx.Apply(build.VPSLLD, operand.U8(16), b))
		build.VMOVDQU(avx.Apply(build.VPADDD, sums, avx.Apply(build.VPADDD, a, b)), sums)
		build.VMOVDQU(avx.Apply(build.VPADDD, squares, avx.Apply(build.VPMADDWD, pairs, pairs)), squares)
	})
}

func runChange() {
	k := avx.Begin("runChangeVector", "func(sums, squares []int32, enters, leaves []uint8)")
	sums, squares := k.Slice("sums", 4), k.Slice("squares", 4)
	enters, leaves := k.Slice("enters", 1), k.Slice("leaves", 1)
	addSums, addSquares := totaller(sums), totaller(squares)
	ones, seconds := avx.Zero(), build.YMM()
	build.VPCMPEQW(ones, ones, ones)
	build.VPSLLD(operand.U8(16), ones, seconds)
	build.VPSRLW(operand.U8(15), ones, ones)
	k.Loop("enters", 16, func() {
		in, out := avx.Apply(build.VPMOVZXBW, enters), avx.Apply(build.VPMOVZXBW, leaves)
		change, both, second := avx.Apply(build.VPSUBW, out, in), avx.Apply(build.VPADDW, in, out), build.YMM()
		build.VPAND(seconds, change, second)
		addSums(avx.Apply(build.VPMADDWD, change, ones), avx.Apply(build.VPMADDWD, second, ones))
		addSquares(avx.Apply(build.VPMADDWD, change, both), avx.Apply(build.VPMADDWD, second, both))
	})
}

// totaller returns a function that adds to dst the running totals of the next
// sixteen values, given the sum of each pair and its second member.
func totaller(dst operand.Mem) func(pairs, seconds reg.VecVirtual) {
	// For each half of a vector: the total before it, and its own in the last round.
	starts, lastHalves := avx.Zero(), avx.Zero()
	return func(pairs, seconds reg.VecVirtual) {
		for _, bytes := range []operand.U8{4, 8} {
			shifted := build.YMM()
			build.VPSLLDQ(bytes, pairs, shifted)
			pairs = avx.Apply(build.VPADDD, pairs, shifted)
		}
		halves := avx.Apply(build.VPSHUFD, operand.U8(0xff), pairs)
		build.VPADDD(avx.Apply(build.VPADDD, lastHalves, join(highAndLow, lastHalves, halves)), starts, starts)
		build.VMOVDQA(halves, lastHalves)

		odd := avx.Apply(build.VPADDD, pairs, starts)
		even := avx.Apply(build.VPSUBD, seconds, odd)
		low, high := avx.Apply(build.VPUNPCKLDQ, odd, even), avx.Apply(build.VPUNPCKHDQ, odd, even)
		build.VMOVDQU(avx.Apply(build.VPADDD, dst, join(bothLow, low, high)), dst)
		build.VMOVDQU(avx.Apply(build.VPADDD, dst.Offset(32), join(bothHigh, low, high)), dst.Offset(32))
	}
}

// The halves that join can take from its two vectors.
const bothLow, highAndLow, bothHigh operand.U8 = 0x20, 0x21, 0x31

func join(halves operand.U8, first, second reg.VecVirtual) reg.VecVirtual {
	joined := build.YMM()
	build.VPERM2I128(halves, second, first, joined)
	return joined
}

// withSpans returns one half of eight totals, plus ends − starts.
func withSpans(totals, ends, starts operand.Mem, half int) reg.VecVirtual {
	spans := build.XMM()
	build.VMOVDQU(ends.Offset(16*half), spans)
	build.VPSUBD(starts.Offset(16*half), spans, spans)
	return avx.Apply(build.VADDPD, totals.Offset(32*half), avx.Apply(build.VCVTDQ2PD, spans))
}

func addSpans() {
	k := avx.Begin("addSpansVector", "func(totals []float64, ends, starts []int32)")
	totals, ends, starts := k.Slice("totals", 8), k.Slice("ends", 4), k.Slice("starts", 4)
	k.Loop("totals", 8, func() {
		for half := range 2 {
			build.VMOVUPD(withSpans(totals, ends, starts, half), totals.Offset(32*half))
		}
	})
}

func moments() {
	k := avx.Begin("momentsVector", "func(blocks []int32, mean, variance []float32, sums, squares []float64, "+
		"sumEnds, sumStarts, squareEnds, squareStarts []int32, widths, perWidths []float64, height, perHeight float64)")
	mean, variance := k.Slice("mean", 4), k.Slice("variance", 4)
	sums, sumEnds, sumStarts := k.Slice("sums", 8), k.Slice("sumEnds", 4), k.Slice("sumStarts", 4)
	squares, squareEnds, squareStarts := k.Slice("squares", 8), k.Slice("squareEnds", 4), k.Slice("squareStarts", 4)
	widths, perWidths := k.Slice("widths", 8), k.Slice("perWidths", 8)
	height, perHeight := avx.Broadcast(build.VBROADCASTSD, "height"), avx.Broadcast(build.VBROADCASTSD, "perHeight")
	k.LoopAt("blocks", func() {
		var means, variances [2]reg.VecVirtual
		for half := range 2 {
			sum, square := withSpans(sums, sumEnds, sumStarts, half), withSpans(squares, squareEnds, squareStarts, half)
			share := avx.Apply(build.VMULPD, perWidths.Offset(32*half), perHeight)
			count := avx.Apply(build.VMULPD, widths.Offset(32*half), height)
			spread := avx.Apply(build.VSUBPD, avx.Apply(build.VMULPD, sum, sum), avx.Apply(build.VMULPD, count, square))
			means[half] = avx.Apply(build.VMULPD, sum, share)
			variances[half] = avx.Apply(build.VMULPD, share, avx.Apply(build.VMULPD, share, spread))
		}
		storeNarrow(mean, means)
		storeNarrow(variance, variances)
	})
}

// storeNarrow stores eight float64 values as float32.
func storeNarrow(dst operand.Mem, halves [2]reg.VecVirtual) {
	low, high := build.YMM(), build.XMM()
	build.VCVTPD2PSY(halves[0], low.AsX())
	build.VCVTPD2PSY(halves[1], high)
	build.VINSERTF128(operand.U8(1), high, low, low)
	build.VMOVUPS(low, dst)
}

func narrow() {
	k := avx.Begin("narrowVector", "func(dst []float32, values []float64)")
	dst, values := k.Slice("dst", 4), k.Slice("values", 8)
	k.Loop("dst", 8, func() {
		storeNarrow(dst, [2]reg.VecVirtual{avx.Apply(build.VMOVUPD, values), avx.Apply(build.VMOVUPD, values.Offset(32))})
	})
}

func roots() {
	k := avx.Begin("rootsVector", "func(values []float32)")
	values := k.Slice("values", 4)
	k.Loop("values", 8, func() { build.VMOVUPS(avx.Apply(build.VSQRTPS, values), values) })
}

// weigher returns the thresholds for means and deviations.
type weigher func(m, s reg.VecVirtual) reg.VecVirtual

// withWeights writes the loop of a kernel that takes a Formula's weights twice:
// once for formulas without the costly root.
func withWeights(loop func(weigher)) {
	weight := func(name string) reg.VecVirtual { return avx.Broadcast(build.VBROADCASTSS, name) }
	ofMean, ofDeviation, ofProduct := weight("ofMean"), weight("ofDeviation"), weight("ofProduct")
	ofRoot, constant := weight("ofRoot"), weight("constant")
	withoutRoot := func(m, s reg.VecVirtual) reg.VecVirtual {
		level := avx.Apply(build.VMULPS, m, avx.Apply(build.VADDPS, ofMean, avx.Apply(build.VMULPS, s, ofProduct)))
		return avx.Apply(build.VADDPS, constant, avx.Apply(build.VADDPS, level, avx.Apply(build.VMULPS, s, ofDeviation)))
	}
	withRoot := func(m, s reg.VecVirtual) reg.VecVirtual {
		root := avx.Apply(build.VSQRTPS, avx.Apply(build.VADDPS, avx.Apply(build.VMULPS, m, m), avx.Apply(build.VMULPS, s, s)))
		return avx.Apply(build.VADDPS, withoutRoot(m, s), avx.Apply(build.VMULPS, root, ofRoot))
	}
	build.VPTEST(ofRoot, ofRoot)
	build.JNZ(operand.LabelRef("with_root"))
	loop(withoutRoot)
	build.Label("with_root")
	loop(withRoot)
}

const weights = "ofMean, ofDeviation, ofProduct, ofRoot, constant float32"

func weigh() {
	k := avx.Begin("weighVector", "func(mean, deviation []float32, "+weights+")")
	mean, deviation := k.Slice("mean", 4), k.Slice("deviation", 4)
	withWeights(func(weigh weigher) {
		k.Loop("mean", 8, func() {
			build.VMOVUPS(weigh(avx.Apply(build.VMOVUPS, mean), avx.Apply(build.VMOVUPS, deviation)), mean)
		})
	})
}

func toReal(wholes operand.Op) reg.VecVirtual { return avx.Apply(build.VCVTDQ2PS, wholes) }

// storeSigns writes eight sign bits to the index's place in a row of a bitmap.
func storeSigns(k *avx.Kernel, words reg.Register, values reg.VecVirtual) {
	bits, place := build.GP32(), build.GP64()
	build.VMOVMSKPS(values, bits)
	build.MOVQ(k.Index, place)
	build.SHRQ(operand.U8(3), place)
	build.MOVB(bits.As8(), operand.Mem{Base: words, Index: place, Scale: 1})
}

// marker returns a function that writes the bits of eight pixels to words.
func marker(k *avx.Kernel) func(thresholds, deviation operand.Op) {
	words, pixels, flat := k.Slice("words", 1).Base, k.Slice("pixels", 1), avx.Zero()
	return func(thresholds, deviation operand.Op) {
		dark := avx.Apply(build.VCMPPS, lessOrEqual, thresholds, toReal(avx.Apply(build.VPMOVZXBD, pixels)))
		storeSigns(k, words, avx.Apply(build.VANDPS, dark, avx.Apply(build.VCMPPS, less, deviation, flat)))
	}
}

func mark() {
	k := avx.Begin("markVector", "func(words []uint64, pixels []uint8, thresholds, deviation []float32)")
	mark, thresholds, deviation := marker(k), k.Slice("thresholds", 4), k.Slice("deviation", 4)
	k.Loop("pixels", 8, func() { mark(thresholds, deviation) })
}

func decide() {
	k := avx.Begin("decideVector", "func(blocks []int32, words []uint64, pixels []uint8, mean, variance []float32, "+weights+")")
	mark, mean, variance := marker(k), k.Slice("mean", 4), k.Slice("variance", 4)
	withWeights(func(weigh weigher) {
		k.LoopAt("blocks", func() {
			deviation := avx.Apply(build.VSQRTPS, variance)
			mark(weigh(avx.Apply(build.VMOVUPS, mean), deviation), deviation)
		})
	})
}
