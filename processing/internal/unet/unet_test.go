package unet

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"inklift/processing/raster"
)

// plainLayer is a layer as the file holds it.
type plainLayer struct {
	size, inputs int
	biases       []int32
	weights      []int16
}

// picture holds channels values for each of w by h points.
type picture struct {
	w, h, channels int
	values         []int16
	wanted         *raster.Bitmap
}

func newPicture(w, h, channels int, wanted *raster.Bitmap) picture {
	return picture{w, h, channels, make([]int16, w*h*channels), wanted}
}

func (p picture) holds(x, y int) bool {
	return image.Pt(x, y).In(image.Rect(0, 0, p.w, p.h)) && p.wanted.At(x*p.wanted.W/p.w, y*p.wanted.H/p.h)
}

func (p picture) from(x, y int) []int16 { return p.values[(y*p.w+x)*p.channels:] }

func (l plainLayer) apply(in picture, floor int64) picture {
	step, reach := 2-l.size%2, (l.size-1)/2
	out := newPicture(in.w/step, in.h/step, len(l.biases), in.wanted)
	for i := range out.values {
		channel, x, y := i%out.channels, i/out.channels%out.w, i/out.channels/out.w
		sum := int64(l.biases[channel])
		for tap := range l.size * l.size {
			if at := image.Pt(x*step-reach+tap%l.size, y*step-reach+tap/l.size); in.holds(at.X, at.Y) {
				for c, value := range in.from(at.X, at.Y)[:l.inputs] {
					sum += int64(value) * int64(l.weights[(channel*l.size*l.size+tap)*l.inputs+c])
				}
			}
		}
		out.values[i] = int16(min(max((sum+1<<(weightBits-1))>>weightBits, floor), ceiling))
	}
	return out
}

func plainLevel(in picture, layers []plainLayer) picture {
	if len(layers) == innerLayers {
		for _, l := range layers {
			in = l.apply(in, 0)
		}
		return in
	}
	last := len(layers) - 1
	sum := layers[0].apply(in, 0)
	coarse := layers[last-1].apply(plainLevel(layers[1].apply(sum, 0), layers[2:last-1]), 0)
	for i, fine := range sum.values {
		channel, x, y := i%sum.channels, i/sum.channels%sum.w, i/sum.channels/sum.w
		sum.values[i] = min(fine+coarse.from(x/2, y/2)[channel], ceiling)
	}
	return layers[last].apply(sum, 0)
}

// shape describes a narrow network like one of the two that ship.
type shape struct {
	inputs, stem, patch int
	sizes, widths       []int
}

var shapes = []shape{{
	10, 1, 16,
	[]int{3, 3, 2, 3, 2, 3, 2, 3, 2, 3, 3, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1},
	[]int{16, 16, 16, 16, 32, 32, 16, 16, 48, 48, 48, 48, 16, 16, 32, 32, 16, 16, 16, 16, Outputs},
}, {
	18, 3, 8,
	[]int{3, 3, 2, 3, 2, 3, 2, 3, 3, 3, 1, 3, 1, 3, 1},
	[]int{32, 16, 16, 16, 32, 32, 16, 16, 16, 16, 32, 32, 16, 16, Outputs},
}}

// randomLayers returns a network whose values grow until some saturate.
func randomLayers(random *rand.Rand, s shape) []plainLayer {
	sizes, widths := s.sizes, s.widths
	layers, inputs := make([]plainLayer, len(sizes)), s.inputs
	for i, size := range sizes {
		taps := size * size * inputs
		l := plainLayer{size, inputs, make([]int32, widths[i]), make([]int16, widths[i]*taps)}
		for j := range l.biases {
			l.biases[j] = random.Int32N(1<<20) - 1<<19
		}
		for j := range l.weights {
			l.weights[j] = int16(random.NormFloat64() * 1.7 / math.Sqrt(float64(taps)) * (1 << weightBits))
		}
		layers[i], inputs = l, widths[i]
	}
	return layers
}

func encode(tb testing.TB, layers []plainLayer) []byte {
	tb.Helper()
	var file bytes.Buffer
	for _, l := range layers {
		for _, part := range []any{[]uint16{uint16(l.size), uint16(l.inputs), uint16(len(l.biases))}, l.biases, l.weights} {
			if err := binary.Write(&file, binary.LittleEndian, part); err != nil {
				tb.Fatal(err)
			}
		}
	}
	return file.Bytes()
}

