package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"inklift/processing/internal/avx"
)

// width is the number of 32-bit values in a vector.
type width int

const (
	avx2   width = 8
	avx512 width = 16
)

// apply is avx.Apply for either width.
func (w width) apply(instruction func(...operand.Op), operands ...operand.Op) reg.VecVirtual {
	if w == avx2 {
		return avx.Apply(instruction, operands...)
	}
	result := build.ZMM()
	instruction(append(operands, result)...)
	return result
}

// number returns a vector filled with a parameter.
func (w width) number(name string) reg.VecVirtual {
	return w.apply(build.VBROADCASTSS, avx.Parameter(name))
}

// each returns a vector filled with a constant.
func (w width) each(value uint32) reg.VecVirtual {
	scalar, low := build.GP32(), build.XMM()
	build.MOVL(operand.U32(value), scalar)
	build.VMOVD(scalar, low)
	return w.apply(build.VPBROADCASTD, low)
}

// interleaving returns the indexes that take turns between two vectors, from the given lane on.
func interleaving(name string, first int) reg.VecVirtual {
	table := build.GLOBL(name, build.RODATA|build.NOPTR)
	for lane := range int(avx512) {
		build.DATA(4*lane, operand.U32(uint32(first+lane/2+lane%2*int(avx512))))
	}
	return avx512.apply(build.VMOVUPS, table)
}

// runChangeWide is runChange for 32 pixels at a time.
func runChangeWide() {
	const w = avx512
	k := avx.Begin("runChangeWide", "func(sums, squares []int32, enters, leaves []uint8)")
	halves := []reg.VecVirtual{interleaving("lowLanes", 0), interleaving("highLanes", int(w)/2)}
	enters, leaves := k.Slice("enters", 1), k.Slice("leaves", 1)
	zero, lastLane, ones, seconds := w.each(0), w.each(uint32(w)-1), w.each(0x0001_0001), w.each(0xffff_0000)
	totaller := func(dst operand.Mem) func(pairs, seconds reg.VecVirtual) {
		before := w.each(0)
		return func(pairs, seconds reg.VecVirtual) {
			for step := width(1); step < w; step *= 2 {
				pairs = w.apply(build.VPADDD, pairs, w.apply(build.VALIGND, operand.U8(w-step), zero, pairs))
			}
			odd := w.apply(build.VPADDD, pairs, before)
			build.VPADDD(w.apply(build.VPERMD, pairs, lastLane), before, before)
			even := w.apply(build.VPSUBD, seconds, odd)
			for i, indexes := range halves {
				totals, place := w.apply(build.VMOVAPS, indexes), dst.Offset(4*int(w)*i)
				build.VPERMI2D(odd, even, totals)
				build.VMOVUPS(w.apply(build.VPADDD, place, totals), place)
			}
		}
	}
	addSums, addSquares := totaller(k.Slice("sums", 4)), totaller(k.Slice("squares", 4))
	k.Loop("enters", 2*uint8(w), func() {
		in, out := w.apply(build.VPMOVZXBW, enters), w.apply(build.VPMOVZXBW, leaves)
		change, both := w.apply(build.VPSUBW, out, in), w.apply(build.VPADDW, in, out)
		second := w.apply(build.VPANDD, seconds, change)
		addSums(w.apply(build.VPMADDWD, change, ones), w.apply(build.VPMADDWD, second, ones))
		addSquares(w.apply(build.VPMADDWD, change, both), w.apply(build.VPMADDWD, second, both))
	})
}
