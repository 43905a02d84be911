//go:build linux && !wayland

package native

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os/exec"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// handle is a window as Fyne gives it.
type handle struct {
	fyne.Window
	id uintptr
}

func (h handle) RunNative(use func(any)) { use(driver.X11WindowContext{WindowHandle: h.id}) }

func TestABlitShowsItsPixelsInPlace(t *testing.T) {
	if _, err := exec.LookPath("import"); err != nil {
		t.Skip("needs ImageMagick")
	}
	if !onDisplay(t, "-screen", "0", "200x200x24") {
		return
	}
	blitter, err := CheckOpenGL()
	if blitter == nil {
		t.Fatal("no blitter on a screen that is drawn in software: ", err)
	}
	window, err := glfw.CreateWindow(60, 40, "", nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	picture := image.NewRGBA(image.Rect(0, 0, 20, 10))
	for i := range 20 * 10 {
		picture.SetRGBA(i%20, i/20, color.RGBA{R: uint8(i), G: uint8(7 * i), B: uint8(255 - i), A: 255})
	}
	part, at := image.Rect(3, 2, 16, 9), image.Pt(31, 17)
	blitter.Blit(handle{}, picture, at) // a window that has closed
	blitter.Blit(handle{id: uintptr(window.GetX11Window())}, picture.SubImage(part).(*image.RGBA), at)
	window.GetPos() // waits for the server

	file, err := exec.CommandContext(t.Context(), "import", "-silent", "-window", fmt.Sprint(window.GetX11Window()), "png:-").Output()
	if err != nil {
		t.Fatal(err)
	}
	shown, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	for y := range part.Dy() {
		for x := range part.Dx() {
			if got, want := color.RGBAModel.Convert(shown.At(at.X+x, at.Y+y)), picture.At(part.Min.X+x, part.Min.Y+y); got != want {
				t.Fatalf("pixel %d, %d of the part is %v, want %v", x, y, got, want)
			}
		}
	}
}
