// Package textlayer holds the words of a page with their places, whether they
// were recognised or came with a PDF, and writes them as text, hOCR or ALTO.
package textlayer

import (
	"image"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Point is a place in pixels from the page's top left corner.
type Point struct{ X, Y float64 }

// Quad is a word's top left, top right, bottom right and bottom left corner, as seen when
// its line is level. It turns with the page, and a vertical column is a line that runs down.
type Quad [4]Point

// QuadOf returns the corners of an upright rectangle.
func QuadOf(r image.Rectangle) Quad {
	left, top, right, bottom := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	return Quad{{left, top}, {right, top}, {right, bottom}, {left, bottom}}
}

// Bounds returns the upright rectangle around the corners, to the nearest pixel.
func (q Quad) Bounds() image.Rectangle {
	low, high := q[0], q[0]
	for _, p := range q {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return image.Rect(int(math.Round(low.X)), int(math.Round(low.Y)), int(math.Round(high.X)), int(math.Round(high.Y)))
}

// angle returns the direction of the word's line, to the nearest quarter turn, in degrees anticlockwise.
func (q Quad) angle() int {
	return 90 * (int(math.Round(math.Atan2(q[0].Y-q[1].Y, q[1].X-q[0].X)/(math.Pi/2))) & 3)
}

func (q Quad) middle() Point {
	return Point{(q[0].X + q[1].X + q[2].X + q[3].X) / 4, (q[0].Y + q[1].Y + q[2].Y + q[3].Y) / 4}
}

// liesOn reports whether the corners are finite and their middle is on the page.
func (q Quad) liesOn(page image.Point) bool {
	const farthest = 1e7 // well beyond any page
	for _, p := range q {
		if !(math.Abs(p.X) < farthest && math.Abs(p.Y) < farthest) {
			return false
		}
	}
	middle := q.middle()
	return middle.X >= 0 && middle.Y >= 0 && middle.X < float64(page.X) && middle.Y < float64(page.Y)
}

// Word is a run of characters without a space.
type Word struct {
	// Text is in the order of reading, also in scripts that run from the right.
	Text string
	// Box encloses the word.
	Box Quad
	// Body, unless it is zero, is Box with the height and slope of its line. A
	// PDF places the word there, so that viewers see the line as one.
	Body Quad
	// Confidence runs up to 1. Zero is unknown.
	Confidence float64
}

// Line is a line's words in the order of reading.
type Line struct {
	Words []Word
	// Paragraph is the same for consecutive lines of one paragraph.
	Paragraph int
}

// Layer is a page's lines in the order of reading. Its methods never change it.
type Layer []Line

// Map returns the layer on another page of the given size, such as the same
// page turned, cropped or flattened. Words whose middle falls outside it are left out.
func (l Layer) Map(to func(Point) Point, size image.Point) Layer {
	move := func(q Quad) Quad { return Quad{to(q[0]), to(q[1]), to(q[2]), to(q[3])} }
	return l.rewrite(func(w *Word) bool {
		if w.Box = move(w.Box); w.Body != (Quad{}) {
			if w.Body = move(w.Body); !w.Body.liesOn(size) {
				w.Body = Quad{}
			}
		}
		return w.Box.liesOn(size)
	})
}

// Within returns what can be written for a page of the given size: the words
// that lie on it, without the characters that XML and PDF cannot hold.
func (l Layer) Within(size image.Point) Layer {
	return l.Map(func(p Point) Point { return p }, size).rewrite(func(w *Word) bool {
		w.Text = strings.TrimSpace(strings.Map(func(r rune) rune {
			if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
				return -1
			}
			return r
		}, w.Text))
		return w.Text != ""
	})
}

// rewrite returns a copy with the words that keep has changed and accepted.
func (l Layer) rewrite(keep func(*Word) bool) (out Layer) {
	for _, line := range l {
		kept := Line{Paragraph: line.Paragraph}
		for _, word := range line.Words {
			if keep(&word) {
				kept.Words = append(kept.Words, word)
			}
		}
		if kept.Words != nil {
			out = append(out, kept)
		}
	}
	return out
}

// WordCount returns the number of words.
func (l Layer) WordCount() (count int) {
	for _, line := range l {
		count += len(line.Words)
	}
	return count
}

// LetterCount returns the number of characters in the words.
func (l Layer) LetterCount() (count int) {
	for _, line := range l {
		for _, word := range line.Words {
			count += utf8.RuneCountInString(word.Text)
		}
	}
	return count
}

// String returns plain text: each line ends in a line feed, and an empty line parts paragraphs.
func (l Layer) String() string {
	var text strings.Builder
	for i, paragraph := range l.paragraphs() {
		if i > 0 {
			text.WriteByte('\n')
		}
		for _, line := range paragraph {
			for j, word := range line.Words {
				if j > 0 {
					text.WriteByte(' ')
				}
				text.WriteString(word.Text)
			}
			text.WriteByte('\n')
		}
	}
	return text.String()
}

func (l Layer) paragraphs() (all []Layer) {
	start := 0
	for i := range l {
		if i+1 == len(l) || l[i+1].Paragraph != l[i].Paragraph {
			all, start = append(all, l[start:i+1]), i+1
		}
	}
	return all
}

// bounds returns the rectangle around all words.
func (l Layer) bounds() (r image.Rectangle) {
	for _, line := range l {
		for _, word := range line.Words {
			r = r.Union(word.Box.Bounds())
		}
	}
	return r
}
