package unet

import (
	"math"
	"slices"
)

// A layer of size 3 can compute a tile of 2×2 points from 16 products an input, in
// place of 36: F(2×2, 3×3) of Lavin and Gray (2016), after Winograd. The halves in
// its weights are doubled, so the sums come out four times too large, and exact but
// for the two highest bits. That is enough if a sum's range spans less than 2³⁰.
const (
	products  = 16
	tileScale = 4

	// usualCeiling is seldom passed. A layer that is exact only up to it checks its inputs.
	usualCeiling = ceiling / 2
)

// tiledLayer is a layer in that form. Only the vector kernels have it.
type tiledLayer struct {
	paired  []int16 // by block, product, pair of inputs, output, and input of the pair
	offsets []int32 // added to the scaled sums, to centre their range
	biases  []int32 // added once they are scaled back; the offset is taken off again
	checked bool    // exact only for inputs up to usualCeiling
}

// newTiledLayer returns nil if the layer would not be exact in this form, for
// inputs from least to most.
func newTiledLayer(l *layer, weights []int16, least, most int64) *tiledLayer {
	if l.size != 3 {
		return nil
	}
	t := &tiledLayer{make([]int16, l.outputs*products*l.inputs), make([]int32, l.outputs), make([]int32, l.outputs), most == usualCeiling}
	for out := range len(weights) / (9 * l.inputs) {
		own := weights[out*9*l.inputs:][:9*l.inputs]
		var low, high int64
		for _, weight := range own {
			low += min(int64(weight)*least, int64(weight)*most)
			high += max(int64(weight)*least, int64(weight)*most)
		}
		centre := (low + high) / 2
		if tileScale*(high-centre+1) > math.MaxInt32 {
			return nil
		}
		t.offsets[out], t.biases[out] = int32(-tileScale*centre), l.biases[out]+int32(centre)
		paired := t.paired[out/block*products*l.inputs*block+2*(out%block):]
		for input := range l.inputs {
			for product, weight := range transformWeights(own[input:], l.inputs) {
				if weight != int32(int16(weight)) {
					return nil
				}
				paired[(product*l.inputs+input&^1)*block+input&1] = int16(weight)
			}
		}
	}
	return t
}

// transformWeights returns the weights of the products, from nine that lie step apart.
func transformWeights(weights []int16, step int) (out [products]int32) {
	transform := func(a, b, c int32) (_, _, _, _ int32) { return 2 * a, a + b + c, a - b + c, 2 * c }
	for y := range 3 {
		row := weights[3*y*step:]
		out[4*y], out[4*y+1], out[4*y+2], out[4*y+3] = transform(int32(row[0]), int32(row[step]), int32(row[2*step]))
	}
	for x := range 4 {
		out[x], out[4+x], out[8+x], out[12+x] = transform(out[x], out[4+x], out[8+x])
	}
	return out
}

// tileRoom is the working memory for a group of tiles.
type tileRoom struct {
	values []int16 // by product, tile and input
	sums   []int32 // by product, tile and output
}

func newTileRoom(l *layer) *tileRoom {
	return &tileRoom{make([]int16, products*wideGroup*roundUp(l.inputs, block)), make([]int32, products*wideGroup*block)}
}

// applyTiled computes two rows of points from four, which start at the first point's
// leftmost tap. points is even.
func (l *layer) applyTiled(upper, lower []int16, rows [4][]int16, points int, room *tileRoom) {
	unusual := func(row []int16) bool { return slices.Max(row[:(points+2)*l.inputs]) > usualCeiling }
	if l.tiled.checked && slices.ContainsFunc(rows[:], unusual) {
		l.apply(upper, &[3][]int16{rows[0], rows[1], rows[2]}, points)
		l.apply(lower, &[3][]int16{rows[1], rows[2], rows[3]}, points)
		return
	}
	together, multiply, finish := group, multiplyVector, finishVector
	if chosen == avx512 {
		together, multiply, finish = wideGroup, multiplyWide, finishWide
	}
	t, step := l.tiled, 2*roundUp(l.inputs, block)
	for x := 0; x < points; x += 2 * together {
		tiles := min(together, (points-x)/2)
		transformVector(room.values, &rows, 2*x*l.inputs, 2*l.inputs, step, step*together, tiles)
		for out := 0; out < l.outputs; out += block {
			multiply(room.sums, room.values, t.paired[out*products*l.inputs:], l.inputs/2, step)
			at := x*l.outputs + out
			finish(upper[at:], lower[at:], room.sums, t.offsets[out:], t.biases[out:], 2*l.outputs, tiles, l.floor, ceiling)
		}
	}
}
