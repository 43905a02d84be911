package textlayer

import "unicode"

// IsFullWidth reports a character of Chinese or Japanese, or of their punctuation.
func IsFullWidth(character rune) bool {
	const ideographicSpace, lastKana, firstForm, lastForm = 0x3000, 0x30ff, 0xff01, 0xff9f
	return character > ideographicSpace && character <= lastKana || character >= firstForm && character <= lastForm || unicode.Is(unicode.Han, character)
}

// IsUnspaced reports whether a character's script sets no spaces between its words.
func IsUnspaced(character rune) bool {
	return IsFullWidth(character) || unicode.In(character, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Tibetan)
}
