package pdf

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf16"
)

// The font of invisible text has one empty glyph, which stands for every
// character. Its measures are in thousandths of its size.
const (
	fontName                = "InkliftInvisible"
	unitsPerEm              = 1000
	glyphWidth              = 500
	fontAscent, fontDescent = 800, 200
)

// font gives each character of a document a code of its own, as it first appears.
type font struct {
	object     int // zero until a page has text
	codes      map[rune]int
	characters []rune // from code 1
}

func (f *font) code(character rune) int {
	const highestCode = 0xfffe
	if f.codes[character] == 0 && len(f.characters) >= highestCode-1 {
		character = unicode.ReplacementChar
	}
	if f.codes[character] == 0 {
		f.characters = append(f.characters, character)
		f.codes[character] = len(f.characters)
	}
	return f.codes[character]
}

// writeFont writes a composite font (9.7) with its program embedded, as PDF/A requires.
func (w *Writer) writeFont() {
	f, program := &w.font, fontProgram()
	descriptor := w.dictionary(w.newObject(),
		"/Type /FontDescriptor /FontName /%s /Flags 5 /FontBBox [0 %d %d %d] /ItalicAngle 0 /Ascent %[4]d /Descent %[2]d /CapHeight %[4]d /StemV 80 /FontFile2 %[5]d 0 R",
		fontName, -fontDescent, glyphWidth, fontAscent, w.deflated(fmt.Sprintf("/Length1 %d ", len(program)), program))
	glyphs := append([]byte{0, 0}, bytes.Repeat([]byte{0, 1}, len(f.characters))...)
	descendant := w.dictionary(w.newObject(),
		"/Type /Font /Subtype /CIDFontType2 /BaseFont /%s /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> /FontDescriptor %d 0 R /DW %d /CIDToGIDMap %d 0 R",
		fontName, descriptor, glyphWidth, w.deflated("", glyphs))
	w.dictionary(f.object, "/Type /Font /Subtype /Type0 /BaseFont /%s /Encoding /Identity-H /DescendantFonts [%d 0 R] /ToUnicode %d 0 R",
		fontName, descendant, w.deflated("", f.toUnicode()))
}

// toUnicode returns the map from codes to characters (9.10.3).
func (f *font) toUnicode() []byte {
	const longestBlock = 100
	cmap := []byte(`/CIDInit /ProcSet findresource begin
12 dict begin
begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def
/CMapType 2 def
1 begincodespacerange
<0000> <FFFF>
endcodespacerange
`)
	for block := range slices.Chunk(f.characters, longestBlock) {
		cmap = fmt.Appendf(cmap, "%d beginbfchar\n", len(block))
		for _, character := range block {
			cmap = fmt.Appendf(cmap, "<%04X> <%s>\n", f.codes[character], hexUTF16(string(character)))
		}
		cmap = append(cmap, "endbfchar\n"...)
	}
	return append(cmap, "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n"...)
}

func hexUTF16(text string) (digits []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		digits = fmt.Appendf(digits, "%04X", unit)
	}
	return digits
}

// fontProgram returns a TrueType font (ISO/IEC 14496-22) of two glyphs that draw nothing.
func fontProgram() []byte {
	const glyphs, one = 2, 1 // a version number is two words
	words := func(values ...int) (data []byte) {
		for _, value := range values {
			data = binary.BigEndian.AppendUint16(data, uint16(value))
		}
		return data
	}
	zeros := func(count int) []byte { return make([]byte, 2*count) }
	bounds := words(0, -fontDescent, glyphWidth, fontAscent)
	// Two contours of one point each, in opposite corners, enclose no area but
	// give the glyph the extent by which viewers select text.
	glyph := slices.Concat(words(2), bounds, words(0, 1, 0), []byte{1, 1}, words(0, glyphWidth, -fontDescent, unitsPerEm))
	tables := []struct {
		name string
		data []byte
	}{
		{"cmap", slices.Concat(words(0, 1, 1, 0, 0, 12), words(6, 12, 0, 0, 1, 0))}, // one table of format 6, with one entry
		{"glyf", glyph},
		{"head", slices.Concat(words(one, 0, one, 0, 0, 0, 0x5f0f, 0x3cf5, 3, unitsPerEm), zeros(8), bounds, words(0, 3, 2, 0, 0))},
		{"hhea", slices.Concat(words(one, 0, fontAscent, -fontDescent, 0, glyphWidth, 0, 0, glyphWidth, 1), zeros(7), words(glyphs))},
		{"hmtx", words(glyphWidth, 0, glyphWidth, 0)},
		{"loca", words(0, 0, len(glyph)/2)},
		{"maxp", slices.Concat(words(one, 0, glyphs, 2, 2, 0, 0, 1), zeros(8))},
		{"name", slices.Concat(words(0, 1, 18, 1, 0, 0, 6, len(fontName), 0), []byte(fontName))}, // the PostScript name
		{"post", slices.Concat(words(3), zeros(15))},
	}
	checksum := func(data []byte) (sum uint32) {
		for word := range slices.Chunk(data, 4) {
			sum += binary.BigEndian.Uint32(word)
		}
		return sum
	}
	const entrySize, searchRange, searchSteps = 16, 8 * 16, 3 // for 8 to 15 tables
	directory, body, adjustmentAt := words(one, 0, len(tables), searchRange, searchSteps, entrySize*len(tables)-searchRange), []byte(nil), 0
	start := len(directory) + entrySize*len(tables)
	for _, table := range tables {
		padded := append(table.data, make([]byte, -len(table.data)&3)...)
		directory = binary.BigEndian.AppendUint32(append(directory, table.name...), checksum(padded))
		directory = append(directory, words(0, start+len(body), 0, len(table.data))...)
		if table.name == "head" {
			adjustmentAt = start + len(body) + 8
		}
		body = append(body, padded...)
	}
	program := append(directory, body...)
	binary.BigEndian.PutUint32(program[adjustmentAt:], 0xb1b0afba-checksum(program))
	return program
}
