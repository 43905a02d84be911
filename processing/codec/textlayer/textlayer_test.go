package textlayer_test

import (
	"encoding/xml"
	"fmt"
	"image"
	"math"
	"reflect"
	"strings"
	"testing"

	"inklift/processing/codec/textlayer"
)

func word(text string, left, top int) textlayer.Word {
	return textlayer.Word{Text: text, Box: textlayer.QuadOf(image.Rect(left, top, left+40, top+10))}
}

func ExampleLayer_Map() {
	spread := textlayer.Layer{{Words: []textlayer.Word{word("verso", 10, 20), word("recto", 110, 20)}}}
	rightHalf := spread.Map(func(p textlayer.Point) textlayer.Point { return textlayer.Point{X: p.X - 100, Y: p.Y} }, image.Pt(100, 150))
	fmt.Print(rightHalf, rightHalf[0].Words[0].Box.Bounds())
	// Output:
	// recto
	//  (10,20)-(50,30)
}

const markup = `</span>"&'<]]>%s`

func page() textlayer.Page {
	sure, lost := word("𝔄ß\x00\xff", 70, 5), word("nowhere", 0, 0)
	sure.Confidence, lost.Box[1].X = 0.87, math.NaN()
	return textlayer.Page{Size: image.Pt(100, 60), FileName: `a";<&.tif`, Layer: textlayer.Layer{
		{Words: []textlayer.Word{word(markup, 0, 5), sure, word("outside", 200, 5), lost}},
		{Words: []textlayer.Word{word("\a", 0, 15)}},
		{Words: []textlayer.Word{word("שלום", 0, 25)}, Paragraph: 1},
	}}
}

func encoded(t *testing.T, format textlayer.Format, into any) string {
	t.Helper()
	data, err := format.Encode("Inklift <1>", page(), textlayer.Page{Size: image.Pt(9, 9)})
	if err == nil && into != nil {
		err = xml.Unmarshal(data, into)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, data)
	}
	return string(data)
}

func TestPlainText(t *testing.T) {
	if got := encoded(t, textlayer.Plain, nil); got != markup+" 𝔄ß\ufffd\n\nשלום\n\f" {
		t.Errorf("got %q", got)
	}
	if _, err := textlayer.Format("doc").Encode(""); err == nil {
		t.Error("an unknown format was written")
	}
}

func TestHOCRKeepsTextAsText(t *testing.T) {
	type span struct {
		Title string `xml:"title,attr"`
		Text  string `xml:",chardata"`
	}
	var file struct {
		Words []span `xml:"body>div>div>p>span>span"`
	}
	text := encoded(t, textlayer.HOCR, &file)
	want := []span{{"bbox 0 5 40 15", markup}, {"bbox 70 5 100 15; x_wconf 87", "𝔄ß\ufffd"}, {"bbox 0 25 40 35", "שלום"}}
	if !reflect.DeepEqual(file.Words, want) || strings.Count(text, `class="ocr_page"`) != 2 {
		t.Errorf("got %q in\n%s", file.Words, text)
	}
}

func TestALTOKeepsTextAsText(t *testing.T) {
	type entry struct {
		CONTENT, HPOS, VPOS, WIDTH, HEIGHT, WC string `xml:",attr"`
	}
	var file struct {
		Name  string  `xml:"Description>sourceImageInformation>fileName"`
		Words []entry `xml:"Layout>Page>PrintSpace>TextBlock>TextLine>String"`
	}
	text := encoded(t, textlayer.ALTO, &file)
	want := []entry{{markup, "0", "5", "40", "10", ""}, {"𝔄ß\ufffd", "70", "5", "30", "10", "0.87"}, {"שלום", "0", "25", "40", "10", ""}}
	if !reflect.DeepEqual(file.Words, want) || file.Name != page().FileName || strings.Count(text, "<TextBlock ") != 2 {
		t.Errorf("got %q in\n%s", file.Words, text)
	}
}
