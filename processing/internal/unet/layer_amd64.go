package unet

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -out vector_amd64.s -stubs vector_amd64.go -pkg unet

var chosen = fastest()

func fastest() kernel {
	switch {
	case cpu.X86.HasAVX512VNNI && cpu.X86.HasAVX512BW:
		return avx512
	case cpu.X86.HasAVX2:
		return avx2
	}
	return portable
}
