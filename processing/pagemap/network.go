package pagemap

import (
	"context"
	"math"
	"sync"

	"inklift/processing/internal/unet"
	"inklift/processing/raster"
)

const (
	cellPixels = 8  // of the shrunk page, each way, to one output
	patchCells = 4  // cells each way to one of the network's patches
	linePixels = 23 // the height of a line at which the network reads best

	// The outputs: the log-odds of writing; those of the anticlockwise quarter turns, first
	// forwards and then mirrored; and the binary logarithm of the line's height over linePixels.
	writingOutput, turnsOutput, heightOutput = 0, 1, 9

	certain = 1 << 12 // a probability of 1

	heightSteps  = 16  // to a doubling
	middleHeight = 128 // the step of linePixels
)

// reading is what the network says of a page at one scale.
type reading struct {
	scale  scale
	shrunk *raster.Gray
	w, h   int // in cells
	// For each cell, the probability of writing, and of writing that is mirrored.
	writing, mirrored []int32

	// Of the cells that likely hold writing: the probabilities of each quarter turn
	// of forward writing, summed, and how many have each height.
	turns   [4]int
	heights raster.Histogram
}

// falling holds e to the power of minus each sixteenth.
var falling = sync.OnceValue(func() (table [16 * 9]int32) {
	for i := range table {
		table[i] = int32(math.Round(certain * math.Exp(-float64(i)/16)))
	}
	return table
})

// softmax turns log-odds from the network into probabilities.
func softmax(dst []int32, odds []int16, table *[16 * 9]int32) {
	top, sum := odds[0], int32(0)
	for _, value := range odds {
		top = max(top, value)
	}
	for i, value := range odds {
		dst[i] = table[min(int(top-value)/(unet.One/16), len(table)-1)]
		sum += dst[i]
	}
	share := certain * certain / sum
	for i := range dst {
		dst[i] = dst[i] * share / certain
	}
}

func read(ctx context.Context, model *unet.Model, shrunk *raster.Gray, s scale) (*reading, error) {
	f, table := newFeatures(shrunk), falling()
	r := &reading{scale: s, shrunk: shrunk, w: max((f.w+1)/2, 1), h: max((f.h+1)/2, 1)}
	if r.writing, r.mirrored = make([]int32, r.w*r.h), make([]int32, r.w*r.h); f.w*f.h == 0 {
		return r, ctx.Err()
	}
	var totals sync.Mutex
	patches := raster.NewBitmap((r.w+patchCells-1)/patchCells, (r.h+patchCells-1)/patchCells).Invert()
	return r, model.Run(ctx, patches, f.describe, func(values []int16, left, y int) {
		totals.Lock()
		defer totals.Unlock()
		for x := left; y < r.h && x < r.w && len(values) > 0; x, values = x+1, values[unet.Outputs:] {
			var either [2]int32
			var ways [8]int32
			softmax(either[:], []int16{values[writingOutput], 0}, &table)
			softmax(ways[:], values[turnsOutput:][:len(ways)], &table)
			writing := either[0]
			r.writing[y*r.w+x], r.mirrored[y*r.w+x] = writing, writing*(ways[4]+ways[5]+ways[6]+ways[7])/certain
			if 2*writing > certain {
				r.heights[min(max(middleHeight+int(values[heightOutput])*heightSteps/unet.One, 0), 255)]++
				for i := range r.turns {
					r.turns[i] += int(ways[i])
				}
			}
		}
	})
}

// lineHeight returns the median height of the lines in pixels of the page, or 0 if there is too little writing to tell.
func (r *reading) lineHeight() float64 {
	const fewestCells = 6
	if r.heights.Total() < fewestCells {
		return 0
	}
	// Rounded, because powers differ between processors in their last bit.
	return math.Round(linePixels * r.scale.factor() * math.Exp2(float64(r.heights.Quantile(0.5)-middleHeight)/heightSteps))
}
