package pdf

import (
	"slices"
	"strings"
	"unicode"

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
	// A bracket that stands alone or within a word goes the way of the others.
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
