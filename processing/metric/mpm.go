package metric

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/morph"
	"inklift/processing/raster"
)

// penalties holds what a mistake costs at each pixel: its distance from the
// truth's contour. Without a contour, all pixels cost the same.
type penalties struct {
	each  []float32
	total float64
}

func newPenalties(ctx context.Context, truth *raster.Bitmap) (*penalties, error) {
	area := truth.W * truth.H
	if truth.Count() == 0 {
		return &penalties{each: slices.Repeat([]float32{1}, area), total: float64(area)}, nil
	}
	each, err := distances(ctx, morph.Outline(truth))
	if err != nil {
		return nil, err
	}
	total := 0.0
	for _, distance := range each {
		total += float64(distance)
	}
	return &penalties{each: each, total: total}, nil
}

func (p *penalties) mpm(result, truth *raster.Bitmap) float64 {
	sum := 0.0
	for y := range truth.H {
		for i, ink := range truth.Row(y) {
			for wrong := ink ^ result.Words[y*truth.Stride+i]; wrong != 0; wrong &= wrong - 1 {
				sum += float64(p.each[y*truth.W+i*64+bits.TrailingZeros64(wrong)])
			}
		}
	}
	return ratio(sum, 2*p.total)
}

// distances returns each pixel's exact Euclidean distance from the nearest of
// marks, which must not be blank (Meijster, Roerdink and Hesselink, 2000).
func distances(ctx context.Context, marks *raster.Bitmap) ([]float32, error) {
	w, h := marks.W, marks.H
	out := make([]float32, w*h)
	err := parallel.Bands(ctx, w, 256, func(from, to int) {
		gaps := slices.Repeat([]int{w + h}, to-from) // rows since the last mark in each column
		for y := range h {
			for i := range gaps {
				if gaps[i]++; marks.At(from+i, y) {
					gaps[i] = 0
				}
				out[y*w+from+i] = float32(gaps[i])
			}
		}
		for y := h - 2; y >= 0; y-- {
			for i := range gaps {
				gaps[i] = min(gaps[i]+1, int(out[y*w+from+i]))
				out[y*w+from+i] = float32(gaps[i])
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return out, parallel.Bands(ctx, h, 16, func(from, to int) {
		envelope := make([]parabola, 0, w)
		for y := from; y < to; y++ {
			joinColumns(out[y*w:][:w], envelope)
		}
	})
}

// parabola is the squared distance along a row from one column's nearest mark.
type parabola struct {
	column, height int
	start          int // from here on it is lower than those of earlier columns
}

func (p parabola) at(x int) int { return (x-p.column)*(x-p.column) + p.height }

// joinColumns turns a row of distances within columns into distances in the plane.
func joinColumns(row []float32, envelope []parabola) {
	for x, gap := range row {
		next := parabola{column: x, height: int(gap) * int(gap)}
		for len(envelope) > 0 {
			last := envelope[len(envelope)-1]
			if last.at(last.start) <= next.at(last.start) {
				next.start = 1 + (next.at(0)-last.at(0))/(2*(x-last.column))
				break
			}
			envelope = envelope[:len(envelope)-1]
		}
		if next.start < len(row) {
			envelope = append(envelope, next)
		}
	}
	for x := range row {
		if len(envelope) > 1 && envelope[1].start == x {
			envelope = envelope[1:]
		}
		row[x] = float32(math.Sqrt(float64(envelope[0].at(x))))
	}
}
