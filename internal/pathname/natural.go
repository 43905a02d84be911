package pathname

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Compare orders names and paths as people count: 2 before 10, without regard
// to case, and a folder's files together. Only equal strings compare as equal.
func Compare(a, b string) int { return cmp.Or(compareLoosely(a, b), strings.Compare(a, b)) }

func compareLoosely(a, b string) int {
	for a != "" && b != "" {
		if digitsA, digitsB := leadingDigits(a), leadingDigits(b); digitsA != "" && digitsB != "" {
			// As text, because an accession number may not fit an integer.
			x, y := strings.TrimLeft(digitsA, "0"), strings.TrimLeft(digitsB, "0")
			if order := cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(x, y)); order != 0 {
				return order
			}
			a, b = a[len(digitsA):], b[len(digitsB):]
			continue
		}
		x, sizeX := utf8.DecodeRuneInString(a)
		y, sizeY := utf8.DecodeRuneInString(b)
		if order := cmp.Compare(rank(x), rank(y)); order != 0 {
			return order
		}
		a, b = a[sizeX:], b[sizeY:]
	}
	return cmp.Compare(len(a), len(b))
}

func leadingDigits(s string) string {
	return s[:len(s)-len(strings.TrimLeft(s, "0123456789"))]
}

// rank puts what ends a name first, so that "12.tif" precedes "12 verso.tif".
func rank(r rune) rune {
	switch r {
	case '/', '\\':
		return -2
	case '.':
		return -1
	}
	return unicode.ToLower(r)
}
