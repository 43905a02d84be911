// Gen writes the AVX2 kernels of package rowwise.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"inklift/processing/internal/avx"
)

func main() {
	build.ConstraintExpr("amd64")
	below()
	pick("lowerVector", "uint8", 1, build.VPMINUB)
	pick("higherVector", "uint8", 1, build.VPMAXUB)
	pick("lower32Vector", "uint32", 4, build.VPMINUD)
	pick("higher32Vector", "uint32", 4, build.VPMAXUD)
	evens()
	add()
	shift()
	blend()
	luma()
	halve()
	quarterWay()
	double()
	squares()
	truncate()
	join()
	joinSideways()
	build.Generate()
}

// storeWords writes sixteen 16-bit values as levels, stopping at black and at white.
func storeWords(words reg.VecVirtual, dst operand.Mem) {
	packed := avx.Apply(build.VPACKUSWB, words, words)
	build.VPERMQ(operand.U8(0b10_00), packed, packed) // packing works on each half apart
	build.VMOVDQU(packed.AsX(), dst)
}

// lowWords returns the low halves of eight values that fit in 16 bits.
func lowWords(values reg.VecVirtual) reg.Register {
	packed := avx.Apply(build.VPACKUSDW, values, values)
	build.VPERMQ(operand.U8(0b10_00), packed, packed)
	return packed.AsX()
}

// storeEight writes eight 32-bit values of at most 255 as levels, stopping at black.
func storeEight(values reg.VecVirtual, dst operand.Mem) {
	words := lowWords(values)
	build.VPACKUSWB(words, words, words)
	build.VMOVQ(words, dst)
}

func broadcast32(names ...string) (vectors []operand.Op) {
	for _, name := range names {
		vectors = append(vectors, avx.Broadcast(build.VBROADCASTSS, name))
	}
	return vectors
}

// weighted returns the sum of the products of 32-bit weights and values.
func weighted(weights []operand.Op, values ...operand.Op) reg.VecVirtual {
	sum := avx.Apply(build.VPMULLD, values[0], weights[0])
	for i := 1; i < len(values); i++ {
		build.VPADDD(avx.Apply(build.VPMULLD, values[i], weights[i]), sum, sum)
	}
	return sum
}

func widened(levels ...operand.Mem) (vectors []operand.Op) {
	for _, row := range levels {
		vectors = append(vectors, avx.Apply(build.VPMOVZXBD, row))
	}
	return vectors
}

func below() {
	k := avx.Begin("belowVector", "func(words []uint64, pixels, limits []uint8)")
	words := build.Load(build.Param("words").Base(), build.GP64())
	pixels, limits := k.Slice("pixels", 1), k.Slice("limits", 1)
	k.Loop("pixels", 32, func() {
		levels, bits := avx.Apply(build.VMOVUPS, pixels), build.GP32()
		build.VPMOVMSKB(avx.Apply(build.VPCMPEQB, levels, avx.Apply(build.VPMAXUB, limits, levels)), bits)
		build.NOTL(bits)
		build.MOVL(bits, operand.Mem{Base: words})
		build.ADDQ(operand.U8(4), words)
	})
}

func pick(name, element string, size uint8, instruction func(...operand.Op)) {
	k := avx.Begin(name, "func(dst, a, b []"+element+")")
	dst, a, b := k.Slice("dst", size), k.Slice("a", size), k.Slice("b", size)
	k.Loop("dst", 32/size, func() { build.VMOVDQU(avx.Apply(instruction, b, avx.Apply(build.VMOVUPS, a)), dst) })
}

func evens() {
	k := avx.Begin("evensVector", "func(dst, src []uint8)")
	dst, src := k.Slice("dst", 1), k.Slice("src", 2)
	k.Loop("dst", 16, func() {
		raised := avx.Apply(build.VPSLLW, operand.U8(8), avx.Apply(build.VMOVUPS, src))
		storeWords(avx.Apply(build.VPSRLW, operand.U8(8), raised), dst)
	})
}

func add() {
	k := avx.Begin("addVector", "func(sums []uint16, levels []uint8)")
	sums, levels := k.Slice("sums", 2), k.Slice("levels", 1)
	k.Loop("sums", 16, func() { build.VMOVDQU(avx.Apply(build.VPADDW, sums, avx.Apply(build.VPMOVZXBW, levels)), sums) })
}

