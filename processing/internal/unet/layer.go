package unet

import (
	"errors"
	"math"
)

// The kernels work on this many outputs of this many points at a time.
const (
	block     = 16
	group     = 6
	wideGroup = 12
)

// kernel names one of the implementations of a convolution, which give the same result.
type kernel int

const (
	portable kernel = iota
	avx2
	avx512 // with the VNNI extension
)

// layer is one convolution. Size 2 halves the picture; 1 and 3 keep its size.
type layer struct {
	size, step      int
	inputs, outputs int   // outputs is a multiple of block
	floor           int16 // the least output

	biases []int32
	// For the vector kernels: by block, pair of taps, output, and tap of the pair.
	paired []int16
	// For the portable kernel: by block and tap, with the weights of two outputs
	// in the halves of a word, so that one multiplication serves both.
	packed [][block / 2]int64

	tiled *tiledLayer // or nil
}

// newLayer takes weights ordered by output, row, column and input.
func newLayer(size, inputs int, biases []int32, weights []int16) (*layer, error) {
	taps, outputs := size*size*inputs, roundUp(len(biases), block)
	l := &layer{
		size: size, step: 2 - size%2, inputs: inputs, outputs: outputs,
		biases: make([]int32, outputs),
		paired: make([]int16, outputs*taps),
		packed: make([][block / 2]int64, outputs/block*taps),
	}
	for out, bias := range biases {
		l.biases[out] = bias + 1<<(weightBits-1) // makes the final shift round
		first, lane := out/block*taps, out%block
		var positive, negative int64
		for tap, weight := range weights[out*taps:][:taps] {
			l.paired[(first+tap&^1)*block+2*lane+tap&1] = weight
			l.packed[first+tap][lane/2] += int64(weight) << (32 * (lane & 1))
			positive += max(int64(weight), 0)
			negative -= min(int64(weight), 0)
		}
		// Values between layers are never negative, and the inputs are small.
		if max(positive, negative)*ceiling+max(int64(bias), -int64(bias))+1<<weightBits > math.MaxInt32 {
			return nil, errors.New("its weights are large enough to overflow a sum")
		}
	}
	return l, nil
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// apply computes a row of points from l.size rows, which start at the first
// point's leftmost tap. All have room for a whole number of groups.
func (l *layer) apply(dst []int16, rows *[3][]int16, points int) {
	span := l.size * l.inputs
	for out := 0; out < l.outputs; out += block {
		if chosen != portable {
			convolve, together := convolveVector, group
			if chosen == avx512 {
				convolve, together = convolveWide, wideGroup
			}
			convolve(dst[out:], rows, l.paired[out*l.size*span:], l.biases[out:],
				l.size, span/2, 2*l.step*l.inputs, 2*l.outputs, roundUp(points, together)/together, l.floor, ceiling)
			continue
		}
		weights, biases := l.packed[out/block*l.size*span:], l.biases[out:][:block]
		for x := range points {
			var sums [block / 2]int64
			for y, row := range rows[:l.size] {
				accumulate(&sums, row[x*l.step*l.inputs:][:span], weights[y*span:])
			}
			point := dst[x*l.outputs+out:][:block]
			for i, both := range sums {
				low := int32(both)
				high := int32((both - int64(low)) >> 32)
				point[2*i], point[2*i+1] = l.limit(low+biases[2*i]), l.limit(high+biases[2*i+1])
			}
		}
	}
}

func (l *layer) limit(sum int32) int16 {
	return int16(min(max(sum>>weightBits, int32(l.floor)), ceiling))
}

func accumulate(sums *[block / 2]int64, values []int16, weights [][block / 2]int64) {
	a, b, c, d, e, f, g, h := sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]
	weights = weights[:len(values)]
	for i, value := range values {
		v, w := int64(value), &weights[i]
		a, b, c, d = a+v*w[0], b+v*w[1], c+v*w[2], d+v*w[3]
		e, f, g, h = e+v*w[4], f+v*w[5], g+v*w[6], h+v*w[7]
	}
	*sums = [...]int64{a, b, c, d, e, f, g, h}
}

// merge adds each point of context to two neighbouring points of detail.
func merge(dst, detail, context []int16, channels int) {
	if chosen != portable {
		mergeVector(dst, detail, context, 2*channels, ceiling)
		return
	}
	for x := range len(dst) / channels {
		sum, fine := dst[x*channels:][:channels], detail[x*channels:][:channels]
		for i, coarse := range context[x/2*channels:][:channels] {
			sum[i] = min(fine[i]+coarse, ceiling)
		}
	}
}
