package sample

import (
	"image"
	"slices"
	"sync"

	typeface "golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"inklift/processing/raster"
)

var typewriter = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(gomono.TTF) })

// Typed returns a page of w by h whose block is filled with typed lines, pitch
// pixels apart, in black on white.
func Typed(w, h int, block image.Rectangle, pitch int) *raster.Gray {
	parsed, _ := typewriter() // the font is compiled in, and any size will do
	face, _ := opentype.NewFace(parsed, &opentype.FaceOptions{Size: 0.72 * float64(pitch), DPI: 72})
	page := raster.NewGray(w, h).Invert()
	canvas := &image.Gray{Pix: page.Pix, Stride: w, Rect: page.Bounds()}
	pen, lines := typeface.Drawer{Dst: canvas.SubImage(block).(*image.Gray), Src: image.Black, Face: face}, slices.Concat(front, back)
	for line := range block.Dy() / pitch {
		pen.Dot = fixed.P(block.Min.X, block.Min.Y+line*pitch+pitch*3/4)
		for n := line; pen.Dot.X.Round() < block.Max.X; n += 5 {
			pen.DrawString(lines[n%len(lines)] + " ")
		}
	}
	return page
}

// Mirror returns a picture as it looks from behind.
func Mirror(g *raster.Gray) *raster.Gray {
	out := g.Clone()
	for y := range out.H {
		slices.Reverse(out.Row(y))
	}
	return out
}

// Impress darkens a leaf by a picture in black on white, whose black takes that percentage of the light.
func Impress(leaf, marks *raster.Gray, percent int) {
	for i, level := range marks.Pix {
		leaf.Pix[i] -= uint8(int(leaf.Pix[i]) * (255 - int(level)) * percent / (255 * 100))
	}
}