func randomModel(tb testing.TB, s shape) (*Model, []plainLayer) {
	tb.Helper()
	layers := randomLayers(rand.New(rand.NewPCG(1, 2)), s)
	model, err := Load(encode(tb, layers))
	if err != nil {
		tb.Fatal(err)
	}
	return model, layers
}

func TestEveryPathAndTilingEqualsTheDefinition(t *testing.T) {
	for _, s := range shapes {
		compareWithDefinition(t, s)
	}
}

func compareWithDefinition(t *testing.T, s shape) {
	model, layers := randomModel(t, s)
	best := chosen
	defer func() { chosen = best }()
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct{ w, h, percentWanted, tileWidth, workers int }{
		{1, 1, 100, 1, 1}, {3, 2, 100, 3, 1}, {21, 1, 100, 7, 1}, {1, 19, 100, 1, 2}, {20, 2, 70, 7, 1}, {2, 33, 60, 2, 2}, {4, 4, 0, 4, 1},
	} {
		wanted := raster.NewBitmap(c.w, c.h)
		for i := range c.w * c.h {
			wanted.Set(i%c.w, i/c.w, random.IntN(100) < c.percentWanted)
		}
		var areas []image.Rectangle
		for _, band := range tiles(wanted, c.workers) {
			for x := 0; x < c.w; x += c.tileWidth {
				areas = append(areas, band.Intersect(image.Rect(x, 0, x+c.tileWidth, c.h)))
			}
		}
		in := newPicture(c.w*s.patch, c.h*s.patch, s.inputs, wanted)
		for i := range in.values {
			in.values[i] = int16(random.IntN(8*One+1) - 4*One)
		}
		want, head := in, len(layers)-1
		for _, l := range layers[:s.stem] {
			want = l.apply(want, 0)
		}
		want = layers[head].apply(plainLevel(want, layers[s.stem:head]), -ceiling)
		for i := range want.w * want.h {
			if !want.holds(i%want.w, i/want.w) {
				clear(want.values[i*Outputs:][:Outputs])
			}
		}
		for chosen = range best + 1 {
			got := newPicture(want.w, want.h, Outputs, wanted)
			describe := func(values []int16, x, y int) { copy(values, in.from(x, y)) }
			deliver := func(values []int16, x, y int) { copy(got.from(x, y), values) }
			for _, area := range areas {
				var rows []int
				for row := area.Min.Y; row < area.Max.Y; row++ {
					rows = append(rows, row)
				}
				meeting := random.IntN(len(rows) + 1)
				slices.Reverse(rows[meeting:])
				model.sweep(t.Context(), wanted, area, slices.Values(rows[:meeting]), false, describe, deliver)
				model.sweep(t.Context(), wanted, area, slices.Values(rows[meeting:]), true, describe, deliver)
			}
			if !slices.Equal(got.values, want.values) {
				t.Fatalf("%+v, kernel %d: the outputs differ", c, chosen)
			}
			clear(got.values)
			if err := model.Run(t.Context(), wanted, describe, deliver); err != nil || !slices.Equal(got.values, want.values) {
				t.Fatalf("%+v, kernel %d: the outputs of Run differ, or %v", c, chosen, err)
			}
		}
	}
}

func TestTwoWorkersTakeEachRowOnceFromTheirEnds(t *testing.T) {
	for _, c := range []struct{ headStart, wantUpward int }{{0, 10}, {6, 7}, {20 - shortestTile + 1, 0}} {
		queue := rowQueue{area: image.Rect(0, 5, 1, 25)}
		down, stopDown := iter.Pull(queue.rows(false))
		up, stopUp := iter.Pull(queue.rows(true))
		var upper, lower []int
		for turn := range 40 {
			if row, ok := down(); ok {
				upper = append(upper, row)
			}
			if turn < c.headStart {
				continue
			}
			if row, ok := up(); ok {
				lower = slices.Insert(lower, 0, row)
			}
		}
		stopDown()
		stopUp()
		all := slices.Concat(upper, lower)
		if len(lower) != c.wantUpward || len(all) != 20 || all[0] != 5 || all[19] != 24 || !slices.IsSorted(all) {
			t.Errorf("%+v: got %v and %v", c, upper, lower)
		}
	}
}

