package rowwise

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -out vector_amd64.s -stubs vector_amd64.go -pkg rowwise

var useVectors = cpu.X86.HasAVX2
