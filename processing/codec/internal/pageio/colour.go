package pageio

import (
	"math"

	"inklift/processing/codec/internal/icc"
)

var white = [3]uint8{255, 255, 255}

// onWhite returns a pixel's red, green and blue as seen on white paper.
func (c *Canvas) onWhite(pixel []uint16) [3]uint8 {
	if c.Clear != nil && c.isClear(pixel) {
		return white
	}
	if c.Alpha == 0 || int(pixel[c.Alpha]) >= c.full() {
		return c.colour(pixel)
	}
	opacity, full := int(pixel[c.Alpha]), c.full()
	if opacity == 0 {
		return white
	}
	if c.Premultiplied && c.Model != Indexed && c.Model != Lab {
		for i, sample := range pixel[:c.Model.Channels()] {
			pixel[i] = uint16(min(full, (int(sample)*full+opacity/2)/opacity))
		}
	}
	colour := c.colour(pixel)
	for i, level := range colour {
		colour[i] = Blend(level, opacity, full)
	}
	return colour
}

// Blend lays a level on white with an opacity between zero and full.
func Blend(level uint8, opacity, full int) uint8 {
	return 255 - uint8((int(255-level)*opacity+full/2)/full)
}

func (c *Canvas) isClear(pixel []uint16) bool {
	for i, sample := range pixel[:len(c.Clear)/2] {
		if sample < c.Clear[2*i] || sample > c.Clear[2*i+1] {
			return false
		}
	}
	return true
}

func (c *Canvas) colour(pixel []uint16) [3]uint8 {
	if c.counts != nil {
		for _, sample := range pixel[:c.Model.Channels()] {
			c.counts[sample]++
		}
	}
	switch c.Model {
	case Gray:
		return [3]uint8{c.levels[0][pixel[0]]}
	case RGB:
		return [3]uint8{c.levels[0][pixel[0]], c.levels[1][pixel[1]], c.levels[2][pixel[2]]}
	case CMYK:
		levels := c.levels[0]
		return FromCMYK(levels[pixel[0]], levels[pixel[1]], levels[pixel[2]], levels[pixel[3]])
	case Lab:
		signed := func(sample uint16) float64 { return float64(int16(sample<<(16-c.Bits))) / 256 }
		return fromLab(100*float64(pixel[0])/float64(c.full()), signed(pixel[1]), signed(pixel[2]))
	}
	if int(pixel[0]) < len(c.Palette) {
		return c.Palette[pixel[0]]
	}
	if c.err == nil {
		c.err = Malformed("a pixel has a colour that is not in the palette")
	}
	return white
}

// FromCMYK converts amounts of ink to red, green and blue, without a profile.
func FromCMYK(cyan, magenta, yellow, black uint8) [3]uint8 {
	light := func(ink uint8) uint8 { return uint8((int(255-ink)*int(255-black) + 127) / 255) }
	return [3]uint8{light(cyan), light(magenta), light(yellow)}
}

// fromLab converts CIE L*a*b* under D50 to sRGB. Products are rounded one by
// one, so that no processor fuses them and gets another result.
func fromLab(l, a, b float64) (colour [3]uint8) {
	linear := icc.FromLabScale
	middle := (l + 16) / 116
	x, y, z := 0.96422*linear(middle+a/500), linear(middle), 0.82521*linear(middle-b/200)
	for i, weights := range [3][3]float64{{3.1338561, -1.6168667, -0.4906146}, {-0.9787684, 1.9161415, 0.0334540}, {0.0719453, -0.2289914, 1.4052427}} {
		light := float64(weights[0]*x) + float64(weights[1]*y) + float64(weights[2]*z)
		colour[i] = uint8(math.Round(255 * icc.ToSRGB(light)))
	}
	return colour
}
