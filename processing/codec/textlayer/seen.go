package textlayer

import (
	"iter"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/stat"

	"inklift/processing/raster"
)

// Where returns the words that keep accepts. In a script without spaces a word may be
// a whole line, so there it keeps each run of characters that it accepts with their neighbours.
func (l Layer) Where(keep func(Word) bool) (out Layer) {
	for _, line := range l {
		kept := Line{Paragraph: line.Paragraph}
		for _, word := range line.Words {
			if keep(word) {
				kept.Words = append(kept.Words, word)
			} else if strings.ContainsFunc(word.Text, IsUnspaced) {
				kept.Words = append(kept.Words, word.runs(keep)...)
			}
		}
		if kept.Words != nil {
			out = append(out, kept)
		}
	}
	return out
}

func (w Word) runs(keep func(Word) bool) (kept []Word) {
	characters := []rune(w.Text)
	n := len(characters)
	part := func(from, to int) Word {
		start, end := float64(from)/float64(n), float64(to)/float64(n)
		return Word{string(characters[from:to]), w.Box.between(start, end), w.Body.between(start, end), w.Confidence}
	}
	for start, i := 0, 0; i <= n; i++ {
		if i == n || !keep(part(max(i-1, 0), min(i+2, n))) {
			if start < i {
				kept = append(kept, part(start, i))
			}
			start = i + 1
		}
	}
	return kept
}

// at returns the point so far along the word and down it, each from 0 to 1.
func (q Quad) at(along, down float64) Point {
	mix := func(a, b Point, share float64) Point { return Point{a.X + share*(b.X-a.X), a.Y + share*(b.Y-a.Y)} }
	return mix(mix(q[0], q[1], along), mix(q[3], q[2], along), down)
}

func (q Quad) between(start, end float64) Quad {
	return Quad{q.at(start, 0), q.at(end, 0), q.at(end, 1), q.at(start, 1)}
}

// band is a part of a word's height, from its top.
type band struct{ top, bottom float64 }

var (
	wholeHeight = band{0, 1}
	letterBand  = band{0.2, 0.85} // clear of the lines above and below
	core        = band{0.4, 0.7}  // which even a tight bar covers
)

// stretches yields points of a band, for overlapping stretches of the word that are so many times
// as long as it is high. A shorter word is one stretch, which is lengthened to its height at most.
func (q Quad) stretches(b band, heights float64) iter.Seq[[]Point] {
	const rows, columnsPerHeight, mostColumns = 12, 32, 1 << 14
	length := math.Hypot(q[1].X-q[0].X, q[1].Y-q[0].Y) / max(math.Hypot(q[3].X-q[0].X, q[3].Y-q[0].Y), 1)
	reach := max(length, min(heights, 1))
	columns := min(int(reach*columnsPerHeight), mostColumns)
	points := make([]Point, 0, rows*columns)
	for column := range columns {
		along := 0.5 + ((float64(column)+0.5)/float64(columns)-0.5)*reach/max(length, 0.01)
		for row := range rows {
			points = append(points, q.at(along, b.top+(b.bottom-b.top)*(float64(row)+0.5)/rows))
		}
	}
	window := int(min(heights*columnsPerHeight, float64(columns)))
	return func(yield func([]Point) bool) {
		for start := 0; start < columns-window; start += window/4 + 1 {
			if !yield(points[rows*start:][:rows*window]) {
				return
			}
		}
		yield(points[rows*(columns-window):])
	}
}

// oneLetter is a letter's usual width, in heights of its line.
const oneLetter = 0.6

// IsPartly reports whether most of some letter of the word lies where hidden says.
func (w Word) IsPartly(hidden func(Point) bool) bool {
	for stretch := range w.Box.stretches(letterBand, oneLetter) {
		count := 0
		for _, p := range stretch {
			if hidden(p) {
				count++
			}
		}
		if 2*count > len(stretch) {
			return true
		}
	}
	return false
}

// Writing tells where a page has marks that could be the writing of a word.
type Writing struct {
	page *raster.Gray
	// paper is the page's usual level, and grain a contrast that bare paper does not reach.
	paper, grain float64
}

// GrayOf returns a page as it is read. The result may share its pixels.
func GrayOf(page raster.Picture) *raster.Gray {
	switch page := page.(type) {
	case *raster.Bitmap:
		return page.Gray()
	case *raster.Image:
		return page.Luma()
	}
	return page.(*raster.Gray)
}

// WritingOf measures a page, which must not change afterwards.
func WritingOf(picture raster.Picture) Writing {
	page := GrayOf(picture)
	const tile, across, leastGrain, mostGrain = 12, 24, 12, 48
	w := Writing{page: page, paper: float64(page.Histogram().Quantile(0.6))}
	var contrasts []float64
	for i := range across * across {
		var points []Point
		for j := range tile * tile {
			points = append(points, Point{float64(i%across*page.W/across + j%tile), float64(i/across*page.H/across + j/tile)})
		}
		low, high := w.span(points)
		contrasts = append(contrasts, high-low)
	}
	slices.Sort(contrasts)
	w.grain = min(max(2*contrasts[len(contrasts)/4], leastGrain), mostGrain)
	return w
}

func (w Writing) levels(points []Point) []float64 {
	levels := make([]float64, len(points))
	for i, p := range points {
		levels[i] = float64(w.page.At(min(max(int(p.X), 0), w.page.W-1), min(max(int(p.Y), 0), w.page.H-1)))
	}
	return levels
}

// span returns the darkest and lightest level at some points, but for a speck.
func (w Writing) span(points []Point) (low, high float64) {
	levels := w.levels(points)
	slices.Sort(levels)
	return levels[len(levels)/100], levels[len(levels)-1-len(levels)/100]
}

// Shows reports whether there are marks all along a word, and no blot.
func (w Writing) Shows(word Word) bool {
	const longestGap = 2.5 // heights
	b := letterBand
	if !strings.ContainsFunc(word.Text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }) {
		b = wholeHeight
	}
	for stretch := range word.Box.stretches(b, longestGap) {
		if low, high := w.span(stretch); high-low < w.grain {
			return false
		}
	}
	return !w.Blots(word)
}

// Blots reports whether a part of a word lies on a dark bar, or on one of felt pen through which little shows.
func (w Writing) Blots(word Word) bool {
	const faint = 48 // levels
	for stretch := range word.Box.stretches(core, 1) {
		if low, high := w.span(stretch); high < 0.4*w.paper && high-low < faint || high < 0.7*w.paper && high-low < w.grain {
			return true
		}
	}
	return false
}

// SurvivesOn returns a test of whether a word's marks can still be seen on a picture of
// the same page with more drawn on it.
func (w Writing) SurvivesOn(page *raster.Gray) func(Word) bool {
	const leastCorrelation, leastContrast = 0.7, 0.2
	return func(word Word) bool {
		for stretch := range word.Box.stretches(letterBand, oneLetter) {
			if low, high := w.span(stretch); high-low >= w.grain {
				before, after := w.levels(stretch), Writing{page: page}.levels(stretch)
				if stat.StdDev(after, nil) < leastContrast*stat.StdDev(before, nil) || stat.Correlation(before, after, nil) < leastCorrelation {
					return false
				}
			}
		}
		return true
	}
}
