package toggle

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -out vector_amd64.s -stubs vector_amd64.go -pkg toggle

func init() {
	if cpu.X86.HasAVX2 {
		fastest = kernels{liftAVX2, spreadAVX2, decideAVX2}
	}
}
