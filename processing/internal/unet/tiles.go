package unet

import (
	"image"
	"iter"
	"math/bits"
	"sync/atomic"

	"inklift/processing/raster"
)

// In patches. Memory grows with a tile's width only, as rows stream through it.
const (
	widestTile   = 128
	shortestTile = 8
)

// tiles cuts the picture into columns, and each into at most that many bands of equal work.
func tiles(wanted *raster.Bitmap, most int) (areas []image.Rectangle) {
	columns, bands := (wanted.W+widestTile-1)/widestTile, max(1, min(wanted.H/(2*shortestTile), most))
	for column := range columns {
		area := image.Rect(column*wanted.W/columns, 0, (column+1)*wanted.W/columns, 0)
		part := wanted.Crop(image.Rect(area.Min.X, 0, area.Max.X, wanted.H))
		total, done, band := part.Count(), 0, 1
		for ; done < total; area.Max.Y++ {
			for _, word := range part.Row(area.Max.Y) {
				done += bits.OnesCount64(word)
			}
			if done*bands >= band*total {
				areas = append(areas, image.Rect(area.Min.X, area.Min.Y, area.Max.X, area.Max.Y+1))
				area.Min.Y, band = area.Max.Y+1, done*bands/total+1
			}
		}
	}
	return areas
}

// rowQueue hands out the rows of a tile to two workers, who begin at its top and at its bottom.
// They end together wherever they meet, however the cores differ or are shared.
type rowQueue struct {
	area  image.Rectangle
	taken atomic.Int32
}

// rows yields the rows of patches that fall to one of the two. Each must first compute
// a margin, so the one from the bottom does not begin if few are left.
func (q *rowQueue) rows(upward bool) iter.Seq[int] {
	return func(yield func(int) bool) {
		row, step := q.area.Min.Y, 1
		if upward {
			if row, step = q.area.Max.Y-1, -1; q.area.Dy()-int(q.taken.Load()) < shortestTile {
				return
			}
		}
		for int(q.taken.Add(1)) <= q.area.Dy() && yield(row) {
			row += step
		}
	}
}
