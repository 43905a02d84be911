// Gen writes the AVX2 twins of the kernels in package combined.
package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"inklift/processing/internal/avx"
)

type (
	vector      = reg.VecVirtual
	instruction = func(...operand.Op)
)

func main() {
	build.ConstraintExpr("amd64")
	sobel()
	addPairs()
	blur()
	means()
	trim()
	banks()
	build.Generate()
}

func integer(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// filled returns a vector that repeats eight bytes.
func filled(pattern uint64) vector {
	value, low := build.GP64(), build.XMM()
	build.MOVQ(operand.U64(pattern), value)
	build.VMOVQ(value, low)
	return avx.Apply(build.VPBROADCASTQ, low)
}

func wholes(value uint64) vector { return filled(value<<32 | value) }
func reals(value float64) vector { return filled(math.Float64bits(value)) }

// fold combines values with an instruction that takes two.
func fold(combine instruction, first vector, rest ...operand.Op) vector {
	for _, value := range rest {
		first = avx.Apply(combine, value, first)
	}
	return first
}

func add(first vector, rest ...operand.Op) vector { return fold(build.VPADDD, first, rest...) }
func subtract(a, b vector) vector                 { return avx.Apply(build.VPSUBD, b, a) }
func widen(bytes operand.Mem) vector              { return avx.Apply(build.VPMOVZXBD, bytes) }

func shiftDown(values vector, bits operand.U8) vector { return avx.Apply(build.VPSRLD, bits, values) }

// times multiplies values that fit 16 signed bits by factors that fit 15.
func times(values, factors vector) vector { return avx.Apply(build.VPMADDWD, values, factors) }

func highHalf(values vector) vector {
	half := build.XMM()
	build.VEXTRACTI128(operand.U8(1), values, half)
	return half
}

// toBytes packs the 32-bit values of two halves, of which any over 255 become 255.
func toBytes(low, high operand.Op) vector {
	bytes := build.XMM()
	build.VPACKSSDW(high, low, bytes)
	build.VPACKUSWB(bytes, bytes, bytes)
	return bytes
}

func sobel() {
	k := avx.Begin("sobelVector", "func(squares []int32, slopes, above, row, below []uint8)")
	squares, slopes := k.Slice("squares", 4), k.Slice("slopes", 1)
	above, row, below := k.Slice("above", 1), k.Slice("row", 1), k.Slice("below", 1)
	k.Loop("squares", 8, func() {
		change := func(from, to operand.Mem) vector { return subtract(widen(to), widen(from)) }
		falling, rising := change(above, below.Offset(2)), change(below, above.Offset(2))
		level, upright := change(row, row.Offset(2)), change(above.Offset(1), below.Offset(1))
		dx := avx.Apply(build.VPABSD, add(falling, rising, level, level))
		dy := avx.Apply(build.VPABSD, add(subtract(falling, rising), upright, upright))
		square := add(times(dx, dx), times(dy, dy))
		build.VMOVDQU(square, squares)
		slope := avx.Apply(build.VCVTTPS2DQ, avx.Apply(build.VSQRTPS, avx.Apply(build.VCVTDQ2PS, shiftDown(square, 4))))
		build.VMOVQ(toBytes(slope.AsX(), highHalf(slope)), slopes)
	})
}

func addPairs() {
	k := avx.Begin("addPairsVector", "func(weights, sums []float64, squares []int32, row []uint8)")
	weights, sums := k.Slice("weights", 4), k.Slice("sums", 4) // eight bytes for two pixels
	squares, row := k.Slice("squares", 4), k.Slice("row", 1)
	k.Loop("row", 8, func() {
		weight := avx.Apply(build.VMOVUPS, squares)
		pairs := avx.Apply(build.VPMULLD, weight, widen(row))
		build.VPHADDD(pairs, weight, pairs)
		pairs = avx.Apply(build.VPERMQ, operand.U8(0b11_01_10_00), pairs)
		build.VMOVUPD(avx.Apply(build.VADDPD, weights, avx.Apply(build.VCVTDQ2PD, pairs.AsX())), weights)
		build.VMOVUPD(avx.Apply(build.VADDPD, sums, avx.Apply(build.VCVTDQ2PD, highHalf(pairs))), sums)
	})
}

func blur() {
	k := avx.Begin("blurVector", "func(dst, a, b, c, d, e []float64)")
	at := func(name string) operand.Mem { return k.Slice(name, 8) }
	dst, a, b, c, d, e := at("dst"), at("a"), at("b"), at("c"), at("d"), at("e")
	four, six := reals(4), reals(6)
	k.Loop("dst", 4, func() {
		near := avx.Apply(build.VMULPD, four, avx.Apply(build.VADDPD, b, avx.Apply(build.VMOVUPD, d)))
		build.VMOVUPD(fold(build.VADDPD, avx.Apply(build.VMULPD, c, six), a, e, near), dst)
	})
}

func means() {
	k := avx.Begin("meansVector", "func(dst []uint8, weights, sums []float64)")
	dst, weights, sums := k.Slice("dst", 1), k.Slice("weights", 8), k.Slice("sums", 8)
	one, half := reals(1), reals(0.5)
	k.Loop("dst", 4, func() {
		mean, levels := avx.Apply(build.VDIVPD, avx.Apply(build.VMAXPD, weights, one), avx.Apply(build.VMOVUPD, sums)), build.XMM()
		build.VCVTTPD2DQY(avx.Apply(build.VADDPD, mean, half), levels)
		build.VMOVD(toBytes(levels, levels), dst)
	})
}

func trim() {
	k := avx.Begin("trimVector", "func(words []uint64, slopes, above, row, below []uint8, upper, lower []int32, share, step int)")
	out, step := operand.Mem{Base: build.Load(build.Param("words").Base(), build.GP64())}, integer("step")
	slopes, upper, lower := k.Slice("slopes", 1), k.Slice("upper", 4), k.Slice("lower", 4)
	rows := []operand.Mem{k.Slice("above", 1), k.Slice("row", 1), k.Slice("below", 1)}
	share := avx.Broadcast(build.VPBROADCASTD, "share")
	rest := subtract(wholes(16), share)
	ofDrop, ofSlope := wholes(9*13), times(wholes(9*11), avx.Broadcast(build.VPBROADCASTD, "step"))
	k.Loop("slopes", 8, func() {
		sum, darkest, level := nine(rows, step)
		drop := times(subtract(level, darkest), ofDrop)
		level = subtract(add(avx.Apply(build.VPSLLD, operand.U8(4), sum), drop), times(widen(slopes), ofSlope))
		edge := add(times(avx.Apply(build.VMOVUPS, upper), rest), times(avx.Apply(build.VMOVUPS, lower), share))
		limit := shiftDown(add(avx.Apply(build.VPSLLD, operand.U8(3), edge), edge), 4)
		bits := build.GP32()
		build.VMOVMSKPS(subtract(limit, level), bits)
		build.NOTL(bits)
		build.ANDB(bits.As8(), out)
		build.INCQ(out.Base)
	})
}

// nine returns the sum, the darkest and the middle one of three samples in each of three rows.
func nine(rows []operand.Mem, step reg.Register) (sum, darkest, middle vector) {
	for i, row := range rows {
		left := build.GP64()
		build.LEAQ(row, left)
		a, b, c := three(left, step)
		first, second, third := widen(a), widen(b), widen(c)
		rowSum, rowDarkest := add(first, second, third), fold(build.VPMINUD, first, second, third)
		if i > 0 {
			rowSum, rowDarkest = add(rowSum, sum), fold(build.VPMINUD, rowDarkest, darkest)
		}
		if sum, darkest = rowSum, rowDarkest; i == 1 {
			middle = second
		}
	}
	return sum, darkest, middle
}

// three returns addresses that lie so many bytes apart.
func three(first, apart reg.Register) (a, b, c operand.Mem) {
	return operand.Mem{Base: first}, operand.Mem{Base: first, Index: apart, Scale: 1}, operand.Mem{Base: first, Index: apart, Scale: 2}
}

func banks() {
	k := avx.Begin("banksVector", "func(steepest, darkest, slopes, page []uint8, across, down int)")
	steepest, darkest, slopes, page := k.Slice("steepest", 1), k.Slice("darkest", 1), k.Slice("slopes", 1), k.Slice("page", 1)
	across, down := integer("across"), integer("down")
	twice := build.GP64()
	build.LEAQ(operand.Mem{Base: across, Index: across, Scale: 1}, twice)
	// Each picture starts at its first row of samples, two steps to the left.
	extreme := func(pick instruction, found vector, picture operand.Mem, narrow ...bool) vector {
		line, left := build.GP64(), build.GP64()
		build.LEAQ(picture, line)
		for _, isNarrow := range narrow {
			a, b, c := three(line, twice)
			if isNarrow {
				build.LEAQ(operand.Mem{Base: line, Index: across, Scale: 1}, left)
				a, b, c = three(left, across)
			}
			found = fold(pick, found, a, b, c)
			build.ADDQ(down, line)
		}
		return found
	}
	black, white := avx.Zero(), filled(math.MaxUint64)
	k.Loop("steepest", 32, func() {
		build.VMOVDQU(extreme(build.VPMAXUB, black, slopes, true, true, true), steepest)
		build.VMOVDQU(extreme(build.VPMINUB, white, page, false, true, false, true, false), darkest)
	})
}