func TestOnlyALayerThatStaysExactIsTiled(t *testing.T) {
	model, layers := randomModel(t, shapes[0])
	if model.layers[0].tiled == nil || model.layers[1].tiled == nil {
		t.Error("the first layers are not tiled, so the tiles go untested")
	}
	for i := range layers[1].weights {
		layers[1].weights[i] = int16(1-i%2*2) * 3000 // the sums fit in 32 bits, and their range not in 30
	}
	if model, err := Load(encode(t, layers)); err != nil || model.layers[1].tiled != nil {
		t.Errorf("a layer with wide sums is tiled, or %v", err)
	}
}

func TestALayerWithWideSumsIsExactWhateverItsInputs(t *testing.T) {
	_, layers := randomModel(t, shapes[0])
	plain := layers[1]
	for i := range plain.weights {
		plain.weights[i] = 1200
	}
	model, err := Load(encode(t, layers))
	if err != nil || model.layers[1].tiled == nil || !model.layers[1].tiled.checked {
		t.Fatalf("the layer is not tiled for usual inputs only, or %v", err)
	}
	best := chosen
	defer func() { chosen = best }()
	wanted := raster.NewBitmap(1, 1).Invert()
	for _, value := range []int16{usualCeiling, ceiling} {
		in := newPicture(shapes[0].patch, shapes[0].patch, plain.inputs, wanted)
		for i := range in.values {
			in.values[i] = int16(i % 97)
		}
		for y := 5; y < 8; y++ {
			copy(in.from(9, y), slices.Repeat([]int16{value}, 3*plain.inputs))
		}
		want := plain.apply(in, 0)
		for chosen = range best + 1 {
			input := newStream(layout{spans(wanted, 0, 1), 1, shapes[0].patch, false}, plain.inputs, 1, func(dst [2][]int16, x, y, points int) {
				copy(dst[0][:points*plain.inputs], in.from(x, y))
			})
			output := input.through(model.layers[1])
			for y := range shapes[0].patch {
				if length := shapes[0].patch * want.channels; !slices.Equal(output.from(0, y)[:length], want.from(0, y)[:length]) {
					t.Errorf("inputs up to %d, kernel %d: row %d differs", value, chosen, y)
				}
			}
		}
	}
}

func TestTilesShareTheWorkAndCoverItOnce(t *testing.T) {
	wanted := raster.NewBitmap(300, 90)
	wanted.Fill(image.Rect(0, 50, 300, 80), true)
	areas, left := tiles(wanted, 3), wanted.Clone()
	for _, area := range areas {
		if got := left.Crop(area).Count(); got != wanted.Count()/9 || area.Dx() > widestTile {
			t.Errorf("%v has %d of %d patches", area, got, wanted.Count())
		}
		left.Fill(area, false)
	}
	if left.Count() > 0 {
		t.Errorf("%d patches are in no tile", left.Count())
	}
}

func TestEachRowIsComputedOnce(t *testing.T) {
	model, _ := randomModel(t, shapes[0])
	wanted := raster.NewBitmap(1, 25).Invert()
	wanted.Set(0, 12, false)
	for _, upward := range []bool{false, true} {
		asked := make([]int, wanted.H*shapes[0].patch)
		output := model.connect(newStream(layout{spans(wanted, 0, 1), 1, shapes[0].patch, upward}, shapes[0].inputs, 1, func(_ [2][]int16, _, y, _ int) { asked[y]++ }))
		for i := 101; i < len(asked); i++ {
			output.from(0, output.inTurn(i, len(asked)))
		}
		if most := slices.Max(asked); most != 1 {
			t.Errorf("upward %t: a row of the input was asked for %d times", upward, most)
		}
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	model, _ := randomModel(t, shapes[0])
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := model.Run(ctx, raster.NewBitmap(1, shortestTile-1).Invert(), func([]int16, int, int) {}, func(_ []int16, _, y int) {
		if cancel(); y > 0 {
			t.Errorf("row %d came after the cancellation", y)
		}
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

func TestLoadRefusesBadFiles(t *testing.T) {
	_, layers := randomModel(t, shapes[0])
	good := encode(t, layers)
	swapped := slices.Clone(layers)
	swapped[0], swapped[1] = swapped[1], swapped[0]
	files := map[string][]byte{"empty": nil, "short": good[:len(good)-1], "long": append(good, 0), "disordered": encode(t, swapped), "headless": encode(t, layers[:len(layers)-1])}
	for i := range layers[1].weights {
		layers[1].weights[i] = math.MaxInt16
	}
	files["overflowing"] = encode(t, layers)
	for name, file := range files {
		if _, err := Load(file); err == nil {
			t.Errorf("the %s file was accepted", name)
		}
	}
}
