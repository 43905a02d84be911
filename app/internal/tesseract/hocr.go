package tesseract

import (
	"encoding/xml"
	"errors"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"inklift/processing/codec/textlayer"
)

// element is a node of an hOCR 1.2 file.
type element struct {
	Class    string    `xml:"class,attr"`
	Title    string    `xml:"title,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

// property returns the numbers of a property in the title, if there are that many.
func (e *element) property(name string, count int) (numbers []float64) {
	for entry := range strings.SplitSeq(e.Title, ";") {
		if fields := strings.Fields(entry); len(fields) == 1+count && fields[0] == name {
			for _, field := range fields[1:] {
				number, err := strconv.ParseFloat(field, 64)
				if err != nil {
					return nil
				}
				numbers = append(numbers, number)
			}
			break
		}
	}
	return numbers
}

func (e *element) box() (r image.Rectangle) {
	if n := e.property("bbox", 4); n != nil {
		r = image.Rect(int(n[0]), int(n[1]), int(n[2]), int(n[3]))
	}
	return r
}

// text includes that of inner elements, which mark bold and italic words.
func (e *element) text() string {
	text := e.Text
	for _, child := range e.Children {
		text += child.text()
	}
	return strings.TrimSpace(text)
}

// parseHOCR reads Tesseract's answer, which has the page's plain text inside its hOCR, after the page.
func parseHOCR(data []byte) (layer textlayer.Layer, err error) {
	const pageEnd = "\n  </div>"
	markup, plain, found := strings.Cut(strings.ToValidUTF8(string(data), "\ufffd"), pageEnd)
	if found {
		markup += pageEnd + "</body></html>"
	}
	var root element
	if err := xml.Unmarshal([]byte(markup), &root); err != nil {
		return nil, err
	}
	pages, paragraph, text := 0, 0, plainText{plain}
	var visit func(e *element)
	visit = func(e *element) {
		switch e.Class {
		case "ocr_page":
			pages++
		case "ocr_par":
			paragraph++
		}
		// Lines have several classes, for headings, captions and the like.
		var words []word
		for i := range e.Children {
			if child := &e.Children[i]; child.Class != "ocrx_word" {
				visit(child)
			} else if next := wordOf(child); next.text != "" && !next.box.Empty() {
				words = appendJoined(words, next, text.continuesWith(next.text))
			}
		}
		if words != nil {
			layer = append(layer, textlayer.Line{Paragraph: paragraph, Words: e.place(words)})
		}
	}
	if visit(&root); pages == 0 {
		return nil, errors.New("it holds no page")
	}
	return layer, nil
}

// word is a word, or a piece of one, as Tesseract gives it.
type word struct {
	text       string
	box        image.Rectangle
	confidence float64
}

func wordOf(e *element) word {
	w := word{text: e.text(), box: e.box()}
	if percent := e.property("x_wconf", 1); percent != nil {
		w.confidence = max(percent[0], 0.1) / 100 // since zero would mean unknown
	}
	return w
}

// plainText is the part of a page's text that is yet to be matched with its words.
type plainText struct{ rest string }

// continuesWith passes over the next word, and reports whether no space comes before it.
func (t *plainText) continuesWith(word string) bool {
	before, after, found := strings.Cut(t.rest, word)
	if found {
		t.rest = after
	}
	return found && before == ""
}

func isHangul(r rune) bool { return unicode.Is(unicode.Hangul, r) }

// appendJoined adds a piece to the last word if it belongs to that. In Korean and in scripts without
// spaces, Tesseract makes a word of every syllable or so. Elsewhere its plain text is the less reliable.
func appendJoined(words []word, next word, unspaced bool) []word {
	if len(words) == 0 {
		return append(words, next)
	}
	last := &words[len(words)-1]
	before, _ := utf8.DecodeLastRuneInString(last.text)
	after, _ := utf8.DecodeRuneInString(next.text)
	inPieces := slices.ContainsFunc([]rune{before, after}, func(r rune) bool { return textlayer.IsUnspaced(r) || isHangul(r) })
	// In Chinese and Japanese it also reads a space into the room beside a narrow character.
	size := max(min(last.box.Dx(), last.box.Dy()), min(next.box.Dx(), next.box.Dy()))
	near := textlayer.IsFullWidth(before) && textlayer.IsFullWidth(after) && last.box.Inset(-size).Overlaps(next.box)
	if !near && (!unspaced || !inPieces) {
		return append(words, next)
	}
	n, m := float64(utf8.RuneCountInString(last.text)), float64(utf8.RuneCountInString(next.text))
	*last = word{last.text + next.text, last.box.Union(next.box), (n*last.confidence + m*next.confidence) / (n + m)}
	return words
}

// place gives words the direction and height of their line.
func (e *element) place(words []word) []textlayer.Word {
	line, turns := e.box(), 0 // anticlockwise
	if angle := e.property("textangle", 1); angle != nil {
		turns = int(math.Round(angle[0]/90)) & 3
	}
	baseline, size, descent := e.property("baseline", 2), e.property("x_size", 1), e.property("x_descenders", 1)
	// Of a vertical column Tesseract says only that it is steep, or upside down.
	column := turns != 1 && (2*line.Dy() > 3*line.Dx() || turns == 2 || baseline != nil && math.Abs(baseline[0]) > 1) &&
		slices.ContainsFunc(words, func(w word) bool {
			return strings.ContainsFunc(w.text, func(r rune) bool { return textlayer.IsFullWidth(r) || isHangul(r) })
		})
	if column {
		turns = 3
	}
	turned := func(r image.Rectangle) (q textlayer.Quad) {
		for i, corner := range textlayer.QuadOf(r) {
			q[(i+turns)%4] = corner
		}
		return q
	}
	placed := make([]textlayer.Word, len(words))
	for i, w := range words {
		placed[i] = textlayer.Word{Text: w.text, Box: turned(w.box), Confidence: w.confidence}
		switch {
		case turns%2 == 1:
			placed[i].Body = turned(image.Rect(line.Min.X, w.box.Min.Y, line.Max.X, w.box.Max.Y))
		case turns == 0 && baseline != nil && size != nil && descent != nil && size[0] > 0:
			// The baseline is a slope and an offset from the bottom left corner of the line.
			bottomAt := func(x float64) float64 {
				return float64(line.Max.Y) + baseline[1] + baseline[0]*(x-float64(line.Min.X)) + descent[0]
			}
			left, right := float64(w.box.Min.X), float64(w.box.Max.X)
			placed[i].Body = textlayer.Quad{
				{X: left, Y: bottomAt(left) - size[0]}, {X: right, Y: bottomAt(right) - size[0]},
				{X: right, Y: bottomAt(right)}, {X: left, Y: bottomAt(left)},
			}
		}
	}
	return placed
}
