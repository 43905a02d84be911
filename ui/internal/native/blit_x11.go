//go:build linux && !wayland

package native

/*
#cgo LDFLAGS: -lX11
#include <X11/Xlib.h>
#include <stdint.h>

static const char *renderer_name(void *glGetString) {
	enum { GL_RENDERER = 0x1f01 };
	return glGetString ? ((const char *(*)(unsigned))glGetString)(GL_RENDERER) : NULL;
}

// has_plain_pixels reports whether a pixel of the window is 0xRRGGBB, and if so gives its depth.
static int has_plain_pixels(void *display, Window window, int *depth) {
	XWindowAttributes found;
	if (!XGetWindowAttributes(display, window, &found)) {
		return 0;
	}
	*depth = found.depth;
	return found.visual->class == TrueColor && found.visual->red_mask == 0xff0000 && found.visual->blue_mask == 0xff;
}

// put_pixels leaves it to Xlib to convert them to the server's form.
static void put_pixels(void *display, Window window, int depth, uint32_t *pixels, int x, int y, int width, int height) {
	const uint32_t one = 1;
	int order = *(const char *)&one ? LSBFirst : MSBFirst;
	XImage picture = {
		.width = width, .height = height, .format = ZPixmap, .data = (char *)pixels, .depth = depth, .bits_per_pixel = 32,
		.byte_order = order, .bitmap_bit_order = order, .bitmap_unit = 32, .bitmap_pad = 32,
	};
	if (XInitImage(&picture)) {
		GC plain = XCreateGC(display, window, 0, NULL);
		XPutImage(display, window, plain, &picture, 0, 0, x, y, width, height);
		XFreeGC(display, plain);
		XFlush(display);
	}
}
*/
import "C"

import (
	"encoding/binary"
	"image"
	"math/bits"
	"strings"
	"unsafe"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// blitterFor returns one only for Mesa's software renderers, which send their frames down the
// same connection. A graphics card's earlier frame could arrive later, and cover the picture.
func blitterFor(probe *glfw.Window) Blitter {
	probe.MakeContextCurrent()
	defer glfw.DetachCurrentContext()
	name := C.GoString(C.renderer_name(glfw.GetProcAddress("glGetString")))
	if !strings.Contains(name, "llvmpipe") && !strings.Contains(name, "softpipe") {
		return nil
	}
	return &x11Blitter{}
}

type x11Blitter struct {
	window C.Window // the last one used
	plain  bool
	depth  C.int
	pixels []uint32
}

func (b *x11Blitter) Blit(window fyne.Window, picture *image.RGBA, at image.Point) {
	native, isNative := window.(driver.NativeWindow)
	if !isNative {
		return
	}
	native.RunNative(func(context any) {
		if x11, _ := context.(driver.X11WindowContext); x11.WindowHandle != 0 && !picture.Rect.Empty() {
			b.put(C.Window(x11.WindowHandle), picture, at)
		}
	})
}

func (b *x11Blitter) put(window C.Window, picture *image.RGBA, at image.Point) {
	display, size := unsafe.Pointer(glfw.GetX11Display()), picture.Rect.Size()
	if window != b.window {
		var depth C.int
		b.plain = C.has_plain_pixels(display, window, &depth) != 0
		b.window, b.depth = window, depth
	}
	if !b.plain {
		return
	}
	if len(b.pixels) < size.X*size.Y {
		b.pixels = make([]uint32, size.X*size.Y)
	}
	for y := range size.Y {
		from, to := picture.Pix[y*picture.Stride:], b.pixels[y*size.X:][:size.X]
		for x := range to {
			to[x] = bits.RotateLeft32(binary.BigEndian.Uint32(from[4*x:]), -8)
		}
	}
	C.put_pixels(display, window, b.depth, (*C.uint32_t)(&b.pixels[0]), C.int(at.X), C.int(at.Y), C.int(size.X), C.int(size.Y))
}