func shift() {
	k := avx.Begin("shiftVector", "func(levels []uint8, changes []int16)")
	levels, changes := k.Slice("levels", 1), k.Slice("changes", 2)
	k.Loop("levels", 16, func() { storeWords(avx.Apply(build.VPADDSW, changes, avx.Apply(build.VPMOVZXBW, levels)), levels) })
}

func truncate() {
	k := avx.Begin("truncateVector", "func(levels []uint8, values []float32, white float32)")
	levels, values, white := k.Slice("levels", 1), k.Slice("values", 4), avx.Broadcast(build.VBROADCASTSS, "white")
	k.Loop("levels", 8, func() {
		storeEight(avx.Apply(build.VCVTTPS2DQ, avx.Apply(build.VMINPS, values, white)), levels)
	})
}

func blend() {
	k := avx.Begin("blendVector", "func(dst, other []uint8, ofOwn, ofOther, lighter, half uint16)")
	dst, other := k.Slice("dst", 1), k.Slice("other", 1)
	words := func(name string) reg.VecVirtual { return avx.Broadcast(build.VPBROADCASTW, name) }
	ofOwn, ofOther, lighter, half := words("ofOwn"), words("ofOther"), words("lighter"), words("half")
	k.Loop("dst", 16, func() {
		own := avx.Apply(build.VPMOVZXBW, dst)
		limited := avx.Apply(build.VPMINUW, avx.Apply(build.VPMOVZXBW, other), avx.Apply(build.VPADDW, lighter, own))
		sum := avx.Apply(build.VPADDW, avx.Apply(build.VPMULLW, ofOwn, own), avx.Apply(build.VPMULLW, ofOther, limited))
		storeWords(avx.Apply(build.VPSRLW, operand.U8(4), avx.Apply(build.VPADDW, half, sum)), dst)
	})
}

func luma() {
	k := avx.Begin("lumaVector", "func(dst, red, green, blue []uint8, ofRed, ofGreen, ofBlue, half int32)")
	dst, red, green, blue := k.Slice("dst", 1), k.Slice("red", 1), k.Slice("green", 1), k.Slice("blue", 1)
	weights, half := broadcast32("ofRed", "ofGreen", "ofBlue"), avx.Broadcast(build.VBROADCASTSS, "half")
	k.Loop("dst", 8, func() {
		sum := avx.Apply(build.VPADDD, half, weighted(weights, widened(red, green, blue)...))
		storeEight(avx.Apply(build.VPSRLD, operand.U8(16), sum), dst)
	})
}

func squares() {
	const pointBytes = 32
	k := avx.Begin("squaresVector", "func(upper, lower []uint8, points []int16, top int16)")
	upper, lower := k.Slice("upper", 1), k.Slice("lower", 1)
	points := operand.Mem{Base: build.Load(build.Param("points").Base(), build.GP64())}
	top := avx.Broadcast(build.VPBROADCASTW, "top").AsX()
	k.Loop("upper", 8, func() {
		pairs, above, below := [2]reg.VecVirtual{build.XMM(), build.XMM()}, build.XMM(), build.XMM()
		for i, pair := range pairs {
			build.VMOVQ(points.Offset(2*i*pointBytes), pair)
			build.VPINSRQ(operand.U8(1), points.Offset((2*i+1)*pointBytes), pair, pair)
			build.VPSUBSW(pair, top, pair)
			build.VPSRAW(operand.U8(4), pair, pair)
		}
		build.VSHUFPS(operand.U8(0b10_00_10_00), pairs[1], pairs[0], above)
		build.VSHUFPS(operand.U8(0b11_01_11_01), pairs[1], pairs[0], below)
		build.VPACKUSWB(below, above, above)
		build.VPEXTRQ(operand.U8(1), above, lower)
		build.VMOVQ(above, upper)
		build.ADDQ(operand.U32(4*pointBytes), points.Base)
	})
}

