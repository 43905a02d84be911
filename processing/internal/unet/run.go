package unet

import (
	"context"
	"image"
	"runtime"

	"inklift/internal/parallel"
)

const (
	// unit is the side, in points, of one point at the smallest size.
	unit = 1 << levels
	// margin is how far an input's effect reaches, rounded up to whole units.
	margin = 6 * unit

	// Memory grows with a tile's width only, as rows stream through it.
	widestTile   = 2048
	shortestTile = 128
)

// Rows moves the values of neighbouring points, from (x, y) rightwards, to or
// from the network. It is called from several goroutines at once.
type Rows func(values []int16, x, y int)

// Run applies the network to a picture of w by h points. It asks describe for
// Inputs values a point, none beyond 4*One either way, also up to fifteen points
// past the right and bottom edges. It hands each point's Outputs values to
// deliver once.
func (m *Model) Run(ctx context.Context, w, h int, describe, deliver Rows) error {
	columns := (w + widestTile - 1) / widestTile
	bands := max(1, min(h/shortestTile, runtime.GOMAXPROCS(0)))
	tile := image.Pt(roundUp((w+columns-1)/columns, unit), (h+bands-1)/bands)
	return m.runTiles(ctx, image.Pt(w, h), tile, describe, deliver)
}

func (m *Model) runTiles(ctx context.Context, size, tile image.Point, describe, deliver Rows) error {
	columns, bands := (size.X+tile.X-1)/tile.X, (size.Y+tile.Y-1)/tile.Y
	return parallel.Each(ctx, columns*bands, func(i int) {
		corner := image.Pt(i%columns*tile.X, i/columns*tile.Y)
		area := image.Rectangle{Min: corner, Max: corner.Add(tile)}.Intersect(image.Rectangle{Max: size})
		left, right := max(area.Min.X-margin, 0), roundUp(min(area.Max.X+margin, size.X), unit)
		output := m.connect(newStream(right-left, roundUp(size.Y, unit), Inputs,
			func(dst []int16, y int) { describe(dst[:(right-left)*Inputs], left, y) }))
		for y := area.Min.Y; y < area.Max.Y && ctx.Err() == nil; y++ {
			deliver(output.points(y)[(area.Min.X-left)*Outputs:][:area.Dx()*Outputs], area.Min.X, y)
		}
	})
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
	return detail.plus(inner.through(up)).through(after), lead + 2
}
