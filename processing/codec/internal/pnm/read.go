// Package pnm reads the Netpbm formats PBM, PGM, PPM and PAM, and writes the
// first three, as the manual pages pbm(5), pgm(5), ppm(5) and pam(5) define them.
package pnm

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"inklift/processing/codec/internal/pageio"
)

// Pages describes the pictures that follow each other in a file.
func Pages(file *io.SectionReader) ([]pageio.Page, error) {
	var pages []pageio.Page
	for rest := file; ; {
		if len(pages) == pageio.MaxPages {
			return nil, pageio.ErrManyPages
		}
		page, end, err := describe(rest)
		if err != nil {
			return nil, err
		}
		pages = append(pages, page)
		after, _ := pageio.Bytes(rest, end, min(16, rest.Size()-end))
		next := bytes.TrimLeft(after, spaces)
		if !Matches(next) {
			return pages, nil
		}
		rest = pageio.From(file, file.Size()-rest.Size()+end+int64(len(after)-len(next)))
	}
}

const spaces = " \t\r\n\v\f"

// Matches reports whether a file starts as a Netpbm picture does.
func Matches(head []byte) bool {
	return len(head) > 2 && head[0] == 'P' && head[1] >= '1' && head[1] <= '7' && strings.IndexByte(spaces+"#", head[2]) >= 0
}

// describe reads one picture's header and finds where its pixels end.
func describe(file *io.SectionReader) (page pageio.Page, end int64, err error) {
	header := newTokens(pageio.From(file, 0), 0)
	kind := header.word(2)
	layout := header.layout(kind)
	if header.err != nil {
		return page, 0, header.err
	}
	if err := pageio.CheckSize(layout.W, layout.H); err != nil {
		return page, 0, err
	}
	start := header.offset
	if kind <= "P3" {
		page = layout.Page(func(canvas *pageio.Canvas) error {
			return newTokens(pageio.Interruptible(canvas.Context, pageio.From(file, start)), start).rows(&layout, func(y int, row []uint16) { canvas.PutSamples(0, y, row) })
		})
		err = header.rows(&layout, func(int, []uint16) {}) // text has no length but its own
		end = header.offset
	} else {
		length := int64(layout.RowBytes(layout.W)) * int64(layout.H)
		// Some Windows programs end the header with two bytes instead of one.
		if ending, _ := pageio.Bytes(file, start-1, 2); string(ending) == "\r\n" && start+1+length == file.Size() {
			start++
		}
		page = layout.Page(func(canvas *pageio.Canvas) error { return canvas.ReadRows(pageio.From(file, start)) })
		if end = start + length; end > file.Size() {
			err = pageio.ErrTruncated
		}
	}
	page.Record = header.record
	return page, end, err
}

// tokens reads the words of a header or of a text picture. After an error it
// returns empty words and zeros.
type tokens struct {
	source *bufio.Reader
	offset int64
	record []byte
	buffer []byte
	ended  bool // the last word ran up to the end of the file
	err    error
}

// newTokens reads from in, which starts at an offset of the file.
func newTokens(in io.Reader, offset int64) *tokens {
	return &tokens{source: bufio.NewReader(in), offset: offset}
}

func (t *tokens) fail(err error) {
	if t.err == nil {
		t.err = pageio.Classify(err)
	}
}

// next returns the next byte, with a comment reduced to the end of its line.
func (t *tokens) next() (byte, error) {
	var comment []byte
	for inComment := false; ; {
		char, err := t.source.ReadByte()
		if err != nil {
			return 0, err
		}
		t.offset++
		inComment = char == '#' || inComment && char != '\n' && char != '\r'
		if !inComment {
			if record := pageio.RecordIn(bytes.TrimLeft(comment, "# ")); record != nil {
				t.record = record
			}
			return char, nil
		}
		if len(comment) < pageio.MaxRecordField {
			comment = append(comment, char)
		}
	}
}

