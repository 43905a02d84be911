package toggle

import "golang.org/x/sys/cpu"

//go:generate go run ./gen -out vector_amd64.s -stubs vector_amd64.go -pkg toggle

func init() {
	if cpu.X86.HasAVX2 {
		fastest = kernels{liftAVX2, spreadAVX2, decideAVX2, drawVectors}
	}
}

// drawVectors writes to pictures' own rows, which may end inside a vector.
func drawVectors(dilation, erosion, operator, levels []uint8, light, dark []uint16) {
	drawAVX2(dilation, erosion, operator, levels, light, dark)
	done := len(dilation) &^ 15
	draw(dilation[done:], erosion[done:], operator[done:], levels[done:], light[done:], dark[done:])
}
