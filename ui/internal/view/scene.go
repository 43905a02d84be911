package view

import (
	"encoding/binary"
	"image"
	"image/color"
	"slices"
)

// Scene is what a pane shows: a picture, and masks that colour it.
type Scene struct {
	Base  *Layer
	Ramp  *[256]color.RGBA // if set, the colour of each level of Base, or of its green
	Tints []Tint
}

// Tint colours the ink of Mask: like a film, or if Opaque like paint.
type Tint struct {
	Mask   *Layer
	Color  color.RGBA
	Opaque bool
}

func (s Scene) equal(other Scene) bool {
	return s.Base == other.Base && s.Ramp == other.Ramp && slices.Equal(s.Tints, other.Tints)
}

// Draw fills dst, which has the viewport's size and its origin at zero.
func (s Scene) Draw(dst *image.RGBA, v Viewport, backdrop color.RGBA) {
	if s.Base == nil {
		fill(dst, dst.Rect, backdrop)
		return
	}
	frame(dst, dst.Rect, v.OnScreen(s.Base.Bounds()), backdrop)
	s.Base.sample(dst, v, func(pix []uint8, levels [][]uint8) {
		const opaque, grey = 0xff000000, 0x010101
		red, green, blue := levels[0], levels[len(levels)/2], levels[len(levels)-1]
		switch {
		case s.Ramp != nil:
			for x, level := range green {
				c := s.Ramp[level]
				binary.LittleEndian.PutUint32(pix[4*x:], uint32(c.R)|uint32(c.G)<<8|uint32(c.B)<<16|opaque)
			}
		case len(levels) == 1:
			for x, level := range green {
				binary.LittleEndian.PutUint32(pix[4*x:], uint32(level)*grey|opaque)
			}
		default:
			for x := range red {
				binary.LittleEndian.PutUint32(pix[4*x:], uint32(red[x])|uint32(green[x])<<8|uint32(blue[x])<<16|opaque)
			}
		}
	})
	for _, tint := range s.Tints {
		colour := [3]int{int(tint.Color.R), int(tint.Color.G), int(tint.Color.B)}
		tint.Mask.sample(dst, v, func(pix []uint8, levels [][]uint8) {
			for x, level := range levels[0] {
				for i := 0; level != 255 && i < 3; i++ {
					under, over := int(pix[4*x+i]), colour[i]
					if !tint.Opaque {
						over = over * under / 255
					}
					pix[4*x+i] = uint8((under*int(level) + over*(255-int(level))) / 255)
				}
			}
		})
	}
}

// Cache draws a scene and keeps the pixels, for a pane in which only the marks change.
type Cache struct {
	scene    Scene
	viewport Viewport
	backdrop color.RGBA
	pixels   []uint8
}

// Set replaces the scene. The old one's pictures are let go at once, even if the pane is out of sight.
func (c *Cache) Set(s Scene) {
	if !c.scene.equal(s) {
		c.scene, c.pixels = s, c.pixels[:0]
	}
}

// Draw is Scene.Draw of the scene that was set.
func (c *Cache) Draw(dst *image.RGBA, v Viewport, backdrop color.RGBA) {
	if len(c.pixels) == len(dst.Pix) && c.viewport == v && c.backdrop == backdrop {
		copy(dst.Pix, c.pixels)
		return
	}
	c.scene.Draw(dst, v, backdrop)
	c.viewport, c.backdrop, c.pixels = v, backdrop, append(c.pixels[:0], dst.Pix...)
}
