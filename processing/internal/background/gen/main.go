// Gen writes the AVX2 twins of the kernels in package background.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const fraction = 6 // as in package background

type vector = reg.VecVirtual

func main() {
	build.ConstraintExpr("amd64")
	unmask()
	weigh()
	fold("storeVector", false)
	fold("mergeVector", true)
	build.Generate()
}

// define declares a function, and returns the index with which it walks its slices.
func define(name, signature string) reg.GPVirtual {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
	x := build.GP64()
	build.XORQ(x, x)
	return x
}

func element(slice string, x reg.Register, size uint8) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(slice).Base(), build.GP64()), Index: x, Scale: size}
}

// eachEight runs body along a slice whose length is a positive multiple of 8, and returns.
func eachEight(slice string, x reg.Register, body func()) {
	end := build.Load(build.Param(slice).Len(), build.GP64())
	build.Label("next")
	body()
	build.ADDQ(operand.U8(8), x)
	build.CMPQ(x, end)
	build.JB(operand.LabelRef("next"))
	build.VZEROUPPER()
	build.RET()
}

func do(instruction func(...operand.Op), inputs ...operand.Op) vector {
	out := build.YMM()
	instruction(append(inputs, out)...)
	return out
}

func spread(value reg.Register) vector {
	low := build.XMM()
	build.VMOVD(value, low)
	return do(build.VPBROADCASTD, low)
}

func constant(value uint32) vector {
	r := build.GP32()
	build.MOVL(operand.U32(value), r)
	return spread(r)
}

func unmask() {
	laneBits := build.GLOBL("laneBits", build.RODATA|build.NOPTR)
	for lane := range 8 {
		build.DATA(4*lane, operand.U32(1<<lane))
	}
	x := define("unmaskVector", "func(dst []uint32, levels []uint8, mask []uint64)")
	dst, levels := element("dst", x, 4), element("levels", x, 1)
	mask := build.Load(build.Param("mask").Base(), build.GP64())
	known, zero := constant(1<<16), constant(0)
	eachEight("levels", x, func() {
		masked, open := do(build.VPBROADCASTB, operand.Mem{Base: mask}), build.YMM()
		build.INCQ(mask)
		build.VPAND(laneBits, masked, masked)
		build.VPCMPEQD(zero, masked, open)
		samples := do(build.VPADDD, known, do(build.VPSLLD, operand.U8(fraction), do(build.VPMOVZXBD, levels)))
		build.VPAND(open, samples, samples)
		build.VMOVDQU(samples, dst)
	})
}

func weigh() {
	x := define("weighVector", "func(shares, others, levels, own, next, ahead []uint32, table *[8]uint32, extra uint32)")
	at := func(slice string) operand.Mem { return element(slice, x, 4) }
	shares, others, levels, own, next, ahead := at("shares"), at("others"), at("levels"), at("own"), at("next"), at("ahead")
	table := operand.Mem{Base: build.Load(build.Param("table"), build.GP64())}
	extra := spread(build.Load(build.Param("extra"), build.GP32()))
	zero, low, half := constant(0), constant(0xffff), constant(1<<15)
	eachEight("shares", x, func() {
		neighbours := do(build.VPADDD, ahead, do(build.VPADDD, next, do(build.VPADDD, levels, extra)))
		share, masked := do(build.VPERMD, table, do(build.VPSRLD, operand.U8(16), neighbours)), build.YMM()
		build.VPCMPEQD(own, zero, masked)
		build.VPAND(masked, share, share)
		build.VMOVDQU(share, shares)
		build.VPAND(low, neighbours, neighbours)
		kept := do(build.VPADDD, half, do(build.VPSLLD, operand.U8(16), do(build.VPADDD, own, zero)))
		build.VMOVDQU(do(build.VPADDD, kept, do(build.VPMULLD, share, neighbours)), others)
	})
}

func fold(name string, merge bool) {
	x := define(name, "func(darkest, means []uint8, a, b []uint32)")
	darkest, means := element("darkest", x, 1), element("means", x, 1)
	a, b := element("a", x, 4), element("b", x, 4)
	half := constant(1 << (fraction - 1))
	write := func(dst operand.Mem, values vector, combine func(...operand.Op)) {
		bytes, old := build.XMM(), build.XMM()
		build.VEXTRACTI128(operand.U8(1), values, bytes)
		build.VPACKUSDW(bytes, values.AsX(), bytes)
		build.VPACKUSWB(bytes, bytes, bytes)
		if merge {
			build.VMOVQ(dst, old)
			combine(old, bytes, bytes)
		}
		build.VMOVQ(bytes, dst)
	}
	eachEight("darkest", x, func() {
		first, second := do(build.VPADDD, a, half), do(build.VPADDD, b, half)
		write(darkest, do(build.VPSRLD, operand.U8(fraction), do(build.VPMINUD, first, second)), build.VPMINUB)
		write(means, do(build.VPSRLD, operand.U8(fraction+1), do(build.VPADDD, first, second)), build.VPAVGB)
	})
}
