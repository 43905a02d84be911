package strokewidth

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/levels"
	"inklift/processing/raster"
)

// sample is a rectangle of the page, split into ink and paper by Otsu's method.
type sample struct {
	box      image.Rectangle
	ink      *raster.Bitmap
	contrast float64 // the paper's median less the ink's mean
	grain    float64 // the paper's deviation
	share    float64 // of the pixels that are ink
}

func newSample(page scaledPage, box image.Rectangle) sample {
	patch := page.Crop(box)
	histogram := patch.Histogram()
	level := levels.Otsu(histogram)
	s := sample{box: box, ink: patch.Threshold(level)}
	if level >= 0 {
		ink, paper := levels.Split(histogram, level)
		s.share = ink.Count / (ink.Count + paper.Count)
		s.contrast = (float64(histogram.Quantile((1+s.share)/2)) - ink.Mean()) / page.gain
		s.grain = math.Sqrt(paper.Variance()) / page.gain
	}
	return s
}

// inspect samples box on both forms of the page, and reports whether it holds ink.
//
// Otsu's method splits the grain of blank paper too, which gives a contrast of
// under three deviations. Normalizing flattens the lighter part of the grain, so
// there the bar is higher, and mottled paper would still pass it alone.
func (s *statistics) inspect(box image.Rectangle) (normalized, original sample, inked bool) {
	normalized = newSample(s.normalized, box)
	if normalized.contrast < max(10, 5*normalized.grain) || normalized.share > 0.6 {
		return normalized, sample{}, false
	}
	original = newSample(s.original, box)
	return normalized, original, original.contrast > 3.2*original.grain
}

// findWords returns the tiles of the page that hold writing, faintest first.
func (s *statistics) findWords(ctx context.Context, pen float64) ([]sample, error) {
	w, h := s.normalized.W, s.normalized.H
	height := int(16 * pen)
	columns, rows := max(w/(2*height), 1), max(h/height, 1)
	// A word is thinner than a blot, a border or the dark side of a shadow.
	penned := func(tile sample) bool { return strokeWidth(widthHistogram(tile.ink, 1)) < 2*pen }
	tiles := make([]sample, columns*rows)
	err := parallel.Each(ctx, len(tiles), func(i int) {
		x, y := i%columns, i/columns
		tile, original, inked := s.inspect(image.Rect(x*w/columns, y*h/rows, (x+1)*w/columns, (y+1)*h/rows))
		if inked && tile.share > 0.03 && penned(tile) && penned(original) {
			tiles[i] = tile
		}
	})
	words := slices.DeleteFunc(tiles, func(tile sample) bool { return tile.ink == nil })
	slices.SortStableFunc(words, func(a, b sample) int { return cmp.Compare(a.contrast, b.contrast) })
	return words, err
}

// darkest returns the contrast of the page's darkest words, or 0 without any. It
// passes over the very darkest few, which may be a seal, a fold or an initial.
func (s *statistics) darkest() float64 {
	n := len(s.words)
	if n == 0 {
		return 0
	}
	return s.words[n-1-min(n/8, 2+n/100)].contrast
}

// clearWord returns a word that is dark but not exceptional. It looks only at
// those with half the contrast of the darkest, since what shows through from the
// back of the leaf may well outnumber the writing.
func (s *statistics) clearWord() image.Rectangle {
	first := slices.IndexFunc(s.words, func(word sample) bool { return word.contrast >= s.darkest()/2 })
	dark := s.words[first:]
	return dark[len(dark)*3/4].box
}
