package textlayer

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image"
	"path/filepath"
	"strings"
)

// Format is a kind of file that holds a page's text.
type Format string

// The formats. All are UTF-8.
const (
	Plain Format = "text"
	HOCR  Format = "hocr" // hOCR 1.2, as XHTML
	ALTO  Format = "alto" // ALTO 4, in pixels
)

// Formats lists every format.
func Formats() []Format { return []Format{Plain, HOCR, ALTO} }

// Extension returns the format's usual extension, with its dot.
func (f Format) Extension() string {
	return map[Format]string{Plain: ".txt", HOCR: ".hocr", ALTO: ".xml"}[f]
}

// Beside returns the path for the text of a picture's file. The format's extension
// takes the place of the picture's, as repositories expect.
func (f Format) Beside(picture string) string {
	return strings.TrimSuffix(picture, filepath.Ext(picture)) + f.Extension()
}

// Page is a layer with the picture that it belongs to.
type Page struct {
	Layer Layer
	Size  image.Point
	// FileName names the file that holds the picture.
	FileName string
}

// Encode returns the file for one page or many. Plain text parts pages with a
// form feed. Software names the program that the file comes from.
func (f Format) Encode(software string, pages ...Page) ([]byte, error) {
	e, err := f.NewEncoder(software)
	if err != nil {
		return nil, err
	}
	var data []byte
	for _, page := range pages {
		data = append(data, e.Next(page)...)
	}
	if len(pages) == 0 {
		e.begin(Page{})
		data = e.text.Bytes()
	}
	return append(data, f.Ending()...), nil
}

// Encoder gives a file in pieces, so that a book's words need not be in memory together.
type Encoder struct {
	format   Format
	software string
	pages    int
	text     document
}

// NewEncoder starts a file. It is what Next returns for each page, followed by Ending.
func (f Format) NewEncoder(software string) (*Encoder, error) {
	if f.Extension() == "" {
		return nil, fmt.Errorf("there is no text format %q; choose text, hocr or alto", f)
	}
	return &Encoder{format: f, software: software}, nil
}

// Ending returns what follows the last page of every file.
func (f Format) Ending() string {
	return map[Format]string{HOCR: "</body>\n</html>\n", ALTO: "</Layout>\n</alto>\n"}[f]
}

// Next returns the piece for one more page. It is valid until the next call.
func (e *Encoder) Next(page Page) []byte {
	if e.text.Reset(); e.pages == 0 {
		e.begin(page)
	}
	page.Layer = page.Layer.Within(page.Size)
	switch e.format {
	case Plain:
		e.text.plainPage(e.pages, page)
	case HOCR:
		e.text.hocrPage(e.pages, page)
	case ALTO:
		e.text.altoPage(e.pages, page)
	}
	e.pages++
	return e.text.Bytes()
}

func (e *Encoder) begin(first Page) {
	switch e.format {
	case HOCR:
		e.text.hocrHead(e.software)
	case ALTO:
		e.text.altoHead(e.software, first.FileName)
	}
}

type document struct {
	bytes.Buffer
	ids int
}

// line writes a line of XML, escaping the strings among args.
func (d *document) line(format string, args ...any) {
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			var escaped strings.Builder
			_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
			args[i] = escaped.String()
		}
	}
	fmt.Fprintf(d, format+"\n", args...)
}

// markup is text that line does not escape.
type markup string

func (d *document) nextID() int {
	d.ids++
	return d.ids
}

func (d *document) plainPage(number int, page Page) {
	if number > 0 {
		d.WriteByte('\f')
	}
	d.WriteString(page.Layer.String())
}

func (d *document) hocrHead(software string) {
	d.line(xml.Header+`<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<title></title>
<meta http-equiv="Content-Type" content="text/html; charset=utf-8"/>
<meta name="ocr-system" content="%s"/>
<meta name="ocr-capabilities" content="ocr_page ocr_carea ocr_par ocr_line ocrx_word ocrp_wconf"/>
</head>
<body>`, software)
}

