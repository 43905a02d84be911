//go:build !linux || wayland

package native

import "github.com/go-gl/glfw/v3.3/glfw"

func blitterFor(*glfw.Window) Blitter { return nil }
