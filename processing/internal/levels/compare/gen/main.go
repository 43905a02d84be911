// Gen writes the AVX2 part of compare.Below.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func main() {
	build.ConstraintExpr("amd64")
	build.TEXT("belowVector", build.NOSPLIT, "func(words []uint64, pixels, limits []uint8)")
	build.Pragma("noescape")
	words := build.Load(build.Param("words").Base(), build.GP64())
	pixels := build.Load(build.Param("pixels").Base(), build.GP64())
	limits := build.Load(build.Param("limits").Base(), build.GP64())
	left := build.Load(build.Param("pixels").Len(), build.GP64())

	build.Label("block")
	levels, greater, bits := build.YMM(), build.YMM(), build.GP32()
	build.VMOVDQU(operand.Mem{Base: pixels}, levels)
	build.VPMAXUB(operand.Mem{Base: limits}, levels, greater)
	build.VPCMPEQB(levels, greater, greater)
	build.VPMOVMSKB(greater, bits)
	build.NOTL(bits)
	build.MOVL(bits, operand.Mem{Base: words})
	build.ADDQ(operand.U8(4), words)
	build.ADDQ(operand.U8(32), pixels)
	build.ADDQ(operand.U8(32), limits)
	build.SUBQ(operand.U8(32), left)
	build.JNZ(operand.LabelRef("block"))
	build.VZEROUPPER()
	build.RET()
	build.Generate()
}
