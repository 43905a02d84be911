package leaf

import (
	"image"

	"inklift/internal/parallel"
	"inklift/processing/internal/rowwise"
	"inklift/processing/raster"
)

const (
	// overviewSide is about how many pixels long the overview is. A page number is
	// still a few pixels tall there, and the grain of the paper is gone.
	overviewSide = 720

	// largestScale keeps a column's sum within 16 bits.
	largestScale = 256

	// darkFloor, in grey levels, is added to the tone that a contrast is a share of,
	// so that the noise of black areas does not count as contrast.
	darkFloor = 40
)

type colour struct{ red, green, blue uint8 }

func (c colour) grey() int { return (int(c.red) + 2*int(c.green) + int(c.blue) + 2) / 4 }

// pixel holds a grey above its colour, so that the lightest of some carries its colour along.
type pixel = uint32

func colourOf(p pixel) colour { return colour{uint8(p >> 16), uint8(p >> 8), uint8(p)} }

// contrast returns the difference of two grey levels in percent of the lighter.
func contrast(a, b int) int { return 100 * abs(a-b) / (max(a, b) + darkFloor) }

// tintContrast returns the difference in hue and saturation, in percent.
func tintContrast(a, b colour) int {
	p, q := a.grey()+darkFloor, b.grey()+darkFloor
	warm := abs((int(a.red)-int(a.blue))*q - (int(b.red)-int(b.blue))*p)
	green := abs((int(a.red)-int(a.green))*q - (int(b.red)-int(b.green))*p)
	return 100 * max(warm, green) / (p * q)
}

// difference returns the greater of the contrasts in grey and in tint.
func difference(a, b colour) int { return max(contrast(a.grey(), b.grey()), tintContrast(a, b)) }

// overview is the reduced copy of a scan on which the leaf is looked for.
type overview struct {
	w, h   int
	scale  int // pixels of the scan to one of the overview, each way
	pixels []pixel
	grey   *raster.Gray
}

func newOverview(scan *raster.Image, negative bool) *overview {
	size := scan.Bounds().Size()
	o := &overview{scale: min(max((max(size.X, size.Y)+overviewSide/2)/overviewSide, 1), largestScale)}
	small := scan.EachPlane(func(g *raster.Gray) *raster.Gray {
		if g = reduce(g, o.scale); negative {
			return g.Invert()
		}
		return g
	})
	red, green, blue := small.RGB()
	o.w, o.h, o.pixels, o.grey = red.W, red.H, make([]pixel, len(red.Pix)), raster.NewGray(red.W, red.H)
	parallel.Rows(o.h, func(from, to int) {
		for i := from * o.w; i < to*o.w; i++ {
			c := colour{red.Pix[i], green.Pix[i], blue.Pix[i]}
			grey := uint8(c.grey())
			o.pixels[i], o.grey.Pix[i] = pixel(grey)<<24|pixel(c.red)<<16|pixel(c.green)<<8|pixel(c.blue), grey
		}
	})
	return o
}

func (o *overview) bounds() image.Rectangle { return image.Rect(0, 0, o.w, o.h) }

// reduce returns the means of squares of scale pixels. Incomplete squares are left out.
func reduce(g *raster.Gray, scale int) *raster.Gray {
	if scale == 1 {
		return g
	}
	out := raster.NewGray(g.W/scale, g.H/scale)
	parallel.Rows(out.H, func(from, to int) {
		sums := make([]uint16, g.W)
		for y := from; y < to; y++ {
			clear(sums)
			for n := range scale {
				rowwise.Add(sums, g.Row(y*scale+n))
			}
			row, area := out.Row(y), uint32(scale*scale)
			for x := range row {
				total := area / 2
				for _, sum := range sums[x*scale : (x+1)*scale] {
					total += uint32(sum)
				}
				row[x] = uint8(total / area)
			}
		}
	})
	return out
}

func abs(n int) int { return max(n, -n) }
