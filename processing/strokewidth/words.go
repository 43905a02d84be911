package strokewidth

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"inklift/internal/parallel"
	"inklift/processing/internal/levels"
	"inklift/processing/internal/stroke"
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

func newSample(page *raster.Gray, box image.Rectangle) sample {
	patch := page.Crop(box)
	histogram := patch.Histogram()
	level := levels.Otsu(histogram)
	s := sample{box: box, ink: patch.Threshold(level)}
	if level >= 0 {
		ink, paper := levels.Split(histogram, level)
		s.share = ink.Count / (ink.Count + paper.Count)
		s.contrast = float64(histogram.Quantile((1+s.share)/2)) - ink.Mean()
		s.grain = math.Sqrt(paper.Variance())
	}
	return s
}

// hasInk tells strokes from the grain of blank paper, which Otsu's method splits
// too: that gives a contrast of about three deviations, and writing six or more.
func (s sample) hasInk() bool {
	return s.contrast >= 12 && s.contrast >= 5*s.grain && s.share < 0.6
}

// findWords returns the tiles of the page that hold writing, faintest first.
func (s *survey) findWords(ctx context.Context) ([]sample, error) {
	pen, err := stroke.Width(ctx, s.normalized)
	if err != nil {
		return nil, err
	}
	w, h := s.normalized.W, s.normalized.H
	height := int(16 * max(pen, stroke.Usual))
	columns, rows := max(w/(2*height), 1), max(h/height, 1)
	tiles := make([]sample, columns*rows)
	err = parallel.Each(ctx, len(tiles), func(i int) {
		x, y := i%columns, i/columns
		tile := newSample(s.normalized, image.Rect(x*w/columns, y*h/rows, (x+1)*w/columns, (y+1)*h/rows))
		// A word is more than a speck, and is thinner than a blot or a border.
		if tile.hasInk() && tile.share > 0.03 && strokeWidth(widthHistogram(tile.ink, 1)) < 2*pen+2 {
			tiles[i] = tile
		}
	})
	words := slices.DeleteFunc(tiles, func(tile sample) bool { return tile.ink == nil })
	slices.SortStableFunc(words, func(a, b sample) int { return cmp.Compare(a.contrast, b.contrast) })
	return words, err
}

// darkest returns the contrast of the page's darkest word, or 0 without one.
func (s *survey) darkest() float64 {
	if len(s.words) == 0 {
		return 0
	}
	return s.words[len(s.words)-1].contrast
}

// clearWord returns a word that is dark but not exceptional. It looks only at
// those with half the darkest's contrast, since what shows through from the
// back of the leaf may well outnumber the writing.
func (s *survey) clearWord() image.Rectangle {
	first := slices.IndexFunc(s.words, func(word sample) bool { return word.contrast >= s.darkest()/2 })
	dark := s.words[first:]
	return dark[len(dark)*3/4].box
}