func (d *document) hocrPage(number int, page Page) {
	bbox := func(r image.Rectangle) string {
		r = r.Intersect(image.Rectangle{Max: page.Size})
		return fmt.Sprintf("bbox %d %d %d %d", r.Min.X, r.Min.Y, r.Max.X, r.Max.Y)
	}
	// hOCR has no way to write these two characters inside a property.
	name := strings.NewReplacer(`"`, "%22", ";", "%3B").Replace(page.FileName)
	d.line(`<div class="ocr_page" id="page_%d" title='image "%s"; %s; ppageno %d'>`, number+1, name, bbox(image.Rectangle{Max: page.Size}), number)
	for _, paragraph := range page.Layer.paragraphs() {
		d.line(`<div class="ocr_carea" id="block_%d" title="%s"><p class="ocr_par" id="par_%[1]d" title="%[2]s">`, d.nextID(), bbox(paragraph.bounds()))
		for _, line := range paragraph {
			title := bbox(Layer{line}.bounds())
			if angle := line.Words[0].Box.angle(); angle != 0 {
				title += fmt.Sprint("; textangle ", angle)
			}
			d.line(`<span class="ocr_line" id="line_%d" title="%s">`, d.nextID(), title)
			for _, word := range line.Words {
				title := bbox(word.Box.Bounds())
				if word.Confidence > 0 {
					title += fmt.Sprintf("; x_wconf %.0f", 100*min(word.Confidence, 1))
				}
				d.line(`<span class="ocrx_word" id="word_%d" title="%s">%s</span>`, d.nextID(), title, word.Text)
			}
			d.line("</span>")
		}
		d.line("</p></div>")
	}
	d.line("</div>")
}

func (d *document) altoHead(software, fileName string) {
	d.line(xml.Header + `<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">` + "\n<Description>\n<MeasurementUnit>pixel</MeasurementUnit>")
	if fileName != "" { // the format names one file
		d.line("<sourceImageInformation><fileName>%s</fileName></sourceImageInformation>", fileName)
	}
	d.line(`<Processing ID="processing"><processingSoftware><softwareName>%s</softwareName></processingSoftware></Processing>`, software)
	d.line("</Description>\n<Layout>")
}

func (d *document) altoPage(number int, page Page) {
	place := func(r image.Rectangle) markup {
		r = r.Intersect(image.Rectangle{Max: page.Size})
		return markup(fmt.Sprintf(`HPOS="%d" VPOS="%d" WIDTH="%d" HEIGHT="%d"`, r.Min.X, r.Min.Y, r.Dx(), r.Dy()))
	}
	d.line(`<Page ID="page_%d" PHYSICAL_IMG_NR="%[1]d" WIDTH="%d" HEIGHT="%d">`, number+1, page.Size.X, page.Size.Y)
	d.line("<PrintSpace %s>", place(image.Rectangle{Max: page.Size}))
	for _, paragraph := range page.Layer.paragraphs() {
		block := place(paragraph.bounds())
		if angle := paragraph[0].Words[0].Box.angle(); angle != 0 {
			block += markup(fmt.Sprintf(` ROTATION="%d"`, angle))
		}
		d.line(`<TextBlock ID="block_%d" %s>`, d.nextID(), block)
		for _, line := range paragraph {
			d.line(`<TextLine ID="line_%d" %s>`, d.nextID(), place(Layer{line}.bounds()))
			for i, word := range line.Words {
				attributes := place(word.Box.Bounds())
				if word.Confidence > 0 {
					attributes += markup(fmt.Sprintf(` WC="%.2f"`, min(word.Confidence, 1)))
				}
				if i > 0 {
					d.line("<SP/>")
				}
				d.line(`<String ID="word_%d" %s CONTENT="%s"/>`, d.nextID(), attributes, word.Text)
			}
			d.line("</TextLine>")
		}
		d.line("</TextBlock>")
	}
	d.line("</PrintSpace>\n</Page>")
}
