package pagemap

import (
	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// tints holds the share of red, green and blue light, in 255ths, that each kind lets through.
var tints = [3][Forwards + 1]uint16{
	{Unwritten: 255, Mirrored: 255, Undecided: 255, Forwards: 170},
	{Unwritten: 255, Mirrored: 175, Undecided: 230, Forwards: 215},
	{Unwritten: 255, Mirrored: 150, Undecided: 110, Forwards: 255},
}

// Over tints a page by its map: forward writing blue, mirrored writing red, and the undecided yellow.
func (m *Map) Over(page *raster.Gray) *raster.Image {
	planes := []*raster.Gray{page.Clone(), page.Clone(), page.Clone()}
	parallel.Rows(page.H, func(from, to int) {
		for y := from; y < to; y++ {
			m.EachRun(y, page.W, func(kind Kind, left, right int) {
				for c, plane := range planes {
					run, tint := plane.Row(y)[left:right], tints[c][kind]
					for x, level := range run {
						run[x] = uint8(uint16(level) * tint / 255)
					}
				}
			})
		}
	})
	return raster.NewImage(planes...)
}
