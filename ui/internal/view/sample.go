package view

import (
	"image"
	"math"

	"inklift/internal/parallel"
)

// tap says which two neighbouring pixels make a screen pixel, and the share of
// the second in 256ths.
type tap struct{ first, second, share int }

// taps covers screen pixels [from, to) along one axis, given the position in
// the plane of each one's centre. Magnified pixels stay crisp.
func taps(from, to, size int, crisp bool, position func(screen float64) float64) []tap {
	out := make([]tap, to-from)
	for i := range out {
		at := position(float64(from+i) + 0.5)
		if crisp {
			nearest := min(max(int(at), 0), size-1)
			out[i] = tap{nearest, nearest, 0}
			continue
		}
		at = min(max(at-0.5, 0), float64(size-1))
		first := int(at)
		out[i] = tap{first, min(first+1, size-1), int((at - float64(first)) * 256)}
	}
	return out
}

// sample calls put for each screen row that the layer covers, with that row's
// pixels in dst and the layer's levels there, one slice a colour.
func (l *Layer) sample(dst *image.RGBA, v Viewport, put func(pix []uint8, levels [][]uint8)) {
	area := v.OnScreen(l.Bounds()).Intersect(dst.Rect)
	if area.Empty() {
		return
	}
	// The copy at which a screen pixel spans one to two pixels, so that none is skipped.
	depth := min(max(int(math.Floor(-math.Log2(v.Zoom)))-l.level, 0), len(l.planes)-1)
	planes, span := l.planes[depth], float64(int(1)<<(depth+l.level))
	crisp := v.Zoom >= 1 && l.level == 0
	left, top := v.ToScreen(float64(l.origin.X), float64(l.origin.Y))
	columns := taps(area.Min.X, area.Max.X, planes[0].w, crisp, func(x float64) float64 { return (x - left) / v.Zoom / span })
	rows := taps(area.Min.Y, area.Max.Y, planes[0].h, crisp, func(y float64) float64 { return (y - top) / v.Zoom / span })
	start, end := columns[0].first, columns[len(columns)-1].second+1

	parallel.Rows(len(rows), func(from, to int) {
		levels := make([][]uint8, len(planes))
		for i := range levels {
			levels[i] = make([]uint8, len(columns))
		}
		scratch := make([]uint8, 2*(end-start))
		for y := from; y < to; y++ {
			row := rows[y]
			for i, p := range planes {
				upper, lower := p.row(row.first, start, end, scratch), p.row(row.second, start, end, scratch[end-start:])
				out := levels[i][:len(columns)]
				for x, c := range columns {
					a, b := c.first-start, c.second-start
					above := int(upper[a])*(256-c.share) + int(upper[b])*c.share
					below := int(lower[a])*(256-c.share) + int(lower[b])*c.share
					out[x] = uint8((above*(256-row.share) + below*row.share + 1<<15) >> 16)
				}
			}
			put(dst.Pix[dst.PixOffset(area.Min.X, area.Min.Y+y):], levels)
		}
	})
}
