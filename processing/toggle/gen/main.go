// Gen writes the AVX2 twins of the kernels in package toggle.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("amd64")
	lift()
	spread()
	decide()
	draw()
	build.Generate()
}

// cursors walks along the slices of one kernel.
type cursors struct {
	at    map[string]operand.Mem
	order []string
}

func open(name, signature string, slices ...string) cursors {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
	c := cursors{at: map[string]operand.Mem{}, order: slices}
	for _, slice := range slices {
		c.at[slice] = operand.Mem{Base: build.Load(build.Param(slice).Base(), build.GP64())}
	}
	return c
}

// repeat runs body until the first slice is used up. Each turn takes elements of
// that, and moves each cursor on by its number of bytes.
func (c cursors) repeat(elements uint8, bytes []uint8, body func()) {
	left := build.Load(build.Param(c.order[0]).Len(), build.GP64())
	build.JMP(operand.LabelRef("check"))
	build.Label("turn")
	body()
	for i, slice := range c.order {
		build.ADDQ(operand.U8(bytes[i]), c.at[slice].Base)
	}
	build.Label("check")
	build.SUBQ(operand.U8(elements), left)
	build.JGE(operand.LabelRef("turn"))
	build.VZEROUPPER()
	build.RET()
}

func broadcast(parameter string) reg.VecVirtual {
	lanes := build.YMM()
	build.VMOVD(build.Load(build.Param(parameter), build.GP32()), lanes.AsX())
	build.VPBROADCASTW(lanes.AsX(), lanes)
	return lanes
}

// lifted returns sixteen levels in units of 1/256.
func lifted(levels operand.Mem) reg.VecVirtual {
	lanes := build.YMM()
	build.VPMOVZXBW(levels, lanes)
	build.VPSLLW(operand.U8(8), lanes, lanes)
	return lanes
}

func lift() {
	c := open("liftAVX2", "func(dst []uint16, levels []uint8, flip uint8)", "dst", "levels")
	flip := broadcast("flip")
	build.VPSLLW(operand.U8(8), flip, flip)
	c.repeat(16, []uint8{32, 16}, func() {
		lanes := lifted(c.at["levels"])
		build.VPXOR(flip, lanes, lanes)
		build.VMOVDQU(lanes, c.at["dst"])
	})
}

func spread() {
	c := open("spreadAVX2", "func(dst, above, middle, below []uint16, step int, loss uint16)", "dst", "above", "middle", "below")
	step, loss := build.Load(build.Param("step"), build.GP64()), broadcast("loss")
	c.repeat(32, []uint8{64, 64, 64, 64}, func() {
		for _, offset := range []int{0, 32} {
			above, middle, below := c.at["above"].Offset(offset), c.at["middle"].Offset(offset), c.at["below"].Offset(offset)
			highest := build.YMM()
			build.VMOVDQU(middle, highest)
			for _, neighbour := range []operand.Mem{
				above, above.Idx(step, 2), above.Idx(step, 4), middle.Idx(step, 4), below, below.Idx(step, 2), below.Idx(step, 4),
			} {
				build.VPMAXUW(neighbour, highest, highest)
			}
			build.VPSUBUSW(loss, highest, highest)
			build.VPMAXUW(middle.Idx(step, 2), highest, highest)
			build.VMOVDQU(highest, c.at["dst"].Offset(offset))
		}
	})
}

// whiteLevel returns 255 in units of 1/256.
func whiteLevel() reg.VecVirtual {
	white := build.YMM()
	build.VPCMPEQW(white, white, white)
	build.VPSLLW(operand.U8(8), white, white)
	return white
}

// sixteen holds the pixels of the page, its dilation and its erosion, and masks
// of where each of the two is at least as near to the page as the other.
type sixteen struct {
	page, dilation, erosion, nearDilation, nearErosion reg.VecVirtual
}

func (c cursors) compare(part int, white reg.VecVirtual) sixteen {
	s := sixteen{lifted(c.at["levels"].Offset(16 * part)), build.YMM(), build.YMM(), build.YMM(), build.YMM()}
	rise, fall, least := s.nearDilation, s.nearErosion, build.YMM()
	build.VMOVDQU(c.at["light"].Offset(32*part), s.dilation)
	build.VPSUBW(c.at["dark"].Offset(32*part), white, s.erosion)
	build.VPSUBW(s.page, s.dilation, rise)
	build.VPSUBW(s.erosion, s.page, fall)
	build.VPMINUW(rise, fall, least)
	build.VPCMPEQW(least, rise, s.nearDilation)
	build.VPCMPEQW(least, fall, s.nearErosion)
	return s
}

func draw() {
	c := open("drawAVX2", "func(dilation, erosion, operator, levels []uint8, light, dark []uint16)",
		"dilation", "erosion", "operator", "levels", "light", "dark")
	white, half := whiteLevel(), build.YMM()
	build.VPSRLW(operand.U8(15), white, half)
	build.VPSLLW(operand.U8(7), half, half)
	c.repeat(16, []uint8{16, 16, 16, 16, 32, 32}, func() {
		s, operator := c.compare(0, white), build.YMM()
		build.VPBLENDVB(s.nearErosion, s.page, s.dilation, operator)
		build.VPBLENDVB(s.nearDilation, operator, s.erosion, operator)
		for i, lanes := range []reg.VecVirtual{s.dilation, s.erosion, operator} {
			upper := build.XMM()
			build.VPADDW(half, lanes, lanes)
			build.VPSRLW(operand.U8(8), lanes, lanes)
			build.VEXTRACTI128(operand.U8(1), lanes, upper)
			build.VPACKUSWB(upper, lanes.AsX(), upper)
			build.VMOVDQU(upper, c.at[c.order[i]])
		}
	})
}

func decide() {
	c := open("decideAVX2", "func(ink []uint64, levels []uint8, light, dark []uint16)", "light", "dark", "levels", "ink")
	white := whiteLevel()
	c.repeat(32, []uint8{64, 64, 32, 4}, func() {
		paper := []reg.VecVirtual{c.compare(0, white).nearDilation, c.compare(1, white).nearDilation}
		bits := build.GP32()
		build.VPACKSSWB(paper[1], paper[0], paper[0])
		build.VPERMQ(operand.U8(0b11_01_10_00), paper[0], paper[0]) // packing interleaves the lanes
		build.VPMOVMSKB(paper[0], bits)
		build.NOTL(bits)
		build.MOVL(bits, c.at["ink"])
	})
}
