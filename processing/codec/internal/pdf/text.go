package pdf

import (
	"fmt"
	"math"
	"slices"

	"inklift/processing/codec/textlayer"
)

// appendText adds invisible text (9.3.6) to a page's content. The matrix leads
// from pixels to the page.
func (w *Writer) appendText(content []byte, layer textlayer.Layer, toPage matrix) []byte {
	if w.font.object == 0 {
		w.font = font{object: w.newObject(), codes: map[rune]int{}}
	}
	content = fmt.Appendf(content, "BT %d Tr\n", textInvisible)
	for _, line := range layer {
		words := fromTheLeft(line.Words)
		for i, word := range words {
			content = w.appendWord(content, word, toPage, i+1 < len(words))
		}
	}
	return append(content, "ET\n"...)
}

// appendWord stretches a word over its box. The space after it lies outside.
func (w *Writer) appendWord(content []byte, word textlayer.Word, toPage matrix, spaced bool) []byte {
	// These keep numbers and strings within the limits of PDF/A.
	const smallest, largestSize, widestScaling, longestString = 0.01, longestSide, 30_000, 4096
	q := word.Body
	if q == (textlayer.Quad{}) {
		q = word.Box
	}
	// The baseline's end on one side, and the height there.
	side := func(top, bottom textlayer.Point) (point, float64) {
		const rise = float64(fontDescent) / unitsPerEm
		t, b := toPage.apply(top.X, top.Y), toPage.apply(bottom.X, bottom.Y)
		return point{b.x + rise*(t.x-b.x), b.y + rise*(t.y-b.y)}, math.Hypot(t.x-b.x, t.y-b.y)
	}
	from, leftHeight := side(q[0], q[3])
	to, rightHeight := side(q[1], q[2])
	characters := inVisualOrder(word.Text)
	size, angle := min(max((leftHeight+rightHeight)/2, smallest), largestSize), math.Atan2(to.y-from.y, to.x-from.x)
	scaling := 100 * math.Hypot(to.x-from.x, to.y-from.y) / (size * float64(len(characters)) * glyphWidth / unitsPerEm)
	sin, cos := math.Sincos(angle)
	content = fmt.Appendf(content, "/Text %.2f Tf %.2f Tz %s %s %s %[3]s %.2[6]f %.2f Tm", size, min(max(scaling, smallest), widestScaling),
		decimal(cos), decimal(sin), decimal(-sin), from.x, from.y)
	if spaced {
		characters = append(characters, ' ')
	}
	for part := range slices.Chunk(characters, longestString) {
		content = append(content, " <"...)
		for _, character := range part {
			content = fmt.Appendf(content, "%04X", w.font.code(character))
		}
		content = append(content, "> Tj"...)
	}
	return append(content, '\n')
}
