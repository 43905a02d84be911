package pdf

import (
	"slices"
	"strings"
	"unicode"

	"inklift/processing/codec/internal/pdfium"
	"inklift/processing/codec/textlayer"

	"golang.org/x/text/unicode/bidi"
)

// A PDF holds glyphs as they are seen, from the left, and viewers restore the
// order of reading by the Unicode bidirectional algorithm (UAX #9).

func classOf(character rune) bidi.Class {
	properties, _ := bidi.LookupRune(character)
	return properties.Class()
}

func isRightToLeft(character rune) bool {
	return classOf(character) == bidi.R || classOf(character) == bidi.AL
}

// fromTheLeft returns a line's words in the order in which they stand.
func fromTheLeft(words []textlayer.Word) []textlayer.Word {
	if !runsFromTheRight(words) {
		return words
	}
	first := words[0].Box
	return slices.SortedStableFunc(slices.Values(words), func(a, b textlayer.Word) int {
		return int((a.Box[0].X-b.Box[0].X)*(first[1].X-first[0].X) + (a.Box[0].Y-b.Box[0].Y)*(first[1].Y-first[0].Y))
	})
}

// inVisualOrder reverses a word that runs from the right, but for its numbers and Latin letters.
func inVisualOrder(word string) []rune {
	characters := []rune(word)
	if !slices.ContainsFunc(characters, isRightToLeft) {
		return characters
	}
	slices.Reverse(characters)
	start, end := 0, 0 // of a run from the left, without the punctuation after it
	for i, character := range characters {
		if class := classOf(character); class == bidi.L || class == bidi.EN || class == bidi.AN {
			if start == end {
				start = i
			}
			end = i + 1
		} else if isRightToLeft(character) {
			slices.Reverse(characters[start:end])
			start = end
		}
	}
	slices.Reverse(characters[start:end])
	return characters
}

// mendPunctuation returns the characters with the spaces and marks between two words of different
// directions in order. PDFium leaves them as they are seen, which can give a mark to the wrong word.
func mendPunctuation(characters []pdfium.Character) []pdfium.Character {
	if !slices.ContainsFunc(characters, func(c pdfium.Character) bool { return isRightToLeft(c.Code) }) {
		return characters
	}
	characters = slices.Clone(characters)
	boxOf := func(c pdfium.Character) box { return box{c.Box[0], c.Box[1], c.Box[2], c.Box[3]} }
	gap := func(mark pdfium.Character, word []pdfium.Character) float64 {
		b, extent := boxOf(mark), nowhere
		for _, c := range word {
			extent = extent.union(boxOf(c))
		}
		return max(b.left-extent.right, extent.left-b.right, b.top-extent.bottom, extent.top-b.bottom)
	}
	var runs [][]pdfium.Character // of letters, and of what lies between
	for start, i := 0, 1; i <= len(characters); i++ {
		if i == len(characters) || isAlphanumeric(characters[i].Code) != isAlphanumeric(characters[start].Code) {
			runs, start = append(runs, characters[start:i]), i
		}
	}
	for i := 1; i+1 < len(runs); i++ {
		before, between, after := runs[i-1], runs[i], runs[i+1]
		first, last := between[0], between[len(between)-1]
		if isAlphanumeric(first.Code) || isRightToLeft(before[len(before)-1].Code) == isRightToLeft(after[0].Code) ||
			slices.ContainsFunc(between, func(c pdfium.Character) bool { return c.Code == '\n' }) {
			continue
		}
		if first.IsSet() && gap(first, after) < gap(first, before) || last.IsSet() && gap(last, before) < gap(last, after) {
			slices.Reverse(between)
		}
	}
	return characters
}

// The signs that are mirrored in text from the right, each opening one above its closing one.
var opening, closing = []rune("([{<«‹"), []rune(")]}>»›")

// mendBrackets turns the brackets in lines from the right so that they enclose their words. Some
// files name a bracket by its meaning and others by its look, and PDFium mirrors both alike.
func mendBrackets(layer textlayer.Layer) {
	type bracket struct {
		word        *textlayer.Word
		at          int
		pair        int
		opens, sure bool
	}
	var all []bracket
	turned := 0 // less those that are right, of the sure ones
	for _, line := range layer {
		if !runsFromTheRight(line.Words) {
			continue
		}
		for i := range line.Words {
			characters := []rune(line.Words[i].Text)
			for at, character := range characters {
				pair := max(slices.Index(opening, character), slices.Index(closing, character))
				if pair < 0 {
					continue
				}
				b := bracket{&line.Words[i], at, pair, character == opening[pair], false}
				before, after := slices.ContainsFunc(characters[:at], isAlphanumeric), slices.ContainsFunc(characters[at:], isAlphanumeric)
				if b.sure = before != after; b.sure && b.opens != after {
					b.opens, turned = after, turned+1
				} else if b.sure && slices.ContainsFunc(characters, isRightToLeft) {
					turned--
				}
				all = append(all, b)
			}
		}
	}
	// A bracket that stands alone or within a word goes the way of the others, or else the first one opens.
	if turned == 0 && len(all) > 0 && !all[0].sure && !all[0].opens {
		turned = 1
	}
	for _, b := range all {
		characters := []rune(b.word.Text)
		if characters[b.at] = closing[b.pair]; b.opens != (!b.sure && turned > 0) {
			characters[b.at] = opening[b.pair]
		}
		b.word.Text = string(characters)
	}
}

func isAlphanumeric(character rune) bool {
	return unicode.IsLetter(character) || unicode.IsDigit(character)
}

func runsFromTheRight(words []textlayer.Word) bool {
	return slices.ContainsFunc(words, func(w textlayer.Word) bool { return strings.ContainsFunc(w.Text, isRightToLeft) })
}
