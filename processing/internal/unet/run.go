package unet

import (
	"context"
	"image"
	"math/bits"
	"runtime"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

const (
	// Patch is the side, in points, of one point at the smallest size.
	Patch = 1 << levels
	// margin is how many patches an input's effect reaches.
	margin = 6

	// In patches. Memory grows with a tile's width only, as rows stream through it.
	widestTile   = 128
	shortestTile = 8
)

// Rows moves the values of neighbouring points, from (x, y) rightwards, to or
// from the network. It is called from several goroutines at once.
type Rows func(values []int16, x, y int)

// Run applies the network to the patches of a picture that are set in wanted,
// and takes the others to lie outside it. For each of their points it asks
// describe for Inputs values, none beyond 4*One either way, and hands Outputs
// values to deliver once.
func (m *Model) Run(ctx context.Context, wanted *raster.Bitmap, describe, deliver Rows) error {
	return m.runTiles(ctx, wanted, tiles(wanted, runtime.GOMAXPROCS(0)), describe, deliver)
}

// tiles cuts the picture into columns, and those into bands of equal work.
func tiles(wanted *raster.Bitmap, workers int) (areas []image.Rectangle) {
	columns, bands := (wanted.W+widestTile-1)/widestTile, max(1, min(wanted.H/shortestTile, workers))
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

func (m *Model) runTiles(ctx context.Context, wanted *raster.Bitmap, areas []image.Rectangle, describe, deliver Rows) error {
	return parallel.Each(ctx, len(areas), func(i int) {
		area := areas[i]
		left, right := max(area.Min.X-margin, 0), min(area.Max.X+margin, wanted.W)
		l := layout{spans(wanted, left, right), right - left, Patch}
		output := m.connect(newStream(l, Inputs, 1, func(dst [2][]int16, x, y, points int) { describe(dst[0][:points*Inputs], left*Patch+x, y) }))
		for y := area.Min.Y * Patch; y < area.Max.Y*Patch && ctx.Err() == nil; y++ {
			for _, run := range l.rows[y/Patch] {
				if from, to := max(left+run.from, area.Min.X), min(left+run.to, area.Max.X); from < to {
					deliver(output.from((from-left)*Patch, y)[:(to-from)*Patch*Outputs], from*Patch, y)
				}
			}
		}
	})
}

// spans returns each row's runs of wanted patches between two columns, counted from the first.
func spans(wanted *raster.Bitmap, left, right int) [][]span {
	rows := make([][]span, wanted.H)
	for y := range rows {
		for x := left; x < right; x++ {
			from := x
			for x < right && wanted.At(x, y) {
				x++
			}
			if x > from {
				rows[y] = append(rows[y], span{from - left, x - left})
			}
		}
	}
	return rows
}

// connect returns the stream of the network's output.
func (m *Model) connect(input *stream) *stream {
	last := len(m.layers) - 1
	body, _ := level(input.through(m.layers[0]), m.layers[1:last])
	return body.through(m.layers[last])
}

// level connects one size of the U-Net and all the smaller ones. It also
// returns how many rows ahead of its output it reads its input.
func level(input *stream, layers []*layer) (output *stream, lead int) {
	if len(layers) == innerLayers {
		for _, l := range layers {
			input = input.through(l)
		}
		return input, innerLayers
	}
	before, down, up, after := layers[0], layers[1], layers[len(layers)-2], layers[len(layers)-1]
	detail := input.through(before)
	inner, innerLead := level(detail.through(down), layers[2:len(layers)-2])
	lead = 2*innerLead + 1
	detail.keep(lead + 1)
	return detail.plus(inner.through(up)).through(after), lead + 3
}
