package unet

import (
	"context"
	"image"
	"iter"
	"runtime"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// margin is how many patches an input's effect reaches.
const margin = 6

// Rows moves the values of neighbouring points, from (x, y) rightwards, to or
// from the network. It is called from several goroutines at once.
type Rows func(values []int16, x, y int)

// Run applies the network to the patches of a picture that are set in wanted,
// and takes the others to lie outside it. For each of their points it asks
// describe for the inputs, none beyond 4*One either way. It hands Outputs values
// to deliver once for each point of the output, which a stem that halves makes smaller.
func (m *Model) Run(ctx context.Context, wanted *raster.Bitmap, describe, deliver Rows) error {
	areas := tiles(wanted, (runtime.GOMAXPROCS(0)+1)/2)
	queues := make([]rowQueue, len(areas))
	for i, area := range areas {
		queues[i].area = area
	}
	return parallel.Each(ctx, 2*len(areas), func(i int) {
		upward := i%2 == 1
		m.sweep(ctx, wanted, areas[i/2], queues[i/2].rows(upward), upward, describe, deliver)
	})
}

// sweep delivers rows of patches between the sides of area. Each lies below the last, or if upward above it.
func (m *Model) sweep(ctx context.Context, wanted *raster.Bitmap, area image.Rectangle, rows iter.Seq[int], upward bool, describe, deliver Rows) {
	left, right := max(area.Min.X-margin, 0), min(area.Max.X+margin, wanted.W)
	inputs, side := m.layers[0].inputs, m.outputPatch
	var output *stream
	for row := range rows {
		if output == nil {
			l := layout{spans(wanted, left, right), right - left, m.patch, upward}
			output = m.connect(newStream(l, inputs, 1, func(dst [2][]int16, x, y, points int) { describe(dst[0][:points*inputs], left*m.patch+x, y) }))
		}
		for i := range side {
			if ctx.Err() != nil {
				return
			}
			y := row*side + output.inTurn(i, side)
			for _, run := range output.rows[row] {
				if from, to := max(left+run.from, area.Min.X), min(left+run.to, area.Max.X); from < to {
					deliver(output.from((from-left)*side, y)[:(to-from)*side*Outputs], from*side, y)
				}
			}
		}
	}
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
	for _, l := range m.layers[:m.stem] {
		input = input.through(l)
	}
	body, _ := level(input, m.layers[m.stem:last])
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
