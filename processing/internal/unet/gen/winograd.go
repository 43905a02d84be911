package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These agree with package unet.
const (
	products  = 16
	scaleBits = 2
	sumBytes  = 64 // of one block of outputs
)

type instruction = func(...operand.Op)

// apply returns a new vector with the result of a op b.
func apply(vector func() reg.VecVirtual, op instruction, a, b operand.Op) reg.VecVirtual {
	result := vector()
	op(b, a, result)
	return result
}

func load(vector func() reg.VecVirtual, from operand.Mem) reg.VecVirtual {
	result := vector()
	build.VMOVUPS(from, result)
	return result
}

// inputTerms say which two of four neighbouring values make each product's factor.
var inputTerms = [4]struct {
	op            instruction
	first, second int
}{{build.VPSUBW, 0, 2}, {build.VPADDW, 1, 2}, {build.VPSUBW, 2, 1}, {build.VPSUBW, 1, 3}}

func transform() {
	build.TEXT("transformVector", build.NOSPLIT, "func(values []int16, rows *[4][]int16, offset, srcStep, tileStep, productStep, tiles int)")
	build.Pragma("noescape")
	build.Doc("transformVector computes the factors of the products of some tiles. The offset and the steps are in bytes.")
	values, srcStep, productStep, list := start("values"), number("srcStep"), number("productStep"), number("rows")
	var rows [4]reg.Register
	for i := range rows {
		rows[i] = number("offset")
		build.ADDQ(at(list, i*sliceBytes), rows[i])
	}
	third := build.GP64()
	build.LEAQ(at(srcStep, 0).Idx(srcStep, 2), third)
	point := func(row, column int) operand.Mem {
		if column == 3 {
			return at(rows[row], 0).Idx(third, 1)
		}
		return tap(rows[row], srcStep, column)
	}
	advance := func(change func(by, pointer operand.Op), by operand.Op) {
		for _, row := range rows {
			change(by, row)
		}
	}
	repeat("tile", number("tiles"), func() {
		vectors := number("tileStep")
		build.SHRQ(operand.U8(5), vectors)
		repeat("vector", vectors, func() {
			dst := build.GP64()
			build.MOVQ(values, dst)
			for _, down := range inputTerms {
				var columns [4]reg.VecVirtual
				for x := range columns {
					columns[x] = apply(build.YMM, down.op, load(build.YMM, point(down.first, x)), point(down.second, x))
				}
				for _, across := range inputTerms {
					build.VMOVDQU(apply(build.YMM, across.op, columns[across.first], columns[across.second]), at(dst, 0))
					build.ADDQ(productStep, dst)
				}
			}
			build.ADDQ(operand.U8(vectorBytes), values)
			advance(build.ADDQ, operand.U8(vectorBytes))
		})
		rest := number("srcStep") // from the end of the vectors to the next tile
		build.ADDQ(srcStep, rest)
		build.SUBQ(number("tileStep"), rest)
		advance(build.ADDQ, rest)
	})
	build.VZEROUPPER()
	build.RET()
}

// multiply writes the kernel that sums each product over the inputs, for a group of tiles.
func multiply(name string, tiles int) {
	build.TEXT(name, build.NOSPLIT, "func(sums []int32, values, weights []int16, pairs, tileStep int)")
	build.Pragma("noescape")
	build.Doc(name + " sums each product of a group of tiles over the inputs, for one block of outputs.")
	dst, values, weights, step := start("sums"), start("values"), start("weights"), number("tileStep")
	count := build.GP64()
	build.MOVQ(operand.U32(products), count)
	repeat("product", count, func() {
		sums := newSums(tiles, func(sum reg.VecVirtual, _ int) { build.VXORPS(sum, sum, sum) })
		sources := sourcesFrom(values, step, tiles)
		threeOn(sources[len(sources)-1], step, values)
		repeat("pair", number("pairs"), func() { addPair(sums, weights, sources, step) })
		for tile, parts := range sums {
			for i, sum := range parts {
				build.VMOVUPS(sum, at(dst, tile*sumBytes+i*vectorBytes))
			}
		}
		build.ADDQ(operand.U32(uint32(tiles*sumBytes)), dst)
	})
	build.VZEROUPPER()
	build.RET()
}

// finish writes the kernel that turns the sums of the products into the points of their tiles.
func finish(name string, tiles int) {
	build.TEXT(name, build.NOSPLIT, "func(upper, lower []int16, sums, offsets, biases []int32, dstStep, tiles int, floor, ceiling int16)")
	build.Pragma("noescape")
	build.Doc(name + " turns the sums of some tiles into one block of outputs of their points.")
	rows, sums, offsets, biases := [2]reg.Register{start("upper"), start("lower")}, start("sums"), start("offsets"), start("biases")
	dstStep, floor, ceiling := number("dstStep"), everyLane("floor"), everyLane("ceiling")
	vector, parts := sumVectors(tiles)
	// Two outputs from four products, along a row or a column.
	combine := func(a, b, c, d operand.Op) (first, second reg.VecVirtual) {
		return apply(vector, build.VPADDD, apply(vector, build.VPADDD, b, c), a), apply(vector, build.VPSUBD, apply(vector, build.VPSUBD, b, c), d)
	}
	repeat("tile", number("tiles"), func() {
		var points [2][2][]reg.VecVirtual
		for part := range parts {
			var halfway [2][4]reg.VecVirtual
			for x := range 4 {
				sum := func(y int) operand.Mem { return at(sums, (4*y+x)*tiles*sumBytes+part*vectorBytes) }
				second := load(vector, sum(1))
				if x == 1 { // this product counts once in each of the four points
					build.VPADDD(at(offsets, part*vectorBytes), second, second)
				}
				halfway[0][x], halfway[1][x] = combine(sum(0), second, load(vector, sum(2)), sum(3))
			}
			for y, row := range halfway {
				left, right := combine(row[0], row[1], row[2], row[3])
				for x, sum := range []reg.VecVirtual{left, right} {
					build.VPSRAD(operand.U8(scaleBits), sum, sum)
					build.VPADDD(at(biases, part*vectorBytes), sum, sum)
					if points[y][x] = append(points[y][x], sum); part == parts-1 {
						storePoint(points[y][x], floor, ceiling, tap(rows[y], dstStep, x))
					}
				}
			}
		}
		build.ADDQ(operand.U8(sumBytes), sums)
		for _, row := range rows {
			build.LEAQ(at(row, 0).Idx(dstStep, 2), row)
		}
	})
	build.VZEROUPPER()
	build.RET()
}
