// Package pdf reads and writes PDF. Numbers of clauses are those of ISO 32000-1.
//
// It decodes a plain scan by itself: one upright picture in a usual encoding.
// That is several times faster than PDFium, needs no start-up, and finds damage.
// Every other page, picture or file is left to PDFium.
//
// The reader fetches objects only as pages need them, and pixels only when a
// page is decoded, so a volume of any size opens in little memory.
package pdf

import (
	"bufio"
	"encoding/hex"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"inklift/processing/codec/internal/pageio"
)

// An object (7.3) is nil, bool, float64, name, text, array, dict, reference or *stream.
// The parser also yields keywords.
type (
	object    = any
	name      string
	text      string // still escaped or in hexadecimal; see bytes
	keyword   string
	array     []object
	dict      map[name]object
	reference int
)

// stream is a dictionary and the place where its data starts.
type stream struct {
	dict
	offset int64
}

const (
	deepestNesting = 64
	mostItems      = 1 << 20 // in an array or a dictionary
	longestToken   = 16 << 20
)

var errSyntax = pageio.Malformed("its PDF structure is garbled")

type parser struct {
	in     *bufio.Reader
	offset int64
	buffer []byte
}

func newParser(in io.Reader, offset int64) *parser {
	return &parser{in: bufio.NewReaderSize(in, 1024), offset: offset}
}

func isSpace(char byte) bool {
	return char == ' ' || char == '\n' || char == '\r' || char == '\t' || char == '\f' || char == 0
}

func isDelimiter(char byte) bool { return strings.IndexByte("()<>[]{}/%", char) >= 0 }

// take consumes and returns the bytes for which wanted is true. The result is
// valid until the next call.
func (p *parser) take(wanted func(char byte) bool) ([]byte, error) {
	for p.buffer = p.buffer[:0]; len(p.buffer) < longestToken; p.offset++ {
		char, err := p.in.ReadByte()
		if errors.Is(err, io.EOF) {
			return p.buffer, nil
		} else if err != nil {
			return nil, err
		}
		if !wanted(char) {
			return p.buffer, p.in.UnreadByte()
		}
		p.buffer = append(p.buffer, char)
	}
	return nil, errSyntax
}

// skip consumes the given bytes if they come next.
func (p *parser) skip(expected string) bool {
	next, _ := p.in.Peek(len(expected))
	if string(next) != expected {
		return false
	}
	n, _ := p.in.Discard(len(expected)) // they are in the buffer
	p.offset += int64(n)
	return true
}

func (p *parser) skipSpace() error {
	inComment := false
	_, err := p.take(func(char byte) bool {
		inComment = char == '%' || inComment && char != '\n' && char != '\r'
		return inComment || isSpace(char)
	})
	return err
}

// next returns the next object or keyword, or io.EOF.
func (p *parser) next() (object, error) { return p.nested(0) }

func (p *parser) nested(depth int) (object, error) {
	if err := p.skipSpace(); err != nil {
		return nil, err
	}
	switch {
	case depth > deepestNesting:
		return nil, errSyntax
	case p.skip("/"):
		word, err := p.word()
		return name(unescapeName(word)), err
	case p.skip("["):
		items, _, err := p.until(depth+1, "]")
		return items, err
	case p.skip("<<"):
		return p.dict(depth + 1)
	case p.skip("]"):
		return keyword("]"), nil
	case p.skip(">>"):
		return keyword(">>"), nil
	case p.skip("<"):
		return p.text("<", ">", func(char byte) bool { return char != '>' })
	case p.skip("("):
		open, escaped := 1, false
		return p.text("(", ")", func(char byte) bool {
			if !escaped && char == '(' {
				open++
			} else if !escaped && char == ')' {
				open--
			}
			escaped = !escaped && char == '\\'
			return open > 0
		})
	}
	word, err := p.word()
	if err != nil {
		return nil, err
	}
	if word == "" {
		if _, err := p.in.Peek(1); err != nil {
			return nil, err
		}
		return nil, errSyntax
	}
	return interpretWord(word), nil
}

func (p *parser) word() (string, error) {
	word, err := p.take(func(char byte) bool { return !isSpace(char) && !isDelimiter(char) })
	return string(word), err
}

