package pdf

import (
	"math"
	"slices"
	"unicode"
	"unicode/utf16"

	"inklift/processing/codec/internal/pdfium"
	"inklift/processing/codec/textlayer"
)

// readCharacters returns the page's text in the order of reading, whichever way most of it runs.
// PDFium puts what starts at one height in order from the left, which suits only level lines.
func (v view) readCharacters(objects []pdfium.Object) []pdfium.Character {
	_, shown := v.Geometry()
	characters := v.Characters(objects, shown)
	var votes [4]int
	for _, line := range linesOf(characters) {
		for _, word := range line.Words {
			// Here y runs up, so this is the turn clockwise that levels it.
			votes[int(math.Round(math.Atan2(word.Box[1].Y-word.Box[0].Y, word.Box[1].X-word.Box[0].X)/(math.Pi/2)))&3] += len(word.Text)
		}
	}
	if most := slices.Max(votes[:]); most > votes[shown&3] {
		return v.Characters(objects, slices.Index(votes[:], most))
	}
	return characters
}

// linesOf groups characters into words and lines, in the page's own coordinates.
func linesOf(characters []pdfium.Character) (layer textlayer.Layer) {
	var line textlayer.Line
	var word wordBuilder
	endWord := func() {
		if len(word.units) > 0 {
			line.Words = append(line.Words, word.finish())
		}
		word = wordBuilder{}
	}
	endLine := func() {
		if endWord(); line.Words != nil {
			layer, line = append(layer, line), textlayer.Line{}
		}
	}
	for _, c := range mendPunctuation(characters) {
		switch {
		case c.Code == pdfium.LineEndHyphen:
			c.Code = '-'
			word.add(c)
			endLine()
		case c.Code == '\r' || c.Code == '\n':
			endLine()
		case unicode.IsSpace(c.Code):
			endWord()
		case c.Code > ' ':
			if word.followColumn(c); word.isApartFrom(c) {
				endLine()
			}
			word.add(c)
		}
	}
	endLine()
	mendBrackets(layer)
	return layer
}

// wordBuilder gathers a word's extent along its own baseline and across it.
type wordBuilder struct {
	units  []uint16
	first  pdfium.Character
	along  point // of length 1, rightwards when the letters stand upright
	extent box   // x runs along, and y down the letters
}

func (w *wordBuilder) add(c pdfium.Character) {
	if len(w.units) == 0 {
		m := c.Matrix
		// Text from the right is often set mirrored, which leaves its up as it is.
		length := math.Copysign(math.Hypot(m[0], m[1]), m[0]*m[3]-m[1]*m[2])
		if w.along, w.extent = (point{1, 0}), nowhere; length != 0 {
			w.along = point{m[0] / length, m[1] / length}
		}
		w.first = c
	}
	if utf16.IsSurrogate(c.Code) {
		w.units = append(w.units, uint16(c.Code))
	} else {
		w.units = utf16.AppendRune(w.units, c.Code)
	}
	w.extent = w.extent.union(w.measure(c))
}

// followColumn turns a word of one character downwards if the next stands below it, as in a vertical font.
func (w *wordBuilder) followColumn(next pdfium.Character) {
	if len(w.units) != 1 || !textlayer.IsFullWidth(w.first.Code) && !unicode.Is(unicode.Hangul, w.first.Code) {
		return
	}
	if b := w.measure(next); b.top > w.extent.top+w.extent.height()/2 && math.Abs(b.left+b.right-w.extent.left-w.extent.right) < w.extent.width() {
		w.along = point{w.along.y, -w.along.x}
		w.extent = w.measure(w.first)
	}
}

// axes leads from the page to the word's axes, and is its own inverse.
func (w *wordBuilder) axes() matrix { return matrix{w.along.x, w.along.y, w.along.y, -w.along.x} }

// measure returns a character's box on the word's axes. PDFium gives the upright
// rectangle around it, from which its sides follow unless it stands near 45°.
func (w *wordBuilder) measure(c pdfium.Character) box {
	middle := w.axes().apply((c.Box[0]+c.Box[2])/2, (c.Box[1]+c.Box[3])/2)
	wide, high := math.Abs(c.Box[2]-c.Box[0]), math.Abs(c.Box[3]-c.Box[1])
	cos, sin := math.Abs(w.along.x), math.Abs(w.along.y)
	width, height := wide/(cos+sin), high/(cos+sin)
	if determinant := cos*cos - sin*sin; math.Abs(determinant) > 0.05 {
		width, height = math.Abs((wide*cos-high*sin)/determinant), math.Abs((high*cos-wide*sin)/determinant)
	}
	return box{middle.x - width/2, middle.y - height/2, middle.x + width/2, middle.y + height/2}
}

// isApartFrom reports a character on another line, or far along this one, with no break before it.
func (w *wordBuilder) isApartFrom(c pdfium.Character) bool {
	if len(w.units) == 0 {
		return false
	}
	b := w.measure(c)
	reach := max(w.extent.height(), b.height())
	return max(b.top-w.extent.bottom, w.extent.top-b.bottom) > reach/4 || max(b.left-w.extent.right, w.extent.left-b.right) > 2*reach
}

func (w *wordBuilder) finish() textlayer.Word {
	word := textlayer.Word{Text: string(utf16.Decode(w.units))}
	for i, corner := range w.axes().corners(w.extent.left, w.extent.top, w.extent.right, w.extent.bottom) {
		word.Box[i] = textlayer.Point{X: corner.x, Y: corner.y}
	}
	return word
}
