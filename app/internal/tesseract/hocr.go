package tesseract

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"math"
	"strconv"
	"strings"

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

func parseHOCR(data []byte) (layer textlayer.Layer, err error) {
	var root element
	if err := xml.Unmarshal(bytes.ToValidUTF8(data, []byte("\ufffd")), &root); err != nil {
		return nil, err
	}
	pages, paragraph := 0, 0
	var visit func(e *element)
	visit = func(e *element) {
		switch e.Class {
		case "ocr_page":
			pages++
		case "ocr_par":
			paragraph++
		}
		// Lines have several classes, for headings, captions and the like.
		line := textlayer.Line{Paragraph: paragraph}
		for i := range e.Children {
			if child := &e.Children[i]; child.Class != "ocrx_word" {
				visit(child)
			} else if child.text() != "" && !child.box().Empty() {
				line.Words = append(line.Words, wordOf(child, e))
			}
		}
		if line.Words != nil {
			layer = append(layer, line)
		}
	}
	if visit(&root); pages == 0 {
		return nil, errors.New("it holds no page")
	}
	return layer, nil
}

func wordOf(e, line *element) textlayer.Word {
	box := textlayer.QuadOf(e.box())
	word := textlayer.Word{Text: e.text(), Box: box}
	if percent := e.property("x_wconf", 1); percent != nil {
		word.Confidence = max(percent[0], 0.1) / 100 // since zero would mean unknown
	}
	angle, baseline := line.property("textangle", 1), line.property("baseline", 2)
	size, descent := line.property("x_size", 1), line.property("x_descenders", 1)
	switch {
	case angle != nil: // in degrees anticlockwise
		turns := int(math.Round(angle[0]/90)) & 3
		for i := range box {
			word.Box[i] = box[(i+4-turns)%4]
		}
	case baseline != nil && size != nil && descent != nil && size[0] > 0:
		// The baseline is a slope and an offset from the bottom left corner of the line.
		bottomAt := func(x float64) float64 {
			return float64(line.box().Max.Y) + baseline[1] + baseline[0]*(x-float64(line.box().Min.X)) + descent[0]
		}
		left, right := box[0].X, box[1].X
		word.Body = textlayer.Quad{
			{X: left, Y: bottomAt(left) - size[0]}, {X: right, Y: bottomAt(right) - size[0]},
			{X: right, Y: bottomAt(right)}, {X: left, Y: bottomAt(left)},
		}
	}
	return word
}