func interpretWord(word string) object {
	switch word {
	case "true", "false":
		return word == "true"
	case "null":
		return nil
	}
	if word[0] <= '9' {
		if number, err := strconv.ParseFloat(word, 64); err == nil && math.Abs(number) < 1e15 {
			return number
		}
	}
	return keyword(word)
}

func unescapeName(word string) string {
	done, rest, escaped := strings.Cut(word, "#")
	if !escaped || len(word) > 127 { // the longest name that PDF allows
		return word
	}
	if char, err := hex.DecodeString(rest[:min(2, len(rest))]); err == nil && len(char) == 1 {
		return done + string(char) + unescapeName(rest[2:])
	}
	return word
}

func (p *parser) text(opening, closing string, inside func(char byte) bool) (object, error) {
	content, err := p.take(inside)
	if err == nil && !p.skip(closing) {
		err = errSyntax
	}
	return text(opening + string(content)), err
}

// until collects objects up to one of the given keywords, and returns that too.
func (p *parser) until(depth int, ends ...keyword) (items array, end keyword, err error) {
	for len(items) < mostItems {
		item, err := p.nested(depth)
		if err != nil {
			return nil, "", err
		}
		word, isKeyword := item.(keyword)
		if !isKeyword {
			items = append(items, item)
			continue
		}
		for _, end := range ends {
			if word == end {
				return items, end, nil
			}
		}
		if word != "R" || len(items) < 2 {
			break
		}
		number, _ := items[len(items)-2].(float64)
		items = append(items[:len(items)-2], reference(number))
	}
	return nil, "", errSyntax
}

func (p *parser) dict(depth int) (object, error) {
	items, _, err := p.until(depth, ">>")
	entries := dict{}
	for ; len(items) >= 2; items = items[2:] {
		key, ok := items[0].(name)
		if !ok {
			return nil, errSyntax
		}
		entries[key] = items[1]
	}
	return entries, err
}

// integer reads a whole number that is not negative.
func (p *parser) integer() (int, error) {
	item, err := p.next()
	number, ok := item.(float64)
	if err == nil && (!ok || number < 0) {
		err = errSyntax
	}
	return int(number), err
}

// indirect reads "number generation obj" and the object that follows.
func (p *parser) indirect() (reference, object, error) {
	number, err := p.integer()
	if err == nil {
		_, err = p.integer()
	}
	if err != nil || p.skipSpace() != nil || !p.skip("obj") {
		return -1, nil, errSyntax
	}
	items, end, err := p.until(0, "endobj", "stream")
	if err != nil || len(items) == 0 {
		return reference(number), nil, err
	}
	if entries, ok := items[0].(dict); ok && end == "stream" {
		for p.skip(" ") {
			continue
		}
		p.skip("\r")
		p.skip("\n")
		return reference(number), &stream{entries, p.offset}, nil
	}
	return reference(number), items[0], nil
}

// bytes returns the content of a string (7.3.4).
func (t text) bytes() []byte {
	raw := string(t[1:])
	if t[0] == '<' {
		return fromHex(raw)
	}
	const letters, meanings = "nrtbf", "\n\r\t\b\f"
	var content []byte
	for len(raw) > 0 {
		char := raw[0]
		if raw = raw[1:]; char != '\\' || raw == "" {
			content = append(content, char)
			continue
		}
		octal := raw[:min(3, len(raw))]
		octal = octal[:len(octal)-len(strings.TrimLeft(octal, "01234567"))]
		switch letter := strings.IndexByte(letters, raw[0]); {
		case octal != "":
			value, _ := strconv.ParseUint(octal, 8, 16) // three octal digits fit
			content, raw = append(content, byte(value)), raw[len(octal):]
		case letter >= 0:
			content, raw = append(content, meanings[letter]), raw[1:]
		case raw[0] == '\r' || raw[0] == '\n': // the line continues
			raw = strings.TrimPrefix(strings.TrimPrefix(raw, "\r"), "\n")
		default:
			content, raw = append(content, raw[0]), raw[1:]
		}
	}
	return content
}

// fromHex decodes digits with spaces between, up to the first other character.
func fromHex(digits string) []byte {
	digits, _, _ = strings.Cut(strings.Join(strings.Fields(digits), ""), ">")
	content, _ := hex.DecodeString(digits + "0"[:len(digits)%2]) // short data is refused by its user
	return content
}
