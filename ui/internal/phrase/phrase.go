// Package phrase words errors, counts and names for the window's labels.
package phrase

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"inklift/processing/raster"
)

// Sentence writes an error as a sentence. One that begins with a file's name keeps its spelling.
func Sentence(err error) string {
	text := strings.TrimSuffix(err.Error(), ".") + "."
	if word, _, _ := strings.Cut(text, " "); !strings.ContainsAny(word, `./\`) {
		first, size := utf8.DecodeRuneInString(text)
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	return text
}

// Count writes a number with its noun, such as "1 page" or "3 pages".
func Count(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

// Shorten drops the start of a long name, because scans differ in how theirs end.
func Shorten(name string, most int) string {
	if letters := []rune(name); len(letters) > most {
		return "…" + string(letters[len(letters)-most+1:])
	}
	return name
}

// Resolution writes a resolution in whole dots per inch.
func Resolution(r raster.Resolution) string {
	switch x, y := fmt.Sprintf("%.0f", r.X), fmt.Sprintf("%.0f", r.Y); {
	case !r.Known():
		return "no resolution"
	case x == y:
		return x + " dpi"
	default:
		return x + "×" + y + " dpi"
	}
}
