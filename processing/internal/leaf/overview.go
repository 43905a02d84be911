package leaf

import (
	"encoding/binary"
	"image"

	"inklift/internal/parallel"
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

// colour is red, green and blue.
type colour [3]uint8

func (c colour) grey() int { return (int(c[0]) + 2*int(c[1]) + int(c[2]) + 2) / 4 }

// contrast returns the difference of two grey levels in percent of the lighter.
func contrast(a, b int) int { return 100 * abs(a-b) / (max(a, b) + darkFloor) }

// tintContrast returns the difference in hue and saturation, in percent.
func tintContrast(a, b colour) int {
	p, q := a.grey()+darkFloor, b.grey()+darkFloor
	warm := abs((int(a[0])-int(a[2]))*q - (int(b[0])-int(b[2]))*p)
	green := abs((int(a[0])-int(a[1]))*q - (int(b[0])-int(b[1]))*p)
	return 100 * max(warm, green) / (p * q)
}

// difference returns the greater of the contrasts in grey and in tint.
func difference(a, b colour) int { return max(contrast(a.grey(), b.grey()), tintContrast(a, b)) }

// overview is the reduced copy of a scan on which the leaf is looked for.
type overview struct {
	w, h   int
	scale  int // pixels of the scan to one of the overview, each way
	pixels []colour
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
	o.w, o.h, o.pixels, o.grey = red.W, red.H, make([]colour, len(red.Pix)), raster.NewGray(red.W, red.H)
	for i := range o.pixels {
		o.pixels[i] = colour{red.Pix[i], green.Pix[i], blue.Pix[i]}
		o.grey.Pix[i] = uint8(o.pixels[i].grey())
	}
	return o
}

func (o *overview) bounds() image.Rectangle { return image.Rect(0, 0, o.w, o.h) }

// reduce returns the means of squares of scale pixels. Incomplete squares are left out.
func reduce(g *raster.Gray, scale int) *raster.Gray {
	const evenBytes = 0x00ff00ff00ff00ff
	out := raster.NewGray(g.W/scale, g.H/scale)
	words := g.W / 8
	parallel.Rows(out.H, func(from, to int) {
		sums := make([]uint16, g.W)
		even, odd := make([]uint64, words), make([]uint64, words) // four column sums each
		for y := from; y < to; y++ {
			clear(even)
			clear(odd)
			clear(sums[8*words:])
			for n := range scale {
				row := g.Row(y*scale + n)
				for i := range even {
					word := binary.LittleEndian.Uint64(row[8*i:])
					even[i] += word & evenBytes
					odd[i] += word >> 8 & evenBytes
				}
				for x := 8 * words; x < g.W; x++ {
					sums[x] += uint16(row[x])
				}
			}
			for i, e := range even {
				o := odd[i]
				*(*[8]uint16)(sums[8*i:]) = [8]uint16{
					uint16(e), uint16(o), uint16(e >> 16), uint16(o >> 16),
					uint16(e >> 32), uint16(o >> 32), uint16(e >> 48), uint16(o >> 48),
				}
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
