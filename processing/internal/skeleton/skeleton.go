// Package skeleton thins strokes to their centre lines.
package skeleton

import (
	"context"

	"inklift/processing/raster"
)

// Thin returns lines one pixel wide that keep every component, hole and stroke
// end of ink, by algorithm A1 of Guo and Hall (1989).
//
// It decides 64 pixels at a time and revisits only the words beside a recent
// change, so a large blot costs in proportion to its area.
func Thin(ctx context.Context, ink *raster.Bitmap) (*raster.Bitmap, error) {
	return Peel(ctx, ink, ink.W*ink.H)
}

// Peel is Thin that stops after the given number of layers, and so leaves the
// cores of shapes that are more than twice as thick.
func Peel(ctx context.Context, ink *raster.Bitmap, layers int) (*raster.Bitmap, error) {
	// A frame of empty words gives every word eight neighbours.
	stride := ink.Stride + 1
	words := make([]uint64, stride*(ink.H+2)+1)
	for y := range ink.H {
		copy(words[(y+1)*stride+1:], ink.Row(y))
	}

	// A word is settled once both kinds of pass have left its surroundings alone.
	passesDue := make([]uint8, len(words))
	var active []int32
	wake := func(at int) {
		if words[at] != 0 {
			if passesDue[at] == 0 {
				active = append(active, int32(at))
			}
			passesDue[at] = 2
		}
	}
	for at := range words {
		wake(at)
	}

	type removal struct {
		at     int
		pixels uint64
	}
	removals := make([]removal, 0, len(active))
	for pass := 0; len(active) > 0 && pass/2 < layers; pass++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		removals = removals[:0]
		unsettled := active[:0]
		for _, at := range active {
			if pixels := removable(words, int(at), stride, pass%2 == 1); pixels != 0 {
				removals = append(removals, removal{int(at), pixels})
			}
			if passesDue[at]--; passesDue[at] > 0 {
				unsettled = append(unsettled, at)
			}
		}
		active = unsettled
		for _, r := range removals {
			words[r.at] &^= r.pixels
			for at := r.at - int(r.pixels&1); at <= r.at+int(r.pixels>>63); at++ {
				wake(at - stride)
				wake(at)
				wake(at + stride)
			}
		}
	}

	out := raster.NewBitmap(ink.W, ink.H)
	for y := range out.H {
		copy(out.Row(y), words[(y+1)*stride+1:])
	}
	return out, nil
}

// removable returns the pixels of one word that the first or second kind of pass takes away.
func removable(words []uint64, at, stride int, second bool) uint64 {
	nw, n, ne := shifted(words, at-stride)
	w, centre, e := shifted(words, at)
	sw, s, se := shifted(words, at+stride)

	anyCrossing, twoCrossings, _ := tally((ne|n)&^e, (nw|w)&^n, (sw|s)&^w, (se|e)&^s)
	_, twoPairs, fourPairs := tally(e|ne, n|nw, w|sw, s|se)
	_, twoOthers, fourOthers := tally(ne|n, nw|w, sw|s, se|e)
	sheltered := (ne | n | ^se) & e
	if second {
		sheltered = (sw | s | ^nw) & w
	}
	return centre & anyCrossing &^ twoCrossings & twoPairs & twoOthers &^ (fourPairs & fourOthers) &^ sheltered
}

// shifted returns a word between its pixels' west and east neighbours.
func shifted(words []uint64, at int) (west, centre, east uint64) {
	three := words[at-1 : at+2]
	return three[1]<<1 | three[0]>>63, three[1], three[1]>>1 | three[2]<<63
}

// tally returns the bits that are set in at least one, two and all of four words.
func tally(a, b, c, d uint64) (one, two, four uint64) {
	return a | b | c | d, a&b | c&d | (a|b)&(c|d), a & b & c & d
}