// token returns the next word, which ends after one space or at limit bytes.
func (t *tokens) token(limit int) []byte {
	t.buffer = t.buffer[:0]
	for t.err == nil && len(t.buffer) < limit {
		char, err := t.next()
		switch {
		case errors.Is(err, io.EOF) && len(t.buffer) > 0:
			t.ended = true
			return t.buffer
		case err != nil:
			t.fail(err)
		case strings.IndexByte(spaces, char) < 0:
			t.buffer = append(t.buffer, char)
		case len(t.buffer) > 0:
			return t.buffer
		}
	}
	return t.buffer
}

func (t *tokens) word(limit int) string { return string(t.token(limit)) }

const longestNumber, longestWord = 15, 32

func (t *tokens) number(digits int) int {
	value := 0
	for _, digit := range t.token(digits) {
		if digit < '0' || digit > '9' {
			t.fail(pageio.Malformed("it has text where a number belongs"))
			return 0
		}
		value = 10*value + int(digit-'0')
	}
	return value
}

func (t *tokens) layout(kind string) pageio.Layout {
	layout := pageio.Layout{Bits: 8, Channels: 1, Full: 1}
	if kind == "P7" {
		t.namedFields(&layout)
	} else {
		layout.W, layout.H = t.number(longestNumber), t.number(longestNumber)
	}
	switch kind {
	case "P1", "P4":
		layout.Bits, layout.Inverted = 1, true
	case "P2", "P5":
		layout.Full = t.number(longestNumber)
	case "P3", "P6":
		layout.Model, layout.Channels, layout.Full = pageio.RGB, 3, t.number(longestNumber)
	}
	if layout.Full < 1 || layout.Full > 0xffff {
		t.fail(pageio.Malformed("its greatest level is given as %d", layout.Full))
	}
	if layout.Full > 255 {
		layout.Bits = 16
	}
	return layout
}

// namedFields reads the header of a PAM picture.
func (t *tokens) namedFields(layout *pageio.Layout) {
	fields := map[string]*int{"WIDTH": &layout.W, "HEIGHT": &layout.H, "DEPTH": &layout.Channels, "MAXVAL": &layout.Full}
	tuple := "GRAYSCALE"
	for name := t.word(longestWord); name != "ENDHDR" && t.err == nil; name = t.word(longestWord) {
		if field := fields[name]; field != nil {
			*field = t.number(longestNumber)
		} else if name == "TUPLTYPE" {
			tuple = t.word(longestWord)
		} else {
			t.fail(pageio.Malformed("its header holds %q", name))
		}
	}
	colour, hasAlpha := strings.CutSuffix(tuple, "_ALPHA")
	model, known := map[string]pageio.Model{"BLACKANDWHITE": pageio.Gray, "GRAYSCALE": pageio.Gray, "RGB": pageio.RGB, "CMYK": pageio.CMYK}[colour]
	channels := model.Channels()
	if layout.Model = model; hasAlpha {
		layout.Alpha, channels = channels, channels+1
	}
	if !known || channels != layout.Channels {
		t.fail(pageio.Unsupported("PAM of type %q with %d channels", tuple, layout.Channels))
	}
}

// rows reads the samples of a text picture.
func (t *tokens) rows(layout *pageio.Layout, use func(y int, row []uint16)) error {
	digits := longestNumber
	if layout.Bits == 1 {
		digits = 1 // PBM needs no spaces
	}
	row := make([]uint16, layout.W*layout.Channels)
	for y := 0; y < layout.H && t.err == nil; y++ {
		for i := range row {
			sample := t.number(digits)
			if sample > layout.Full {
				t.fail(pageio.Malformed("a level exceeds the greatest that its header allows"))
			}
			if t.ended && sample > 0 && 10*sample <= layout.Full { // it may have lost a digit
				t.fail(pageio.ErrTruncated)
			}
			row[i] = uint16(sample)
		}
		use(y, row)
	}
	return t.err
}
