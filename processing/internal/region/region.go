// Package region finds the connected components of a bitmap.
//
// It works on runs of ink and stores one number for each. Their ends are read
// from the bitmap again when needed, so even pure noise costs a byte a pixel.
package region

import (
	"context"
	"image"
	"iter"
	"math"
	"math/bits"
	"slices"
	"sync"

	"inklift/internal/parallel"
	"inklift/processing/raster"
)

// Set holds the components of a bitmap, numbered from 0 in the reading order of
// their first pixels. It is safe for concurrent use.
type Set struct {
	ink      *raster.Bitmap
	firstRun []int32 // of each row, and one past the last
	labels   []int32 // the component of each run
	begun    []int32 // how many components begin above each row
	count    int

	measureOnce sync.Once
	extents     []extent
}

type extent struct{ left, top, right, bottom, area int32 }

// Run is the pixels From to To-1 of row Y, with paper or the edge at both ends.
type Run struct {
	Component   int
	Y, From, To int
}

// Len returns the number of components.
func (s *Set) Len() int { return s.count }

// Box returns the smallest rectangle around component i.
func (s *Set) Box(i int) image.Rectangle {
	s.measureAll()
	e := &s.extents[i]
	return image.Rectangle{Min: image.Pt(int(e.left), int(e.top)), Max: image.Pt(int(e.right), int(e.bottom))}
}

// Area returns the number of pixels in component i.
func (s *Set) Area(i int) int {
	s.measureAll()
	return int(s.extents[i].area)
}

// measureAll works out every Box and Area now, and not when the first is asked for.
func (s *Set) measureAll() { s.measureOnce.Do(s.measure) }

func (s *Set) measure() {
	s.extents = gather(s, func(from, to int, into *totals[extent]) {
		var ends []int32
		for y := from; y < to; y++ {
			ends = runEnds(ends, s.ink.Row(y))
			for i, label := range s.rowLabels(y) {
				left, right := ends[2*i], ends[2*i+1]
				into.of(label).join(extent{left, int32(y), right, int32(y + 1), right - left})
			}
		}
	}, (*extent).join)
}

// join adds a part that begins no higher on the page.
func (e *extent) join(part extent) {
	if e.area == 0 {
		e.left, e.top = math.MaxInt32, part.top
	}
	e.left, e.right, e.bottom = min(e.left, part.left), max(e.right, part.right), part.bottom
	e.area += part.area
}

func (s *Set) rowLabels(y int) []int32 { return s.labels[s.firstRun[y]:s.firstRun[y+1]] }

// Runs yields the runs of all components in reading order.
func (s *Set) Runs() iter.Seq[Run] {
	return func(yield func(Run) bool) {
		var ends []int32
		for y := range s.ink.H {
			ends = runEnds(ends, s.ink.Row(y))
			for i, label := range s.rowLabels(y) {
				if !yield(Run{Component: int(label), Y: y, From: int(ends[2*i]), To: int(ends[2*i+1])}) {
					return
				}
			}
		}
	}
}

// Overlap returns, for each component, how many of its pixels are ink in other,
// which must have the same size.
func (s *Set) Overlap(other *raster.Bitmap) []int32 {
	return gather(s, func(from, to int, into *totals[int32]) {
		for y := from; y < to; y++ {
			for i, pixels := range s.shares(other, y) {
				*into.of(int32(i)) += int32(pixels)
			}
		}
	}, func(count *int32, part int32) { *count += part })
}

// shares cuts the pixels of row y that are also ink in other into groups, from
// left to right, and yields the component and the size of each.
func (s *Set) shares(other *raster.Bitmap, y int) iter.Seq2[int, int] {
	return func(yield func(component, pixels int) bool) {
		labels, others := s.rowLabels(y), other.Row(y)
		before, carry := 0, uint64(0)
		for i, word := range s.ink.Row(y) {
			starts := word &^ (word<<1 | carry)
			for shared := word & others[i]; shared != 0; {
				lowest := shared & -shared
				piece := word &^ (word + lowest) // from there to the end of its run
				run := before + bits.OnesCount64(starts&(lowest<<1-1)) - 1
				if !yield(int(labels[run]), bits.OnesCount64(shared&piece)) {
					return
				}
				shared &^= piece
			}
			before += bits.OnesCount64(starts)
			carry = word >> 63
		}
	}
}

// EachPixel calls visit, in reading order, for each pixel of a component that is
// also ink in other, which must have the same size.
func (s *Set) EachPixel(other *raster.Bitmap, visit func(component, x, y int)) {
	for y := range s.ink.H {
		labels, others := s.rowLabels(y), other.Row(y)
		before, carry := 0, uint64(0)
		for i, word := range s.ink.Row(y) {
			starts := word &^ (word<<1 | carry)
			for shared := word & others[i]; shared != 0; shared &= shared - 1 {
				run := before + bits.OnesCount64(starts&(shared^(shared-1))) - 1
				visit(int(labels[run]), i*64+bits.TrailingZeros64(shared), y)
			}
			before += bits.OnesCount64(starts)
			carry = word >> 63
		}
	}
}

// Keep returns the components that wanted accepts. It asks once for each, in order.
func (s *Set) Keep(wanted func(i int) bool) *raster.Bitmap {
	kept := make([]uint8, s.count)
	for i := range kept {
		if wanted(i) {
			kept[i] = 1
		}
	}
	out := raster.NewBitmap(s.ink.W, s.ink.H)
	parallel.Rows(out.H, func(from, to int) {
		for y := from; y < to; y++ {
			labels, dst := s.rowLabels(y), out.Row(y)
			if !slices.ContainsFunc(labels, func(label int32) bool { return kept[label] != 0 }) {
				continue
			}
			var carry, keptCarry uint64
			for i, word := range s.ink.Row(y) {
				chosen := word & keptCarry
				for starts := word &^ (word<<1 | carry); starts != 0; starts &= starts - 1 {
					chosen |= starts & -starts & -uint64(kept[labels[0]])
					labels = labels[1:]
				}
				dst[i] = word &^ (word + chosen) // adding its first bit clears a whole run
				carry, keptCarry = word>>63, dst[i]>>63
			}
		}
	})
	return out
}

// Touching returns the components of ink that share a pixel with seeds.
func Touching(ctx context.Context, ink, seeds *raster.Bitmap) (*raster.Bitmap, error) {
	set, err := Label(ctx, ink)
	if err != nil {
		return nil, err
	}
	overlap := set.Overlap(seeds)
	return set.Keep(func(i int) bool { return overlap[i] > 0 }), nil
}
