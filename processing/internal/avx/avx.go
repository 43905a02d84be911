// Package avx holds what the generators of AVX2 code have in common.
package avx

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Kernel is a function that walks along slices with one index.
type Kernel struct {
	Index reg.GPVirtual
	loops int
}

// Begin starts a function.
func Begin(name, signature string) *Kernel {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
	return &Kernel{Index: build.GP64()}
}

// Slice returns the indexed element of a parameter whose elements have this size.
func (k *Kernel) Slice(name string, size uint8) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64()), Index: k.Index, Scale: size}
}

// Loop runs body along the named slice, whose length is a positive multiple of
// step, and returns from the function.
func (k *Kernel) Loop(over string, step uint8, body func()) {
	length := build.Load(build.Param(over).Len(), build.GP64())
	k.repeat(k.Index, step, length, body)
}

// LoopAt is Loop for the indexes in the named list of int32, which is not empty.
func (k *Kernel) LoopAt(list string, body func()) {
	first, length := build.Load(build.Param(list).Base(), build.GP64()), build.Load(build.Param(list).Len(), build.GP64())
	place := build.GP64()
	k.repeat(place, 1, length, func() {
		build.MOVLQSX(operand.Mem{Base: first, Index: place, Scale: 4}, k.Index)
		body()
	})
}

func (k *Kernel) repeat(counter reg.Register, step uint8, end reg.Register, body func()) {
	build.XORQ(counter, counter)
	k.loops++
	label := fmt.Sprint("loop", k.loops)
	build.Label(label)
	body()
	build.ADDQ(operand.U8(step), counter)
	build.CMPQ(counter, end)
	build.JB(operand.LabelRef(label))
	build.VZEROUPPER()
	build.RET()
}

// Apply returns a new vector that holds the result of an instruction.
func Apply(instruction func(...operand.Op), operands ...operand.Op) reg.VecVirtual {
	result := build.YMM()
	instruction(append(operands, result)...)
	return result
}

// Broadcast returns a vector filled with a parameter.
func Broadcast(instruction func(...operand.Op), name string) reg.VecVirtual {
	return Apply(instruction, Parameter(name))
}

// Parameter returns the place of one.
func Parameter(name string) operand.Mem {
	parameter, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return parameter.Addr
}

// Zero returns a new vector of zeros.
func Zero() reg.VecVirtual {
	vector := build.YMM()
	build.VPXOR(vector, vector, vector)
	return vector
}
