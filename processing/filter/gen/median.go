package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// medianByBits finds each median a bit at a time, from the highest: the bit is set
// unless more than half of the window is darker than the level that it gives.
func medianByBits() {
	declare("medianByBits", "dst, ring []uint8, stride, size int")
	dst, ring := start("dst"), start("ring")
	stride, size := build.Load(build.Param("stride"), build.GP64()), build.Load(build.Param("size"), build.GP64())

	// Comparisons are signed, so levels are compared with their top bit flipped.
	// So that this is done once and the loops read aligned memory, each window
	// position of the block is first copied to the stack.
	const largest = 15
	build.Attributes(0) // the frame is too large to go without a stack check
	copies, end := build.GP64(), build.GP64()
	build.LEAQ(build.AllocLocal((largest*largest+1)*block).Offset(block-1), copies)
	build.ANDQ(operand.I8(-block), copies)
	half := build.GP64()
	build.MOVQ(size, half)
	build.IMULQ(size, half)
	build.SHRQ(operand.U8(1), half)
	top, mostDarker := everyWord(operand.U32(0x8080)), everyWord(half.As32())
	build.VPBROADCASTB(mostDarker.AsX(), mostDarker)
	build.VPXOR(top, mostDarker, mostDarker)

	eachBlock("dst", func(x reg.Register) {
		row, rowsLeft, column := build.GP64(), build.GP64(), build.GP64()
		build.LEAQ(operand.Mem{Base: ring, Index: x, Scale: 1}, row)
		build.MOVQ(size, rowsLeft)
		build.MOVQ(copies, end)
		build.Label("row")
		build.MOVQ(size, column)
		build.Label("column")
		for part := range 2 {
			levels := build.YMM()
			build.VPXOR(operand.Mem{Base: row, Index: column, Scale: 1, Disp: 32*part - 1}, top, levels)
			build.VMOVDQA(levels, operand.Mem{Base: end, Disp: 32 * part})
		}
		build.ADDQ(operand.U8(block), end)
		build.DECQ(column)
		build.JNZ(operand.LabelRef("column"))
		build.ADDQ(stride, row)
		build.DECQ(rowsLeft)
		build.JNZ(operand.LabelRef("row"))

		medians, bit := []reg.VecVirtual{load(top), load(top)}, load(top)
		for pass := range 8 {
			counts, next := []reg.VecVirtual{load(top), load(top)}, build.GP64()
			count := func(position int) {
				for part, median := range medians {
					darker := build.YMM()
					build.VPCMPGTB(operand.Mem{Base: next, Disp: position*block + 32*part}, median, darker)
					build.VPSUBB(darker, counts[part], counts[part])
				}
			}
			for _, median := range medians {
				build.VPXOR(bit, median, median)
			}
			// An odd square is one more than a multiple of eight.
			build.MOVQ(copies, next)
			count(0)
			build.ADDQ(operand.U8(block), next)
			label := fmt.Sprintf("count%d", pass)
			build.Label(label)
			for position := range 8 {
				count(position)
			}
			build.ADDQ(operand.U32(8*block), next)
			build.CMPQ(next, end)
			build.JB(operand.LabelRef(label))
			for part, tooHigh := range counts {
				build.VPCMPGTB(mostDarker, tooHigh, tooHigh)
				build.VPAND(bit, tooHigh, tooHigh)
				build.VPXOR(tooHigh, medians[part], medians[part])
			}
			build.VPSRLW(operand.U8(1), bit, bit)
		}
		for part, median := range medians {
			build.VPXOR(top, median, median)
			build.VMOVDQU(median, operand.Mem{Base: dst, Index: x, Scale: 1, Disp: 32 * part})
		}
	})
}

// wire is a value in a sorting network: a load, or a comparison of two others.
type wire struct {
	value  reg.VecVirtual
	inputs []*wire
	write  func(value reg.VecVirtual)
	needed bool
}

// circuit collects wires, so that those which no output needs can be left out.
// The rest are written in the order of their making, which decides how many
// registers are in use: beyond sixteen, avo silently takes those of AVX-512.
type circuit struct{ wires []*wire }

