package marks

import (
	"context"
	"image"

	"inklift/processing/internal/likelihood"
	"inklift/processing/raster"
)

const (
	pieceWidths = 2.5 // stroke widths from a piece's darkest pixel to its end
	leastReach  = 8   // pixels, the same for thin writing
	leastDark   = 5   // in 255ths; paler pixels are paper, unless the network sees ink
	sameStroke  = 0.7 // of a piece's peak; a paler neck parts it from the next piece
)

func reachOf(width float64) int { return max(int(pieceWidths*width), leastReach) }

// basin is a piece while it grows.
type basin struct {
	x, y   int32 // its darkest pixel
	parent int32 // the basin that it was merged into, or itself
	peak   uint8
}

// watershed cuts marks into pieces. It visits pixels from the darkest to the
// palest, and gives each to the piece of its darkest neighbour, so that a stroke's
// rim stays with the stroke and a paler mark that touches it does not.
type watershed struct {
	dark   *raster.Gray
	reach  int32
	labels []int32 // for each pixel, its basin; 0 is none
	basins []basin
}

// darkestFirst lists the pixels that may belong to a mark.
func darkestFirst(dark, odds *raster.Gray, grain int) []int32 {
	least := uint8(min(max(leastDark, 3*grain/2), 255))
	var starts [257]int
	for i, level := range dark.Pix {
		if level >= least || odds.Pix[i] <= likelihood.Even {
			starts[256-int(level)]++
		}
	}
	for i := range 256 {
		starts[i+1] += starts[i]
	}
	order := make([]int32, starts[256])
	for i, level := range dark.Pix {
		if level >= least || odds.Pix[i] <= likelihood.Even {
			order[starts[255-level]] = int32(i)
			starts[255-level]++
		}
	}
	return order
}

// cut returns each pixel's piece, and each piece's darkest pixel. What belongs to
// no mark is cut into squares, which come first, since a method may have inked it.
func cut(ctx context.Context, dark, odds *raster.Gray, grain int, width float64) (labels []int32, seeds []image.Point, squares int, err error) {
	reach := reachOf(width)
	w := &watershed{dark: dark, reach: int32(reach), labels: make([]int32, len(dark.Pix)), basins: make([]basin, 1)}
	for n, at := range darkestFirst(dark, odds, grain) {
		if n&0xffff == 0 && ctx.Err() != nil {
			return nil, nil, 0, ctx.Err()
		}
		w.add(at)
	}

	side := 2 * reach
	for y := 0; y < dark.H; y += side {
		for x := 0; x < dark.W; x += side {
			seeds = append(seeds, image.Pt(min(x+reach, dark.W-1), min(y+reach, dark.H-1)))
		}
	}
	squares = len(seeds)
	numbers := make([]int32, len(w.basins))
	for i := 1; i < len(w.basins); i++ { // a parent comes before its children
		if b := w.basins[i]; int(b.parent) == i {
			numbers[i], seeds = int32(len(seeds)), append(seeds, image.Pt(int(b.x), int(b.y)))
		} else {
			numbers[i] = numbers[b.parent]
		}
	}
	across := (dark.W + side - 1) / side
	for y := range dark.H {
		row, square := w.labels[y*dark.W:][:dark.W], int32(y/side*across)
		for left := 0; left < dark.W; left, square = left+side, square+1 {
			for x := left; x < min(left+side, dark.W); x++ {
				if row[x] == 0 {
					row[x] = square
				} else {
					row[x] = numbers[row[x]]
				}
			}
		}
	}
	return w.labels, seeds, squares, nil
}

func (w *watershed) root(i int32) int32 {
	for w.basins[i].parent != i {
		w.basins[i].parent = w.basins[w.basins[i].parent].parent
		i = w.basins[i].parent
	}
	return i
}

func (w *watershed) near(b basin, x, y int32) bool {
	return max(b.x-x, x-b.x, b.y-y, y-b.y) <= w.reach
}

func (w *watershed) add(at int32) {
	stride := int32(w.dark.W)
	x, y, level := at%stride, at/stride, w.dark.Pix[at]
	var own, other int32
	darkest := -1
	for row := max(y-1, 0); row <= min(y+1, int32(w.dark.H)-1); row++ {
		for i := row*stride + max(x-1, 0); i <= row*stride+min(x+1, stride-1); i++ {
			label := w.labels[i]
			if label == 0 {
				continue
			}
			if int(w.dark.Pix[i]) > darkest {
				darkest, own, label = int(w.dark.Pix[i]), label, own
			}
			if label != own && label != 0 {
				other = label
			}
		}
	}
	within := func(i int32) bool { return float32(level) >= sameStroke*float32(w.basins[i].peak) }
	if own = w.root(own); other != 0 {
		other = w.root(other)
		if first, second := min(own, other), max(own, other); first != second && within(first) && w.near(w.basins[first], w.basins[second].x, w.basins[second].y) {
			w.basins[second].parent, own = first, first
		}
	}
	if own == 0 || within(own) && !w.near(w.basins[own], x, y) {
		// A piece that carries on from another starts as dark as where they meet.
		own = int32(len(w.basins))
		w.basins = append(w.basins, basin{x, y, own, max(level, uint8(max(darkest, 0)))})
	}
	w.labels[at] = own
}