func halve() {
	k := avx.Begin("halveVector", "func(dst, upper, lower []uint8, one uint8, two uint16)")
	dst, upper, lower := k.Slice("dst", 1), k.Slice("upper", 2), k.Slice("lower", 2)
	one, two := avx.Broadcast(build.VPBROADCASTB, "one"), avx.Broadcast(build.VPBROADCASTW, "two")
	pairs := func(row operand.Mem) reg.VecVirtual {
		return avx.Apply(build.VPMADDUBSW, one, avx.Apply(build.VMOVUPS, row))
	}
	k.Loop("dst", 16, func() {
		sum := avx.Apply(build.VPADDW, two, avx.Apply(build.VPADDW, pairs(upper), pairs(lower)))
		storeWords(avx.Apply(build.VPSRLW, operand.U8(2), sum), dst)
	})
}

func quarterWay() {
	k := avx.Begin("quarterWayVector", "func(dst []int32, behind, near, next, far []uint8, ofBehind, ofNear, ofNext, ofFar int32)")
	dst, behind, near, next, far := k.Slice("dst", 4), k.Slice("behind", 1), k.Slice("near", 1), k.Slice("next", 1), k.Slice("far", 1)
	weights := broadcast32("ofBehind", "ofNear", "ofNext", "ofFar")
	k.Loop("dst", 8, func() { build.VMOVDQU(weighted(weights, widened(behind, near, next, far)...), dst) })
}

func double() {
	k := avx.Begin("doubleVector", "func(dst []uint8, values []int32, ofBehind, ofNear, ofNext, ofFar, half, white int32)")
	dst, values := k.Slice("dst", 2), k.Slice("values", 4)
	weights := broadcast32("ofBehind", "ofNear", "ofNext", "ofFar")
	half, white, black := avx.Broadcast(build.VBROADCASTSS, "half"), avx.Broadcast(build.VBROADCASTSS, "white"), avx.Zero()
	level := func(places ...int) reg.VecVirtual {
		var taps []operand.Op
		for _, place := range places {
			taps = append(taps, values.Offset(4*place))
		}
		sum := avx.Apply(build.VPSRAD, operand.U8(16), avx.Apply(build.VPADDD, half, weighted(weights, taps...)))
		return avx.Apply(build.VPMINSD, white, avx.Apply(build.VPMAXSD, black, sum))
	}
	k.Loop("values", 8, func() {
		second := avx.Apply(build.VPSLLD, operand.U8(8), level(1, 2, 3, 4))
		build.VMOVDQU(lowWords(avx.Apply(build.VORPS, level(3, 2, 1, 0), second)), dst)
	})
}

func join() {
	k := avx.Begin("joinVector", "func(dst, a, b, c []uint64, flip uint64)")
	dst, a, b, c := k.Slice("dst", 8), k.Slice("a", 8), k.Slice("b", 8), k.Slice("c", 8)
	flip := avx.Broadcast(build.VPBROADCASTQ, "flip")
	k.Loop("dst", 4, func() {
		both := avx.Apply(build.VORPS, avx.Apply(build.VXORPS, a, flip), avx.Apply(build.VXORPS, b, flip))
		build.VMOVDQU(avx.Apply(build.VORPS, both, avx.Apply(build.VXORPS, c, flip)), dst)
	})
}

func joinSideways() {
	k := avx.Begin("joinSidewaysVector", "func(dst, left, middle, right []uint64, bits, rest, flip uint64)")
	dst, left, middle, right := k.Slice("dst", 8), k.Slice("left", 8), k.Slice("middle", 8), k.Slice("right", 8)
	quads := func(name string) reg.VecVirtual { return avx.Broadcast(build.VPBROADCASTQ, name) }
	bits, rest, flip := quads("bits"), quads("rest"), quads("flip")
	k.Loop("dst", 4, func() {
		union := avx.Apply(build.VMOVUPS, middle)
		join := func(shift func(...operand.Op), count reg.VecVirtual, words operand.Mem) {
			build.VPOR(avx.Apply(shift, count, avx.Apply(build.VMOVUPS, words)), union, union)
		}
		join(build.VPSLLVQ, bits, left.Offset(8))
		join(build.VPSRLVQ, rest, left)
		join(build.VPSRLVQ, bits, right)
		join(build.VPSLLVQ, rest, right.Offset(8))
		build.VMOVDQU(avx.Apply(build.VXORPS, flip, union), dst)
	})
}