func (c *circuit) add(write func(value reg.VecVirtual), inputs ...*wire) *wire {
	w := &wire{value: build.YMM(), inputs: inputs, write: write}
	c.wires = append(c.wires, w)
	return w
}

func (c *circuit) input(from operand.Mem) *wire {
	return c.add(func(value reg.VecVirtual) { build.VMOVDQU(from, value) })
}

func (c *circuit) output(w *wire, to operand.Mem) {
	c.add(func(reg.VecVirtual) { build.VMOVDQU(w.value, to) }, w).needed = true
}

func (c *circuit) write() {
	for _, w := range slices.Backward(c.wires) {
		for _, input := range w.inputs {
			input.needed = input.needed || w.needed
		}
	}
	for _, w := range c.wires {
		if w.needed {
			w.write(w.value)
		}
	}
}

// networks lists the comparisons that sort three, four and five values.
var networks = map[int][][2]int{
	3: {{0, 1}, {1, 2}, {0, 1}},
	4: {{0, 1}, {2, 3}, {0, 2}, {1, 3}, {1, 2}},
	5: {{0, 3}, {1, 4}, {0, 2}, {1, 3}, {0, 1}, {2, 4}, {1, 2}, {3, 4}, {2, 3}},
}

func (c *circuit) sorted(wires ...*wire) []*wire {
	for _, pair := range networks[len(wires)] {
		a, b := wires[pair[0]], wires[pair[1]]
		wires[pair[0]] = c.add(func(lower reg.VecVirtual) { build.VPMINUB(a.value, b.value, lower) }, a, b)
		wires[pair[1]] = c.add(func(higher reg.VecVirtual) { build.VPMAXUB(a.value, b.value, higher) }, a, b)
	}
	return wires
}

// fiveRows addresses the rows of a slice that holds five.
func fiveRows(slice string) (rows [5]reg.Register) {
	rows[0] = start(slice)
	stride := build.Load(build.Param("stride"), build.GP64())
	for i := 1; i < len(rows); i++ {
		rows[i] = build.GP64()
		build.LEAQ(operand.Mem{Base: rows[i-1], Index: stride, Scale: 1}, rows[i])
	}
	return rows
}

func bytesAt(base, x reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: x, Scale: 1, Disp: offset}
}

// sortColumns sorts the columns of ring into the five rows that begin with first.
// Five 5×5 windows share each.
func sortColumns() {
	declare("sortColumns", "first, ring []uint8, stride int")
	dst, src := fiveRows("first"), fiveRows("ring")
	eachBlock("first", func(x reg.Register) {
		for offset := 0; offset < block; offset += 32 {
			var c circuit
			var column []*wire
			for _, row := range src {
				column = append(column, c.input(bytesAt(row, x, offset)))
			}
			for i, level := range c.sorted(column...) {
				c.output(level, bytesAt(dst[i], x, offset))
			}
			c.write()
		}
	})
}

// medianOfSorted sorts the rows of each window as well. The median is then the
// middle one of three: the median of the rising diagonal, the highest on the
// diagonal before it, and the lowest on the one after.
func medianOfSorted() {
	declare("medianOfSorted", "dst, columns []uint8, stride int")
	dst, rows := start("dst"), fiveRows("columns")
	eachBlock("dst", func(x reg.Register) {
		for offset := 0; offset < block; offset += 32 {
			var c circuit
			var diagonals [3][]*wire
			var highest *wire
			for i, base := range rows {
				var row []*wire
				for j := range 5 {
					row = append(row, c.input(bytesAt(base, x, offset+j)))
				}
				for j, level := range c.sorted(row...) {
					if d := i + j - 3; d >= 0 && d < len(diagonals) {
						diagonals[d] = append(diagonals[d], level)
					}
				}
				if i == 3 { // this diagonal is complete, and the last row needs its registers
					highest = c.sorted(diagonals[0]...)[3]
				}
			}
			c.output(c.sorted(c.sorted(diagonals[2]...)[0], highest, c.sorted(diagonals[1]...)[2])[1], bytesAt(dst, x, offset))
			c.write()
		}
	})
}
