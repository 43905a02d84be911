package window

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -out vector_amd64.s -stubs vector_amd64.go -pkg window

var (
	useVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

	// Processors before VBMI2 lower their clock for AVX-512.
	useWide = useVectors && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512VBMI2
)
