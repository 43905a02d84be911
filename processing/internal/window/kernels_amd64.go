package window

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -out vector_amd64.s -stubs vector_amd64.go -pkg window

var useVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA
