package unet

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -out vector_amd64.s -stubs vector_amd64.go -pkg unet

var useVectors = cpu.X86.HasAVX2
